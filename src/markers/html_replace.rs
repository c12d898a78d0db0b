//! gulp-html-replace: `<!-- build:NAME -->`, filled with the items of the task or `replace` entry of that name.

use super::{
  block::{Action, Language, Rewrite},
  comment::comments_in_text,
  dialect::Draft,
  header::{END_BUILD, after_build},
  processhtml,
  text::{Marker, TextBlock, text_blocks},
  words::is_word,
};
use crate::source::Result;

/// What a value writes: the tag of a script or sheet, or else itself.
pub fn item(value: &str) -> String {
  let path = value.split_once('?').map_or(value, |(path, _)| path);
  let extension = path.rsplit_once('.').map_or(path, |(_, extension)| extension);
  let language = [Language::Js, Language::Css].into_iter().find(|one| one.name().eq_ignore_ascii_case(extension));
  language.map_or_else(|| value.to_owned(), |language| language.tag(value, ""))
}

/// The blocks of `htmlReplace`, each with its name.
pub fn blocks(text: &str) -> Result<Vec<TextBlock<&str>>> {
  let is_name = |name: &&str| name.split('-').all(|part| !part.is_empty() && part.chars().all(is_word));
  let (mut markers, mut last_opens) = (Vec::new(), false);
  for comment in comments_in_text(text) {
    let header = after_build(comment.words).filter(is_name);
    if header.is_some() || comment.words.eq_ignore_ascii_case(END_BUILD) {
      markers.push(Marker { span: comment.span, header });
      last_opens = header.is_some();
    } else if comment.words == processhtml::CLOSER && std::mem::take(&mut last_opens) {
      // That block belongs to processhtml.
      markers.pop();
    }
  }
  text_blocks(text, &markers, END_BUILD)
}

/// None for a block of another dialect.
pub(super) fn action(draft: &Draft) -> Option<Action> {
  let name = after_build(draft.open.words)
    .filter(|name| name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter)))?;
  if let Some(values) = draft.choices.replaced.get(name) {
    return Some(Action::Rewrite(match values {
      Some(values) => Rewrite::Items(values.iter().map(|value| item(value)).collect::<Vec<_>>().join("\n")),
      None => Rewrite::Named(name.to_owned()),
    }));
  }
  let has_meaning =
    name.eq_ignore_ascii_case("remove") || name.contains("inline") || draft.close.words == processhtml::CLOSER;
  let hint = "Add the entry, or name the bundle's file after js or css.";
  (!has_meaning).then(|| draft.keep("unknown-block", &format!("replace has no entry \"{name}\""), hint))
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_a_script_or_a_sheet_gets_a_tag() {
    let tags = [r#"<link rel="stylesheet" href="A.CSS?v=1.2">"#, r#"<script src="a.js"></script>"#, "a.mjs", ""];
    assert_eq!(["A.CSS?v=1.2", "a.js", "a.mjs", ""].map(item), tags);
  }

  #[test]
  fn a_name_is_one_word_and_the_blocks_of_processhtml_are_left() {
    let text = "<!--BUILD:a-b--><!--EndBuild--><!--build:js a.js--><!--endbuild--><!--build:remove--><!--/build-->";
    assert_eq!(blocks(text).unwrap().iter().map(|block| block.header).collect::<Vec<_>>(), ["a-b"]);
  }
}
