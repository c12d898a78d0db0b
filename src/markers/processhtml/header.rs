//! What an opener says, and what each type of block asks for.

use super::super::block::Language;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header<'t> {
  /// As written: a word, or an attribute's name in square brackets.
  pub kind: &'t str,
  /// With commas between them.
  pub environments: Option<&'t str>,
  pub is_inline: bool,
  pub is_scoped: bool,
  /// What follows `inline` and `scoped`.
  pub value: &'t str,
  /// The value of a type that names no file, to which those two may be plain words.
  pub text: &'t str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction<'t> {
  /// The tag of the file with this URL.
  Link(Language, &'t str),
  /// The code of this file, or else of those that the body names.
  Embed(Language, Option<&'t str>),
  SetAttribute {
    name: &'t str,
    value: &'t str,
  },
  Include(&'t str),
  /// The body, rendered by lodash.
  Template,
  /// This text, which may be in quotes.
  Replace(&'t str),
  Remove,
  LacksValue,
  Unknown,
}

impl<'t> Header<'t> {
  /// `text` is the rest of the opener, trimmed. `after_gap` takes the spaces from the start of a text, if it has any.
  pub(super) fn new(
    kind: &'t str,
    environments: Option<&'t str>,
    text: &'t str,
    after_gap: fn(&str) -> Option<&str>,
  ) -> Self {
    let mut value = text;
    let mut flag = |word| {
      let rest = value.strip_prefix(word).and_then(|rest| if rest.is_empty() { Some(rest) } else { after_gap(rest) });
      rest.map(|rest| value = rest).is_some()
    };
    let (is_inline, is_scoped) = (flag("inline"), flag("scoped"));
    Self { kind, environments, is_inline, is_scoped, value, text }
  }

  pub fn attribute(&self) -> Option<&'t str> {
    self.kind.strip_prefix('[')?.strip_suffix(']')
  }

  pub fn is_for(&self, environment: &str) -> bool {
    self.environments.is_none_or(|list| list.split(',').any(|one| one == environment))
  }

  pub fn instruction(&self) -> Instruction<'t> {
    let Self { kind, value, text, .. } = *self;
    match (kind, Language::named(kind), self.attribute()) {
      ("remove", ..) => Instruction::Remove,
      ("template", ..) => Instruction::Template,
      (_, Some(language), _) if self.is_inline => {
        Instruction::Embed(language, Some(value).filter(|url| !url.is_empty()))
      }
      ("js" | "css" | "include", ..) if value.is_empty() => Instruction::LacksValue,
      ("replace", ..) | (.., Some(_)) if text.is_empty() => Instruction::LacksValue,
      ("include", ..) => Instruction::Include(value),
      ("replace", ..) => Instruction::Replace(text),
      (_, Some(language), _) => Instruction::Link(language, value),
      (.., Some(name)) => Instruction::SetAttribute { name, value: text },
      _ => Instruction::Unknown,
    }
  }
}

#[cfg(test)]
mod tests {
  use super::{Instruction::*, *};

  fn instruction<'t>(kind: &'t str, text: &'t str) -> Instruction<'t> {
    Header::new(kind, None, text, |rest| rest.strip_prefix(' ')).instruction()
  }

  #[test]
  fn a_flag_is_a_whole_word() {
    assert_eq!(instruction("css", "inline scoped a.css"), Embed(Language::Css, Some("a.css")));
    assert_eq!(instruction("js", "inline"), Embed(Language::Js, None));
    assert_eq!(instruction("js", "inline.js"), Link(Language::Js, "inline.js"));
    assert_eq!(instruction("[class]", "inline a"), SetAttribute { name: "class", value: "inline a" });
  }

  #[test]
  fn most_types_need_a_value() {
    assert_eq!(["js", "include", "replace", "[src]"].map(|kind| instruction(kind, "")), [LacksValue; 4]);
    assert_eq!(["remove", "template", "other"].map(|kind| instruction(kind, "")), [Remove, Template, Unknown]);
  }

  #[test]
  fn a_part_of_an_environment_does_not_select() {
    let header = Header { environments: Some("pre-prod,dev"), ..Header::default() };
    assert_eq!(["dev", "pre"].map(|environment| header.is_for(environment)), [true, false]);
  }
}
