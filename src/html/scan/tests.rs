//! The scanner by itself, and beside lol_html.

use std::cell::RefCell;

use lol_html::{HtmlRewriter, Settings, doc_comments, element};

use super::{Kind::*, *};
use crate::testing::Dice;

const CASES: u64 = 10_000;

fn scanned(text: &str) -> Scanned {
  scan(text, text, false)
}

fn tokens(text: &str) -> Vec<(Kind, &str)> {
  scanned(text).tokens.iter().map(|token| (token.kind, &text[token.span])).collect()
}

fn tokens_that(text: &str, has: fn(&Token) -> bool) -> Vec<&str> {
  scanned(text).tokens.into_iter().filter(has).map(|token| &text[token.span]).collect()
}

#[test]
fn a_page_is_cut_where_a_browser_cuts_it() {
  assert_eq!(
    tokens("<!DOCTYPE html><P title='a>b'>1 < 2<!-- <b> --></p ></stray><img src=\"a"),
    [
      (Other, "<!DOCTYPE html>"),
      (StartTag, "<P title='a>b'>"),
      (Text, "1 < 2"),
      (Comment, "<!-- <b> -->"),
      (EndTag, "</p >"),
      (EndTag, "</stray>"),
      (Other, "<img src=\"a"),
    ]
  );
}

#[test]
fn raw_text_ends_only_at_its_own_end_tag() {
  for (page, raw) in [
    ("<script>'<b></scripts>'</SCRIPT >a", "'<b></scripts>'"),
    ("<script><!--<script></script>--></script>", "<!--<script></script>-->"),
    ("<script><!--</script>-->", "<!--"),
    ("<textarea><!--</textarea>-->", "<!--"),
    ("<style/>a<b>", "a<b>"),
    ("<script a=><b></script>", "<b>"),
    ("<plaintext></plaintext>", "</plaintext>"),
    ("<svg/><script>a<b</script>", "a<b"),
  ] {
    assert_eq!(tokens_that(page, |token| token.kind == RawText), [raw], "{page}");
  }
}

#[test]
fn noscript_and_conditional_comments_hold_dormant_markup() {
  let page = "<noscript><img></noscript><!--[if IE]><script>a</script><![endif]--><!--<br>--><hr>";
  assert_eq!(tokens_that(page, |token| token.is_dormant), ["<img>", "<script>", "a", "</script>"]);
}

#[test]
fn svg_is_foreign_until_it_ends() {
  let page = "<p><svg><style><path/></style></svg><br/>";
  assert_eq!(tokens_that(page, |token| token.is_foreign), ["<svg>", "<style>", "<path/>"]);
}

#[test]
fn an_attribute_knows_its_value_its_quotes_and_its_extent() {
  let page = "<a one two=2/ six = '\u{e9}\"' ten=\"\">";
  let parts = |one: &Attribute| (&page[one.name], &page[one.value], one.quote, &page[one.assignment()]);
  assert_eq!(
    scanned(page).attributes.iter().map(parts).collect::<Vec<_>>(),
    [
      ("one", "", None, ""),
      ("two", "2/", None, "=2/"),
      ("six", "\u{e9}\"", Some('\''), " = '\u{e9}\"'"),
      ("ten", "", Some('"'), "=\"\""),
    ]
  );
}

#[test]
fn the_tokens_cover_every_byte_of_any_text() {
  let pieces = "<|</|>|/>|<p|<a b=|'|\"|=| |\r\n|\0|\u{e9}|\u{1f600}|<!--|-->|<!|<?|<![CDATA[|]]>|<!doctype|<script>|\
    </script>|<svg>|<svg/>|</svg>|<title>|</title>|<noscript>|</noscript>|<!--[if IE]>|<![endif]-->";
  let pieces: Vec<_> = pieces.split('|').collect();
  for mut dice in Dice::for_cases(3000) {
    let text = dice.text(&pieces, 16);
    let mut done = 0;
    for token in scanned(&text).tokens {
      assert!(token.span.start() == done && !text[token.span].is_empty(), "{text:?} at {done}");
      done = token.span.end();
    }
    assert_eq!(done, text.len(), "{text:?}");
  }
}

#[test]
fn html_ends_every_drawing_that_is_open_and_an_island_ends_only_at_its_own_name() {
  for (page, foreign) in [
    ("<svg><svg><p><a>", "<svg><svg>"),
    ("<svg><svg></p><a>", "<svg><svg>"),
    ("<svg><svg/><a></svg><b>", "<svg><svg/><a>"),
    ("<svg><foreignObject><title>a</title><a></foreignObject><g>", "<svg><g>"),
  ] {
    assert_eq!(tokens_that(page, |token| token.is_foreign).concat(), foreign, "{page}");
  }
}

