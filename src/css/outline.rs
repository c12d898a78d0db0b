//! What a sheet refers to, and what stands in the way of joining it with others.

use super::{
  font_rules::FontRule,
  layout::Layout,
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, Token, unescape},
};
use crate::source::Span;

pub struct Reference {
  pub url: String,
  /// The URL as written, with its quotes if it has them.
  pub span: Span,
  /// With the `url()` round it, if there is one.
  pub whole: Span,
  /// The one that it stands in. There a URL is resolved from the sheet that uses the property.
  pub custom_property: Option<String>,
}

pub struct Import {
  pub span: Span,
  pub reference: Reference,
  /// The at-rules, outermost first and without their `{`, that put the same conditions on inlined rules.
  pub conditions: Vec<String>,
}

#[derive(Default)]
pub struct Outline {
  pub references: Vec<Reference>,
  /// Only those that a browser follows: none after the first rule.
  pub imports: Vec<Import>,
  pub font_rules: Vec<FontRule>,
  pub layout: Layout,
  /// Strings and URLs that may name a file, though no browser of today takes them for references.
  pub mentions: Vec<Span>,
  /// The name in each `var()`, and that of the custom property which it stands in, if it does.
  pub variables: Vec<(Span, Option<Span>)>,
  /// `@charset` and dangling text: they mean something else in the middle of a file.
  pub unjoinable: Vec<Span>,
  pub map_comments: Vec<Span>,
  /// What to append so that the next sheet starts afresh.
  pub closers: String,
  pub has_rules: bool,
  pub has_namespace: bool,
  /// A `}` that closes nothing would close a block put round the sheet.
  pub has_stray_brace: bool,
}

impl Reference {
  /// `url` spelled to replace this reference in `text`, in the same quotes where it can be.
  pub fn spell(&self, text: &str, url: &str) -> String {
    let needs_quotes = url.bytes().any(|byte| byte <= b' ' || b"\"'()\\".contains(&byte));
    let quote = match text.as_bytes()[self.span.start()] {
      b'\'' if !url.contains('\'') => '\'',
      b'"' | b'\'' => '"',
      _ if needs_quotes => '"',
      _ => return url.to_owned(),
    };
    let escaped = url.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\a ");
    format!("{quote}{escaped}{quote}")
  }
}

impl Outline {
  pub fn of_sheet(text: &str) -> Self {
    Self::new(&Syntax::of_sheet(text))
  }

  pub fn of_declarations(text: &str) -> Self {
    Self::new(&Syntax::of_declarations(text))
  }

  pub fn new(syntax: &Syntax) -> Self {
    let mut outline = Self { layout: Layout::of(syntax), closers: syntax.closers.clone(), ..Self::default() };
    for (index, statement) in syntax.statements.iter().enumerate() {
      if syntax.tokens_of(statement)[0].kind == Kind::AtKeyword && syntax.name_of(statement) == "@font-face" {
        outline.font_rules.extend(FontRule::of(syntax, &syntax.statements[index..]));
      }
      match (statement.role, statement.depth) {
        (Role::Declaration, _) => outline.declaration(syntax, statement),
        (Role::Directive, 0) => outline.directive(syntax, statement),
        (Role::Open, 0) => {
          outline.has_rules = true;
          outline.has_stray_brace |= syntax.tokens_of(statement).iter().any(|token| token.is(b'}') || token.is(b';'));
        }
        (Role::Dangling, _) => {
          outline.unjoinable.push(Span::new(syntax.span_of(statement).start(), syntax.text.len()));
          outline.closers.clear();
        }
        _ => {}
      }
    }
    outline.map_comments.extend(syntax.comments().filter(|&span| syntax.text[span].starts_with("/*# source")));
    outline
  }

  fn directive(&mut self, syntax: &Syntax, statement: &Statement) {
    let tokens = syntax.tokens_of(statement);
    match &*syntax.name_of(statement) {
      "@charset" => return self.unjoinable.push(syntax.span_of(statement)),
      "@namespace" => self.has_namespace = true,
      "@import" if !self.has_rules => {
        if let Some(import) = import(syntax, statement) {
          return self.imports.push(import);
        }
      }
      _ => {}
    }
    if !tokens[tokens.len() - 1].is(b';') {
      self.closers.push(';');
    }
  }

