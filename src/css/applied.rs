//! The rules of a sheet that apply on a laptop and decide which fonts and images are fetched.

use super::{
  media::media_holds,
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, unescape},
  values::{Part, parts},
};

const DEEPEST_FUNCTION: usize = 8;
/// Each level of nesting may multiply a selector's length.
const LONGEST_SELECTORS: usize = 1 << 14;

/// A part of a value, free of its sheet.
#[derive(Clone, Debug, PartialEq)]
pub enum Word {
  /// In lower case.
  Keyword(String),
  Text(String),
  /// With whether it has a unit.
  Number(f64, bool),
  Url(String),
  /// With its fallback.
  Variable(String, Vec<Word>),
  Symbol(u8),
}

#[derive(Debug, PartialEq)]
pub struct Setting {
  /// A custom property, or a shorthand that stands for its longhands too, except for those of `font`.
  pub property: String,
  pub value: Vec<Word>,
  pub is_important: bool,
}

#[derive(Debug, Default)]
pub struct Rule {
  /// None for `@font-face`.
  pub selectors: Vec<String>,
  pub settings: Vec<Setting>,
  pub is_layered: bool,
}

/// What the declarations in a block belong to. None where they do not apply.
type Scope = Option<(Option<Vec<String>>, bool)>;

/// In their order. Those of a `style` attribute have the selector `*`.
pub fn applied_rules(syntax: &Syntax) -> Vec<Rule> {
  let is_attribute = syntax.statements.first().is_some_and(|first| first.depth > 0);
  let mut scopes: Vec<Scope> = vec![Some((is_attribute.then(|| vec!["*".to_owned()]), false))];
  let (mut rules, mut settings) = (Vec::new(), Vec::new());
  let mut end_rule = |scope: Option<&Scope>, settings: Vec<Setting>| {
    if let Some(Some((Some(selectors), is_layered))) = scope.filter(|_| !settings.is_empty()) {
      rules.push(Rule { selectors: selectors.clone(), settings, is_layered: *is_layered });
    }
  };
  for statement in &syntax.statements {
    match statement.role {
      Role::Declaration => settings.extend(setting(syntax, statement)),
      Role::Open => {
        end_rule(scopes.last(), std::mem::take(&mut settings));
        scopes.push(scopes.last().and_then(|outer| scope_in(outer.as_ref()?, syntax, statement)));
      }
      Role::Close => end_rule(scopes.pop().as_ref(), std::mem::take(&mut settings)),
      Role::Directive | Role::Dangling => {}
    }
  }
  end_rule(scopes.last(), settings);
  rules
}

fn scope_in((outer, is_layered): &(Option<Vec<String>>, bool), syntax: &Syntax, statement: &Statement) -> Scope {
  let name = syntax.name_of(statement);
  if name == "@font-face" {
    return Some((Some(Vec::new()), *is_layered));
  }
  if name.starts_with('@') {
    let prelude = syntax.text[syntax.span_of(statement)].trim_end_matches('{');
    return condition_holds(prelude).then(|| (outer.clone(), *is_layered || name == "@layer"));
  }
  let parent = outer.as_ref().map(|selectors| format!(":is({})", selectors.join(",")));
  let spell = |selector: &str| match &parent {
    Some(parent) if selector.len() + parent.len() * selector.matches('&').count().max(1) > LONGEST_SELECTORS => None,
    Some(parent) if selector.contains('&') => Some(selector.replace('&', parent)),
    Some(parent) => Some(format!("{parent} {selector}")),
    None => Some(selector.to_owned()),
  };
  let selectors: Option<Vec<_>> =
    syntax.items_of(statement).into_iter().map(|item| spell(&syntax.text[item])).collect();
  selectors.filter(|selectors| !selectors.is_empty()).map(|selectors| (Some(selectors), *is_layered))
}

/// For the prelude of an at-rule. Today's browsers are taken to support whatever is asked.
pub fn condition_holds(prelude: &str) -> bool {
  let prelude = prelude.to_ascii_lowercase();
  match (prelude.strip_prefix("@media"), prelude.strip_prefix("@supports")) {
    (Some(queries), _) => media_holds(queries),
    (_, Some(condition)) => !condition.trim_start().starts_with("not"),
    _ => prelude.starts_with("@layer") || prelude.starts_with("@container"),
  }
}