#[test]
fn the_title_of_a_drawing_is_raw_unless_it_holds_markup() {
  let page = "<svg><title>a < b</title><title>c<b>d</b></title></svg>";
  assert_eq!(tokens_that(page, |token| token.kind == RawText), ["a < b"]);
}

/// A start tag or a comment: its span, whether it is foreign and self-closing, and its attributes' names and values.
type Piece<'t> = (Span, [bool; 2], Vec<(Span, &'t str)>);

fn by_lol_html(text: &str) -> Vec<Piece<'_>> {
  let pieces = RefCell::new(Vec::new());
  let tags = element!("*", |tag| {
    let value =
      |one: &lol_html::html_content::Attribute| one.value_source_location().map_or("", |at| &text[at.bytes()]);
    let attributes =
      tag.attributes().iter().filter_map(|one| Some((one.name_source_location()?.bytes().into(), value(one))));
    let flags = [!tag.namespace_uri().ends_with("xhtml"), tag.is_self_closing()];
    pieces.borrow_mut().push((tag.source_location().bytes().into(), flags, attributes.collect()));
    Ok(())
  });
  let comments = doc_comments!(|comment| {
    pieces.borrow_mut().push((comment.source_location().bytes().into(), [false; 2], Vec::new()));
    Ok(())
  });
  let settings = Settings::new().with_strict(false).append_element_content_handler(tags);
  let mut rewriter = HtmlRewriter::new(settings.append_document_content_handler(comments), |_: &[u8]| {});
  rewriter.write(text.as_bytes()).and_then(|()| rewriter.end()).unwrap();
  pieces.into_inner()
}

fn assert_agrees_with_lol_html(text: &str) {
  // lol_html forgets that a script has begun if its tag ends where a value should be.
  if text.split('=').skip(1).any(|rest| rest.trim_ascii_start().starts_with('>')) {
    return;
  }
  let Scanned { tokens, attributes, .. } = scanned(text);
  let piece = |token: &Token| -> Piece {
    let own = attributes[token.attributes.range()].iter().map(|one| (one.name, &text[one.value]));
    (token.span, [token.is_foreign, token.is_self_closing], own.collect())
  };
  let seen = tokens.iter().filter(|token| matches!(token.kind, StartTag | Comment) && !token.is_dormant);
  assert_eq!(seen.map(piece).collect::<Vec<_>>(), by_lol_html(text), "{text:?}");
}

const SYNTAX: &str = "<|</|>|>|/>|/|<p|<a b|</a|=|=|'|\"|c| | |\n|\x0C|\x0B|\0|\u{e9}|0123456789abcdef|<!--|-->|-|--|!|<!|<?|\
  <![CDATA[|]]>|<!DocType|<script>|<SCRIPT |</script>|</script|<style>|</style >|<textarea/>|</textarea>";

#[test]
fn tags_and_comments_are_where_another_tokenizer_finds_them() {
  let more = "<title>|</title>|<noscript>|</noscript>|<iframe>|</iframe>|<xmp>|</xmp>|<plaintext>";
  let pieces: Vec<_> = SYNTAX.split('|').chain(more.split('|')).collect();
  Dice::for_cases(CASES).for_each(|mut dice| assert_agrees_with_lol_html(&dice.text(&pieces, 20)));
}

/// lol_html departs from the standard where roots or islands of different names nest, so each case has one of each.
#[test]
fn svg_and_mathml_end_where_they_do_for_another_tokenizer() {
  for mut dice in Dice::for_cases(CASES) {
    let (root, own) = dice.pick(&[
      ("<svg>", "</svg>|<desc>|<desc/>|</desc>"),
      ("<SVG>", "</svg>|<foreignObject>|</FOREIGNOBJECT>|<font>|<font SIZE>"),
      ("<svg>", "</svg>|<title>|</title>|</br>"),
      ("<math>", "</math>|<mtext>|</mtext>|</p>"),
      ("<math>", "</math>|<annotation-xml>|<annotation-xml encoding='TEXT/html'>|</annotation-xml>"),
    ]);
    let pieces: Vec<_> = own.split('|').cycle().take(24).chain(SYNTAX.split('|')).collect();
    assert_agrees_with_lol_html(&(root.to_owned() + &dice.text(&pieces, 12)));
  }
}
