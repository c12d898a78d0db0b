//! The text that a sheet puts into a page, such as the character of an icon.

use super::{
  need::Need,
  sift::prelude_of,
  syntax::{Role, Syntax},
  tokens::{Kind, unescape},
};

/// How the properties start whose strings are names or URLs.
const UNSHOWN: [&str; 7] = ["font", "src", "grid", "background", "mask", "filter", "-"];

/// Each text, with what a page must have for it to show.
pub fn inserted_texts(syntax: &Syntax) -> Vec<(Need, String)> {
  let (mut open, mut texts) = (Vec::new(), Vec::new());
  for statement in &syntax.statements {
    match statement.role {
      Role::Open => open.push(statement),
      Role::Close => _ = open.pop(),
      Role::Declaration => {
        let name = syntax.name_of(statement);
        let strings = syntax.value_of(statement).iter().filter(|token| token.kind == Kind::String);
        let strings = strings.map(|token| &syntax.text[token.span.start() + 1..token.span.end() - 1]);
        let text: String = strings.filter(|text| !text.starts_with("data:")).map(unescape).collect();
        if !text.is_empty() && (name.starts_with("--") || !UNSHOWN.iter().any(|start| name.starts_with(start))) {
          let rule = open.iter().rfind(|open| !syntax.name_of(open).starts_with('@'));
          texts.push((rule.map_or(Need::NOTHING, |rule| Need::of_list(&prelude_of(syntax, rule))), text));
        }
      }
      Role::Directive | Role::Dangling => {}
    }
  }
  texts
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn each_text_has_the_need_of_its_rule() {
    let sheet = r#"@media print { .a::before { content: "\f015" "x"; font-family: "Icons" } } .b { --icon: 'y' }"#;
    let texts = inserted_texts(&Syntax::of_sheet(sheet));
    let shown = |class: &str| {
      let met = texts.iter().filter(|(need, _)| need.is_met(&|want| want.name().is_none_or(|name| name == class)));
      met.map(|(_, text)| text.as_str()).collect::<String>()
    };
    assert_eq!([shown("a"), shown("b"), shown("c")], ["\u{f015}x", "y", ""]);
  }
}