  fn declaration(&mut self, syntax: &Syntax, statement: &Statement) {
    let is_named = |function: &Token, name: &str| syntax.text[function.span].eq_ignore_ascii_case(name);
    let mut functions: Vec<&Token> = Vec::new();
    let first = self.references.len();
    let custom = Some(syntax.tokens_of(statement)[0].span).filter(|&name| syntax.text[name].starts_with("--"));
    for token in syntax.value_of(statement) {
      let takes_urls =
        |function| ["url(", "src(", "image-set(", "-webkit-image-set("].iter().any(|name| is_named(function, name));
      match token.kind {
        Kind::Function | Kind::Symbol(b'(') => functions.push(token),
        Kind::Ident if functions.last().is_some_and(|function| is_named(function, "var(")) => {
          self.variables.extend(syntax.text[token.span].starts_with("--").then_some((token.span, custom)));
        }
        Kind::Symbol(b')') => {
          if let Some(function) = functions.pop().filter(|function| is_named(function, "url("))
            && let Some(last) =
              self.references[first..].last_mut().filter(|last| last.span.start() > function.span.start())
          {
            last.whole = function.span.to(token.span);
          }
        }
        Kind::Url | Kind::String if token.kind == Kind::Url || functions.last().copied().is_some_and(takes_urls) => {
          let name = syntax.name_of(statement);
          // Internet Explorer resolves a behaviour from the page.
          if name.ends_with("behavior") {
            self.mentions.push(token.span);
          } else {
            self.references.extend(reference(syntax.text, token, custom));
          }
        }
        Kind::String if syntax.text[token.span].contains('.') => self.mentions.push(token.span),
        _ => {}
      }
    }
  }
}

fn reference(text: &str, token: &Token, custom: Option<Span>) -> Option<Reference> {
  let written = &text[token.span];
  let (written, inside) = match token.kind {
    Kind::String => (written, &written[1..written.len() - 1]),
    Kind::Url => [written[4..].strip_suffix(')')?.trim_ascii(); 2].into(),
    _ => return None,
  };
  let url = unescape(inside).into_owned();
  let custom_property = custom.map(|name| text[name].to_owned());
  (!url.is_empty()).then(|| Reference { url, span: Span::of(written, text), whole: token.span, custom_property })
}

/// <https://drafts.csswg.org/css-cascade-5/#at-import>
fn import(syntax: &Syntax, statement: &Statement) -> Option<Import> {
  let text = syntax.text;
  let tokens = syntax.tokens_of(statement);
  let mut rest = significant(&tokens[1..tokens.len() - usize::from(tokens[tokens.len() - 1].is(b';'))]);
  let reference = match take_function(text, &mut rest, "url(") {
    Some(inside) => reference(text, significant(inside).first()?, None)?,
    None => reference(text, rest.split_off_first()?, None)?,
  };
  let spell = |tokens: &[Token]| tokens.iter().map(|token| &text[token.span]).collect::<String>();
  let mut conditions = Vec::new();
  rest = significant(rest);
  if let Some(name) = take_function(text, &mut rest, "layer(") {
    conditions.push(format!("@layer {}", spell(name)));
  } else if rest.first().is_some_and(|token| text[token.span].eq_ignore_ascii_case("layer")) {
    conditions.push("@layer".to_owned());
    rest = significant(&rest[1..]);
  }
  if let Some(condition) = take_function(text, &mut rest, "supports(") {
    conditions.push(format!("@supports ({})", spell(condition)));
  }
  if !rest.is_empty() {
    conditions.push(format!("@media {}", spell(rest).trim_end()));
  }
  conditions.reverse();
  Some(Import { span: syntax.span_of(statement), reference, conditions })
}

fn significant(tokens: &[Token]) -> &[Token] {
  &tokens[tokens.iter().take_while(|token| token.is_trivia()).count()..]
}

