//! The compiler of the HtmlCompiler language: text to a tree, which `lib/browser/template` renders.
//! Its `parser` is the twin of this for browsers, file by file, and a test holds the two to the same trees.

mod blocks;
mod delimiters;
mod place;
mod scan;
mod skeleton;
mod tags;
mod tree;

pub use self::{skeleton::Marks, tree::Tree};
use crate::source::{Result, Source};

pub fn parse(source: &Source) -> Result<Tree<'_>> {
  let body = scan::tokens(&source.text).and_then(|tokens| blocks::nest(&source.text, tokens));
  Ok(Tree { version: tree::VERSION, body: body.map_err(|error| error.locate(source))? })
}

#[cfg(test)]
mod tests {
  use super::*;
  use serde_json::{Value, json};

  fn body(text: &str) -> Value {
    serde_json::to_value(parse(&Source::of_text("", text.to_owned())).unwrap()).unwrap()["body"].take()
  }

  fn value(name: &str, raw: bool) -> Value {
    json!({ "type": "value", "name": name, "raw": raw, "place": "text" })
  }

  #[test]
  fn a_third_brace_makes_a_value_raw() {
    assert_eq!(body("a{{ b }}{{{c}}}"), json!(["a", value("b", false), value("c", true)]));
    assert_eq!(body("{{{b}}"), json!(["{", value("b", false)]));
  }

  #[test]
  fn blocks_nest() {
    let inner = json!({ "type": "loop", "name": "b", "item": "c", "counter": "i", "at": 7, "body": ["d"] });
    assert_eq!(
      body("{{?!a}}{{c@b:i}}d{{/c@b}}{{/a}}"),
      json!([{ "type": "if", "name": "a", "negated": true, "body": [inner] }])
    );
    assert_eq!(body("{{@a}}b{{$a}}"), json!([{ "type": "scope", "name": "a", "body": ["b"] }]));
    assert_eq!(
      body("{{#a{{b}}}}"),
      json!([{ "type": "translation", "place": "text", "body": ["a", value("b", false)] }])
    );
  }

  #[test]
  fn comments_and_unmatched_tags_vanish_and_what_is_no_tag_stays() {
    for (text, left) in [
      ("a{{!-- {{b}} --}}c", "ac"),
      ("a{{?b}}c{{/d}}", "ac"),
      ("a{{?b}}{{/b}}", "a"),
      ("{{ }} {{a#b}} {{c", "{{ }} {{a#b}} {{c"),
      ("{{#a", "{{#a"),
    ] {
      assert_eq!(body(text), json!([left]));
    }
  }

  #[test]
  fn other_delimiters_hold_within_their_block() {
    assert_eq!(
      body("{{'[',']'}}{{a}}[b]{{/'[',']'}}[c]{{d}}"),
      json!(["{{a}}", value("b", false), "[c]", value("d", false)])
    );
  }

  #[test]
  fn a_partial_is_placed_in_the_units_of_javascript() {
    assert_eq!(
      body("\u{e9}\u{1f600}{{a:'b'}}")[1],
      json!({ "type": "partial", "name": "a", "template": "b", "quoted": true, "raw": false, "place": "text", "at": 3 })
    );
  }

  #[test]
  fn a_value_is_escaped_for_the_most_delicate_place_that_it_may_be_in() {
    for (text, place) in [
      ("<p a='>'>{{v}}", "text"),
      ("<!-- <p a={{v}}", "text"),
      ("<script>a<b={{v}}", "text"),
      ("<p a=\"'{{v}}\">", "quoted"),
      ("<p a={{v}}px>", "unquoted"),
      ("<{{v}}>", "unquoted"),
      ("<p a={{v}} b>", "whole"),
      ("<p {{?a}}>{{/a}}{{v}}", "unquoted"),
    ] {
      let nodes = body(text);
      assert_eq!(nodes.as_array().unwrap().iter().find(|node| node["name"] == "v").unwrap()["place"], place, "{text}");
    }
  }

  #[test]
  fn blocks_that_nest_too_deeply_fail_at_the_first_one_too_many() {
    let error = |depth| {
      let text = "{{?a}}\n".repeat(depth) + &"{{/a}}".repeat(depth);
      parse(&Source::of_text("", text)).err().map(|error| (error.code, error.line))
    };
    assert_eq!([error(200), error(300)], [None, Some(("limit", Some(201)))]);
  }
}
