//! What can be told of a selector without a page: its shape, its specificity, and who is certain to accept it.

use cssparser::{Parser, ParserInput, parse_nth};

use super::{
  tokens::{Kind, tokenize},
  values::{Part, parts, span_of},
};
use crate::source::Span;

/// Those that may be written with one colon.
pub const OLD_PSEUDO_ELEMENTS: &[&str] = &["before", "after", "first-line", "first-letter"];
const OLD_PSEUDO_CLASSES: &str = "link visited hover active focus target root empty checked disabled enabled \
  first-child last-child only-child first-of-type last-of-type only-of-type";
const NEWER_PSEUDO_CLASSES: &str = "focus-visible focus-within any-link placeholder-shown read-only read-write \
  required optional valid invalid in-range out-of-range indeterminate default defined";

/// Who is certain to accept a selector, from the most browsers to the fewest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Known {
  #[default]
  Everywhere,
  /// Every browser that reads nested rules.
  Today,
  Nowhere,
}

#[derive(Default)]
pub struct Selector {
  pub span: Span,
  known: Known,
  /// Ids, classes and types.
  weights: [usize; 3],
  /// It has a part whose weight is not in `weights`.
  is_unweighed: bool,
  simple_selectors: usize,
  pub has_pseudo_element: bool,
  pub has_combinator: bool,
  pub starts_with_combinator: bool,
  pub starts_with_type: bool,
}

/// A list in which each selector has the right shape.
pub struct Selectors(pub Vec<Selector>);

impl Selectors {
  pub fn parse(text: &str) -> Option<Self> {
    Self::of(&parts(text, &tokenize(text).0))
  }

  pub(super) fn of(parts: &[Part]) -> Option<Self> {
    parts.split(|part| part.is(b',')).map(Selector::of).collect::<Option<_>>().map(Self)
  }

  pub fn known(&self) -> Known {
    self.0.iter().map(|selector| selector.known).max().unwrap_or(Known::Nowhere)
  }

  pub fn are_equally_specific(&self) -> bool {
    self.0.array_windows().all(|[a, b]| !a.is_unweighed && !b.is_unweighed && a.weights == b.weights)
  }
}

impl Selector {
  fn of(mut rest: &[Part]) -> Option<Self> {
    let mut selector = Self { span: span_of(rest)?, ..Self::default() };
    let (mut is_first, mut follows_combinator) = (true, false);
    while let Some(part) = rest.first() {
      if selector.has_pseudo_element {
        selector.doubt(Known::Nowhere);
      }
      if matches!(part.kind(), Kind::Symbol(b'>' | b'+' | b'~')) {
        if follows_combinator {
          return None;
        }
        if is_first {
          selector.starts_with_combinator = true;
          selector.doubt(Known::Nowhere);
        }
        (selector.has_combinator, follows_combinator) = (true, true);
        rest = &rest[1..];
      } else {
        let is_type = part.kind() == Kind::Ident || part.is(b'*');
        if is_type && !(is_first || follows_combinator || part.is_spaced) {
          return None;
        }
        selector.starts_with_type |= is_type && is_first;
        selector.has_combinator |= part.is_spaced && !is_first;
        selector.simple_selectors += 1;
        follows_combinator = false;
        rest = selector.simple(rest)?;
      }
      is_first = false;
    }
    (!follows_combinator).then_some(selector)
  }

  fn doubt(&mut self, known: Known) {
    self.known = self.known.max(known);
  }

