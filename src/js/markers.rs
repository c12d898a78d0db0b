//! The calls by which a script asks for a file to be put in their place.

use oxc::{
  allocator::Allocator,
  ast::ast::*,
  ast_visit::{Visit, walk},
};

use super::{Goal, facts::place, nesting, parse::parse, shapes::text_of};
use crate::source::{Result, Span as Place};

pub struct Call {
  /// Of a call that is a whole statement, without the semicolon.
  pub span: Place,
  pub argument: String,
  pub is_statement: bool,
}

#[derive(Default)]
pub struct Markers {
  /// `__inline("path")`, also as the whole of a string.
  pub inlines: Vec<Call>,
  /// `document.write` of constant text.
  pub writes: Vec<Call>,
  pub comments: Vec<Place>,
}

/// The inner error is the reason why the script does not parse.
pub fn markers(text: &str) -> Result<Result<Markers>> {
  nesting::check(text)?;
  let allocator = Allocator::default();
  let program =
    parse(&allocator, text, Goal::Classic).or_else(|error| parse(&allocator, text, Goal::Module).map_err(|_| error));
  Ok(program.map(|program| {
    let mut markers =
      Markers { comments: program.comments.iter().map(|comment| place(comment.span)).collect(), ..Markers::default() };
    markers.visit_program(&program);
    // A script with a function of that name means its own.
    if text.contains("function __inline") {
      markers.inlines.clear();
    }
    markers
  }))
}

/// The path, and the length of the call, if `text` starts with `__inline("path")`.
pub fn leading_inline_call(text: &str) -> Option<(&str, usize)> {
  let argument = text.strip_prefix("__inline(")?.trim_start();
  let quote = argument.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
  let (path, rest) = argument[1..].split_once(quote)?;
  Some((path, text.len() - rest.trim_start().strip_prefix(')')?.len()))
}

fn constant(expression: &Expression) -> Option<String> {
  match expression {
    Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
      Some(constant(&sum.left)? + &constant(&sum.right)?)
    }
    other => text_of(other).map(String::from),
  }
}

impl Markers {
  fn note(&mut self, expression: &Expression, is_statement: bool) -> bool {
    let (list, span, argument) = match expression {
      Expression::StringLiteral(literal) => {
        let call = leading_inline_call(&literal.value).filter(|(_, length)| *length == literal.value.len());
        (&mut self.inlines, literal.span, call.map(|(path, _)| path.to_owned()))
      }
      Expression::CallExpression(call) if call.arguments.len() == 1 => {
        let is_write = ["write", "writeln"].iter().any(|name| call.callee.is_specific_member_access("document", name));
        let argument = call.arguments[0].as_expression().filter(|_| is_write || call.callee.is_specific_id("__inline"));
        (if is_write { &mut self.writes } else { &mut self.inlines }, call.span, argument.and_then(constant))
      }
      _ => return false,
    };
    argument.map(|argument| list.push(Call { span: place(span), argument, is_statement })).is_some()
  }
}

impl<'a> Visit<'a> for Markers {
  fn visit_directive(&mut self, directive: &Directive<'a>) {
    let text = &directive.expression;
    if let Some((path, _)) = leading_inline_call(&text.value).filter(|(_, length)| *length == text.value.len()) {
      self.inlines.push(Call { span: place(text.span), argument: path.to_owned(), is_statement: true });
    }
  }

  fn visit_expression_statement(&mut self, statement: &ExpressionStatement<'a>) {
    if !self.note(&statement.expression, true) {
      walk::walk_expression(self, &statement.expression);
    }
  }

  fn visit_expression(&mut self, expression: &Expression<'a>) {
    if !self.note(expression, false) {
      walk::walk_expression(self, expression);
    }
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn calls(text: &str, list: fn(&Markers) -> &[Call]) -> Vec<(&str, String, bool)> {
    let markers = markers(text).unwrap().unwrap();
    list(&markers).iter().map(|call| (&text[call.span], call.argument.clone(), call.is_statement)).collect()
  }

  #[test]
  fn an_inline_marker_is_a_call_or_a_whole_string() {
    for (text, marker, is_statement) in [
      ("__inline('a.js');", "__inline('a.js')", true),
      ("export let b = [__inline(`a` + '.js')]", "__inline(`a` + '.js')", false),
      ("b = \"__inline( 'a.js' )\"", "\"__inline( 'a.js' )\"", false),
      ("\"__inline('a.js')\"; b", "\"__inline('a.js')\"", true),
    ] {
      assert_eq!(calls(text, |markers| &markers.inlines), [(marker, "a.js".to_owned(), is_statement)]);
    }
  }

  #[test]
  fn what_only_looks_like_a_marker_is_left_alone() {
    for text in [
      "// __inline('a')",
      "b = \"__inline('a') and more\"",
      "__inline(a); __inline('a', 'b'); b.__inline('a')",
      "function __inline() {} __inline('a')",
    ] {
      assert_eq!(calls(text, |markers| &markers.inlines), [], "{text}");
    }
  }

  #[test]
  fn a_write_counts_if_its_text_is_constant() {
    let text = "a || document.writeln('<scr' + 'ipt>'); document.write('<p>' + a); b.write('c')";
    let expected = ("document.writeln('<scr' + 'ipt>')", "<script>".to_owned(), false);
    assert_eq!(calls(text, |markers| &markers.writes), [expected]);
  }

  #[test]
  fn bad_syntax_is_a_reason_and_too_much_nesting_an_error() {
    assert_eq!(markers("a b").unwrap().err().unwrap().code, "syntax");
    assert_eq!(markers(&"(".repeat(2000)).err().unwrap().code, "limit");
  }
}
