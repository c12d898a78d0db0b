//! All that merging needs to know of a sheet, from one pass over it. It depends on no other sheet.

use crate::{
  css::{Outline, Role, Syntax},
  tasks::respell::{Rule, Soundness, references_in, rules_with},
};

pub struct Scan {
  pub outline: Outline,
  pub company: Company,
  /// Its end would swallow the start of the next sheet.
  pub breaks_off: bool,
  /// Only if its URLs are to be updated.
  pub update: Option<Update>,
}

pub struct Update {
  pub soundness: Soundness,
  /// Those with URLs.
  pub rules: Vec<Rule>,
}

/// What limits the company that a text can keep.
#[derive(Clone, Copy)]
pub struct Company {
  /// An `@import` counts only at the start of a sheet.
  pub has_imports: bool,
  pub has_namespace: bool,
  /// It would close a block round the text.
  pub has_stray_brace: bool,
}

impl Scan {
  pub fn new(css: &str, updates_urls: bool) -> Self {
    let syntax = Syntax::of_sheet(css);
    let outline = Outline::new(&syntax);
    let update = updates_urls.then(|| Update {
      soundness: Soundness::of(&syntax),
      rules: rules_with(&syntax, |statement| !references_in(&outline.references, syntax.span_of(statement)).is_empty()),
    });
    Self { company: Company::of(&syntax, &outline), breaks_off: breaks_off(&syntax), outline, update }
  }
}

impl Company {
  fn of(syntax: &Syntax, outline: &Outline) -> Self {
    let outermost = || syntax.statements.iter().filter(|statement| statement.depth == 0);
    Self {
      has_imports: !outline.imports.is_empty(),
      has_namespace: outermost().any(|statement| syntax.name_of(statement) == "@namespace"),
      has_stray_brace: outermost().any(|statement| statement.role == Role::Open && syntax.name_of(statement) == "}"),
    }
  }
}

fn breaks_off(syntax: &Syntax) -> bool {
  syntax.problem().is_some()
    || syntax.statements.last().is_some_and(|last| match last.role {
      Role::Dangling => true,
      Role::Directive => !syntax.text[syntax.span_of(last)].ends_with(';'),
      _ => false,
    })
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_sheet_breaks_off_in_anything_that_is_not_ended() {
    assert!(["a{", "a{}/*", "a{}b", "@layer a"].iter().all(|css| Scan::new(css, false).breaks_off));
    assert!(!["", "a{} /**/", "@layer a;"].iter().any(|css| Scan::new(css, false).breaks_off));
  }
}