  /// Takes one simple selector, and returns what follows it.
  fn simple<'p, 's>(&mut self, parts: &'p [Part<'s>]) -> Option<&'p [Part<'s>]> {
    let (first, rest) = parts.split_first()?;
    let attached = |parts: &'p [Part<'s>]| parts.split_first().filter(|(next, _)| !next.is_spaced);
    match first.kind() {
      Kind::Symbol(b'*') => {}
      Kind::Ident => self.weights[2] += 1,
      Kind::Hash if tokenize(&first.text()[1..]).0.first()?.kind == Kind::Ident => self.weights[0] += 1,
      Kind::Symbol(b'&') => (self.known, self.is_unweighed) = (Known::Nowhere, true),
      Kind::Symbol(b'[') => {
        self.weights[1] += 1;
        self.doubt(attribute(&first.inner()));
      }
      Kind::Symbol(b'.') => {
        self.weights[1] += 1;
        return attached(rest).filter(|(name, _)| name.kind() == Kind::Ident).map(|(_, rest)| rest);
      }
      Kind::Symbol(b':') => {
        let (next, rest) = attached(rest)?;
        let (name, rest) = if next.is(b':') { attached(rest)? } else { (next, rest) };
        if next.is(b':') || name.is_keyword(OLD_PSEUDO_ELEMENTS) {
          self.has_pseudo_element = true;
          self.weights[2] += 1;
          self.doubt(if name.is_keyword(OLD_PSEUDO_ELEMENTS) { Known::Everywhere } else { Known::Nowhere });
        } else {
          self.pseudo_class(name);
        }
        return matches!(name.kind(), Kind::Ident | Kind::Function).then_some(rest);
      }
      _ => return None,
    }
    Some(rest)
  }

  fn pseudo_class(&mut self, name: &Part) {
    let is_in = |list: &str| name.keyword().is_some_and(|name| list.split(' ').any(|listed| listed == name));
    let known = match name.function().as_deref() {
      Some(function @ ("not" | "is" | "where")) => return self.combination(function, &name.inner()),
      Some("nth-child" | "nth-last-child" | "nth-of-type" | "nth-last-of-type") if counts(name) => Known::Everywhere,
      Some(_) => {
        self.is_unweighed = true;
        Known::Nowhere
      }
      None if is_in(OLD_PSEUDO_CLASSES) => Known::Everywhere,
      None if is_in(NEWER_PSEUDO_CLASSES) => Known::Today,
      None => Known::Nowhere,
    };
    self.weights[1] += 1;
    self.doubt(known);
  }

  fn combination(&mut self, function: &str, arguments: &[Part]) {
    let is_sound = |list: &Selectors| list.known() != Known::Nowhere && !list.0.iter().any(|s| s.has_pseudo_element);
    let Some(list) = Selectors::of(arguments).filter(is_sound) else {
      self.is_unweighed = true;
      return self.doubt(Known::Nowhere);
    };
    let is_simple = matches!(&list.0[..], [only] if only.simple_selectors == 1)
      && arguments.iter().all(|part| part.function().is_none_or(|name| name != "not"));
    self.doubt(if function == "not" && is_simple { list.known() } else { Known::Today });
    if let Some(heaviest) = list.0.iter().map(|selector| selector.weights).max().filter(|_| function != "where") {
      self.weights.iter_mut().zip(heaviest).for_each(|(own, added)| *own += added);
    }
  }
}

/// Whether the function holds `An+B` and nothing else.
fn counts(function: &Part) -> bool {
  let argument = function.text().split_once('(').and_then(|(_, rest)| rest.strip_suffix(')')).unwrap_or_default();
  let mut input = ParserInput::new(argument);
  let mut parser = Parser::new(&mut input);
  parse_nth(&mut parser).is_ok() && parser.is_exhausted()
}

fn attribute(parts: &[Part]) -> Known {
  let comparison = match parts {
    [name] if name.kind() == Kind::Ident => return Known::Everywhere,
    [name, comparison @ ..] if name.kind() == Kind::Ident => comparison,
    _ => return Known::Nowhere,
  };
  let is_operator = |mark: &Part, equals: &Part| {
    b"~|^$*".iter().any(|&symbol| mark.is(symbol)) && equals.is(b'=') && mark.span().end() == equals.span().start()
  };
  let operand = match comparison {
    [equals, operand @ ..] if equals.is(b'=') => operand,
    [mark, equals, operand @ ..] if is_operator(mark, equals) => operand,
    _ => &[],
  };
  let is_value = |value: &Part| matches!(value.kind(), Kind::Ident | Kind::String);
  match operand {
    [value] if is_value(value) => Known::Everywhere,
    [value, flag] if is_value(value) && flag.is_keyword(&["i"]) => Known::Today,
    _ => Known::Nowhere,
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn parsed(text: &str) -> Selectors {
    Selectors::parse(text).unwrap_or_else(|| panic!("{text} is a selector"))
  }

  #[test]
  fn a_list_with_one_misshapen_selector_is_none() {
    for text in ["", "a,", "a >", "a > > b", ". a", "a: hover", "#1", "[a]b", "a, 50%"] {
      assert!(Selectors::parse(text).is_none(), "{text}");
    }
  }

  #[test]
  fn specificity_counts_ids_classes_and_types() {
    for (text, weights) in [
      ("*", [0, 0, 0]),
      ("ul > li.a[b]:hover", [0, 3, 2]),
      ("#a:before", [1, 0, 1]),
      ("a:is(.b, #c, d)", [1, 0, 1]),
      (":not(.a):where(#b)", [0, 1, 0]),
      (":nth-child(2n + 1)", [0, 1, 0]),
    ] {
      assert_eq!(parsed(text).0[0].weights, weights, "{text}");
    }
  }

  #[test]
  fn selectors_of_unknown_weight_are_never_equally_specific() {
    let are_equal = |text| parsed(text).are_equally_specific();
    assert_eq!([".a b, i:hover", ".a, b", ".a, :has(#b)"].map(are_equal), [true, false, false]);
  }

  #[test]
  fn a_list_is_as_widely_known_as_its_least_known_part() {
    for (known, texts) in [
      (Known::Everywhere, &["a + b ~ *", "A:HOVER::after", "[a^='b']", ":not(.a)", ":nth-of-type(odd)"][..]),
      (Known::Today, &["a, :focus-visible", ":is(a)", ":not(a, b)", ":not(a.b)", "[a=b i]"]),
      (
        Known::Nowhere,
        &["a, ::-moz-selection", ":after:hover", "> a", "& a", "[a=1]", ":nth-child(a)", ":not(:after)"],
      ),
    ] {
      texts.iter().for_each(|text| assert_eq!(parsed(text).known(), known, "{text}"));
    }
  }
}