fn setting(syntax: &Syntax, statement: &Statement) -> Option<Setting> {
  let name = syntax.name_of(statement);
  let property = match name.trim_start_matches("-webkit-") {
    _ if name.starts_with("--") => &syntax.text[syntax.tokens_of(statement)[0].span],
    "background" | "background-image" => "background",
    "mask" | "mask-image" => "mask",
    "list-style" | "list-style-image" => "list-style",
    "border-image" | "border-image-source" => "border-image",
    kept @ ("display" | "content" | "font" | "font-family" | "font-weight" | "font-style" | "src") => kept,
    "unicode-range" => {
      let ranges = syntax.items_of(statement).into_iter().map(|item| Word::Text(syntax.text[item].to_owned()));
      return Some(Setting { property: name.into_owned(), value: ranges.collect(), is_important: false });
    }
    _ => return None,
  };
  let all = parts(syntax.text, syntax.value_of(statement));
  let (value, is_important) = match &all[..] {
    [value @ .., mark, word] if mark.is(b'!') && word.is_keyword(&["important"]) => (value, true),
    value => (value, false),
  };
  Some(Setting { property: property.to_owned(), value: words(value, 0), is_important })
}

fn words(value: &[Part], depth: usize) -> Vec<Word> {
  value.iter().filter(|_| depth < DEEPEST_FUNCTION).filter_map(|part| word(part, depth)).collect()
}

fn word(part: &Part, depth: usize) -> Option<Word> {
  let (text, inner) = (part.text(), || words(&part.inner(), depth + 1));
  let quoted = || {
    inner().into_iter().find_map(|word| if let Word::Text(text) | Word::Url(text) = word { Some(text) } else { None })
  };
  Some(match part.kind() {
    Kind::Ident => Word::Keyword(unescape(text).to_lowercase()),
    Kind::String => Word::Text(unescape(text.get(1..text.len() - 1)?).into_owned()),
    Kind::Url => Word::Url(unescape(text.get(4..)?.strip_suffix(')')?.trim_ascii()).into_owned()),
    Kind::Number => part.number().map(|(number, unit)| Word::Number(number, !unit.is_empty()))?,
    Kind::Symbol(symbol) => Word::Symbol(symbol),
    Kind::Function => match &*part.function()? {
      // The first of a set is most often the one for a plain screen.
      "url" | "image-set" | "-webkit-image-set" => Word::Url(quoted()?),
      "var" => Word::Variable(part.inner().first()?.text().to_owned(), inner().into_iter().skip(2).collect()),
      "format" => inner().into_iter().next()?,
      // Where it stands in `font`, a sum is the size.
      "calc" | "clamp" | "min" | "max" => Word::Number(1.0, true),
      _ => return None,
    },
    _ => return None,
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  fn selectors(sheet: &str) -> Vec<String> {
    applied_rules(&Syntax::of_sheet(sheet)).into_iter().map(|rule| rule.selectors.join("|")).collect()
  }

  #[test]
  fn only_rules_that_apply_and_may_fetch_something_are_kept() {
    let sheet = "a { color: red } b, i { display: none } @media print { c { display: none } }
      @keyframes k { to { background: url(a) } } @layer x { @supports (a: b) { d { font: 1px a } } } @font-face { src: a }";
    assert_eq!(selectors(sheet), ["b|i", "d", ""]);
  }

  #[test]
  fn nested_rules_are_spelled_out() {
    let sheet = "a, b { display: none; c & { content: '' } @media screen { display: block } > d { --e: 1 } }";
    assert_eq!(selectors(sheet), ["a|b", "c :is(a,b)", "a|b", ":is(a,b) > d"]);
    assert!(selectors(&format!("{}display: none", "&&&&{".repeat(200))).is_empty());
  }

  #[test]
  fn a_value_keeps_its_urls_and_variables() {
    let rules =
      applied_rules(&Syntax::of_declarations("BACKGROUND-IMAGE: var(--A, url( 'b' )), url(c\\ d) !important"));
    let value =
      vec![Word::Variable("--A".into(), vec![Word::Url("b".into())]), Word::Symbol(b','), Word::Url("c d".into())];
    assert_eq!(rules[0].settings, [Setting { property: "background".into(), value, is_important: true }]);
  }
}
