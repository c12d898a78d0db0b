//! Gives declarations new values, and lays out the rules that hold them as the `css` package prints a rule.

use std::borrow::Cow;

use super::rules::{Declaration, Flat, Rule, starting_in};
use crate::source::{Edits, Expansion, Result, Span, is_js_space, line_end_of};

/// `css` with `replacements`, each of which is a part of a value in `rules`. A flat rule that has one is laid out anew.
pub fn respell_rules(css: &str, rules: &[Rule], mut replacements: Vec<(Span, String)>) -> Result<String> {
  replacements.sort_by_key(|(span, _)| span.start());
  let printer = Printer { css, replacements, line_end: line_end_of(css), expansion: Expansion::default() };
  let mut edits = Edits::default();
  for rule in rules {
    let mut changes = rule.declarations.iter().flat_map(|declaration| printer.changes_to(declaration)).peekable();
    match &rule.flat {
      Some(flat) if changes.peek().is_some() => edits.replace(flat.span, &printer.rule(rule, flat)?),
      _ => changes.for_each(|(span, text)| edits.replace(*span, text)),
    }
  }
  Ok(edits.apply(css))
}

struct Printer<'p> {
  css: &'p str,
  replacements: Vec<(Span, String)>,
  line_end: &'static str,
  expansion: Expansion,
}

impl Printer<'_> {
  fn changes_to(&self, declaration: &Declaration) -> &[(Span, String)] {
    starting_in(&self.replacements, declaration.value, |&(span, _)| span)
  }

  /// The indent of the rule's line if the rule starts that line, and else two spaces for each block round it.
  fn indent(&self, start: usize, depth: usize) -> Cow<'_, str> {
    let before = self.css[..start].trim_end_matches([' ', '\t']);
    if before.ends_with('\n') { self.css[before.len()..start].into() } else { "  ".repeat(depth).into() }
  }

  fn declaration(&self, declaration: &Declaration) -> String {
    let (start, mut edits) = (declaration.value.start(), Edits::default());
    for (span, text) in self.changes_to(declaration) {
      edits.replace(Span::new(span.start() - start, span.end() - start), text);
    }
    let value = edits.apply(&self.css[declaration.value]);
    let property = self.css[declaration.start..].split(':').next().unwrap_or_default();
    format!("{}: {};", property.trim_end_matches(is_js_space), value.trim_end_matches(is_js_space))
  }

  fn rule(&self, rule: &Rule, flat: &Flat) -> Result<String> {
    let new_line = [self.line_end, &self.indent(flat.span.start(), rule.depth)].concat();
    let comments = flat.comments.iter().map(|&comment| (comment.start(), self.css[comment].to_owned()));
    let declarations = rule.declarations.iter().map(|declaration| (declaration.start, self.declaration(declaration)));
    let mut lines: Vec<_> = comments.chain(declarations).collect();
    lines.sort_by_key(|&(start, _)| start);
    // A deep indent on many lines is far longer than the sheet.
    self.expansion.grow(new_line.len().saturating_mul(flat.selectors.len() + lines.len()))?;

    let separator = if flat.has_one_line_prelude { ", ".to_owned() } else { format!(",{new_line}") };
    let prelude = flat.selectors.iter().map(|&selector| &self.css[selector]).collect::<Vec<_>>().join(&separator);
    let body: String = lines.iter().flat_map(|(_, line)| [&new_line, "  ", line]).collect();
    Ok(format!("{prelude} {{{body}{new_line}}}"))
  }
}

#[cfg(test)]
mod tests {
  use super::{super::rules_with, *};
  use crate::css::Syntax;

  /// With `new` for each `old`.
  fn respelled(css: &str) -> Result<String> {
    let rules = rules_with(&Syntax::of_sheet(css), |_| true);
    let replacements = css.match_indices("old").map(|(_, old)| (Span::of(old, css), "new".to_owned()));
    respell_rules(css, &rules, replacements.collect())
  }

  #[test]
  fn only_a_changed_flat_rule_is_laid_out() {
    let css = "i{x:1}a,b{/*c*/x :1/*d*/;y:old , 2/*e*/}u{x:old;v{}}";
    let expected = "i{x:1}a,\nb {\n  /*c*/\n  x: 1/*d*/;\n  y: new , 2;\n  /*e*/\n}u{x:new;v{}}";
    assert_eq!(respelled(css).unwrap(), expected);
  }

  #[test]
  fn the_indent_and_the_line_ends_are_those_of_the_sheet() {
    assert_eq!(respelled("@a{\r\n\tb{x:old}}").unwrap(), "@a{\r\n\tb {\r\n\t  x: new;\r\n\t}}");
    assert_eq!(respelled("@keyframes a{0%,9%{x:old}}").unwrap(), "@keyframes a{0%, 9% {\n    x: new;\n  }}");
  }

  #[test]
  fn indents_cannot_fill_the_memory() {
    let css = format!("\n{}a{{{}}}", " ".repeat(1 << 16), "x:old;".repeat(1 << 13));
    assert_eq!(respelled(&css).unwrap_err().code, "limit");
  }
}