/// If `tokens` start with the function `name`, moves past it and returns its arguments.
fn take_function<'s>(text: &str, tokens: &mut &'s [Token], name: &str) -> Option<&'s [Token]> {
  tokens.first().filter(|token| token.kind == Kind::Function && text[token.span].eq_ignore_ascii_case(name))?;
  let mut depth = 0;
  let close = tokens.iter().position(|token| {
    depth += i32::from(token.closer() == Some(b')')) - i32::from(token.is(b')'));
    depth == 0
  })?;
  let inside = &tokens[1..close];
  *tokens = significant(&tokens[close + 1..]);
  Some(inside)
}

#[cfg(test)]
mod tests {
  use super::*;

  fn texts<'t>(text: &'t str, spans: &[Span]) -> Vec<&'t str> {
    spans.iter().map(|&span| &text[span]).collect()
  }

  #[test]
  fn a_reference_has_its_url_its_spelling_and_its_function() {
    for (value, expected) in [
      (r"url( a\ b.png )", ["a b.png", r"a\ b.png", r"url( a\ b.png )"]),
      ("red URL( 'a.png' ) top", ["a.png", "'a.png'", "URL( 'a.png' )"]),
      ("image-set('a.png' type('image/png'))", ["a.png", "'a.png'", "'a.png'"]),
    ] {
      let text = format!("a {{ b: {value} }}");
      let parts = |one: &Reference| [&one.url, &text[one.span], &text[one.whole]].map(String::from);
      assert_eq!(Outline::of_sheet(&text).references.iter().map(parts).collect::<Vec<_>>(), [expected]);
    }
  }

  #[test]
  fn what_no_browser_fetches_from_the_sheet_is_at_most_a_mention() {
    let text = "@namespace url(a); @supports (b: url(b)) { c { /* url(c) */ d: url() 'd.png'; behavior: url(e.htc) } }";
    let outline = Outline::of_sheet(text);
    assert!(outline.references.is_empty());
    assert_eq!(texts(text, &outline.mentions), ["'d.png'", "url(e.htc)"]);
  }

  #[test]
  fn imports_count_until_the_first_rule_and_keep_their_conditions() {
    let text = "@import url(a); @layer x; @IMPORT url('b') layer(y) supports(top: f(0)) print; p {} @import 'c';";
    let [a, b] = &Outline::of_sheet(text).imports[..] else { panic!("there are two imports") };
    assert_eq!((&*a.reference.url, &text[a.span], a.conditions.len()), ("a", "@import url(a);", 0));
    assert_eq!(b.reference.url, "b");
    assert_eq!(b.conditions, ["@media print", "@supports (top: f(0))", "@layer y"]);
  }

  #[test]
  fn urls_and_variables_know_the_custom_property_that_holds_them() {
    let text = "--a: url(a) var(--b); top: var(--c, auto)";
    let outline = Outline::of_declarations(text);
    assert_eq!(outline.references[0].custom_property.as_deref(), Some("--a"));
    let uses = outline.variables.iter().map(|&(name, within)| (&text[name], within.map(|span| &text[span])));
    assert_eq!(uses.collect::<Vec<_>>(), [("--b", Some("--a")), ("--c", None)]);
  }

  #[test]
  fn it_tells_what_would_spoil_the_next_sheet_of_a_bundle() {
    let text = "@charset \"utf-8\"; a {} b /* c */";
    assert_eq!(texts(text, &Outline::of_sheet(text).unjoinable), ["@charset \"utf-8\";", "b /* c */"]);
    assert_eq!(["a { b: 'c", "@layer a", "a {} b("].map(|text| Outline::of_sheet(text).closers), ["'}", ";", ""]);
    assert!(Outline::of_sheet("a {} } b {}").has_stray_brace);
  }

  #[test]
  fn a_new_url_keeps_the_quotes_of_the_old_one_where_it_can() {
    for (old, url, expected) in [
      ("a", "b", "b"),
      ("a", "b (1)", "\"b (1)\""),
      ("'a'", "b", "'b'"),
      ("'a'", "it's", "\"it's\""),
      ("\"a\"", "\"\\\n", r#""\"\\\a ""#),
    ] {
      let text = format!("b: url({old})");
      assert_eq!(Outline::of_declarations(&text).references[0].spell(&text, url), expected);
    }
  }
}
