//! Conditions of `@media` and `@supports` that older browsers can read, and that hold when the author's do.

use super::{
  prefixes::{Fallback, prefixed},
  support::Support,
  syntax::{Role, Syntax},
  values::{Declaration, Part, parts, span_of},
};
use crate::source::{Edits, Span};

pub fn lower_queries(syntax: &Syntax, support: &mut Support) -> Edits {
  let mut edits = Edits::default();
  for rule in syntax.statements.iter().filter(|statement| statement.role == Role::Open) {
    let tokens = syntax.tokens_of(rule);
    let condition = || parts(syntax.text, &tokens[1..tokens.len() - 1]);
    match &*syntax.name_of(rule) {
      "@media" => condition().split(|part| part.is(b',')).for_each(|query| lower_media(query, support, &mut edits)),
      "@supports" => widen_supports(&syntax.text[syntax.span_of(rule)], condition(), support, &mut edits),
      _ => {}
    }
  }
  edits
}

/// A test for a declaration also passes with the prefixed forms that the rules inside are given.
fn widen_supports(prelude: &str, mut waiting: Vec<Part>, support: &Support, edits: &mut Edits) {
  let is_prefixed_by_author = ["-webkit-", "-moz-", "-ms-"].iter().any(|prefix| prelude.contains(prefix));
  while let Some(part) = waiting.pop().filter(|_| !is_prefixed_by_author) {
    let inner = if part.is(b'(') { part.inner() } else { continue };
    let Some(declaration) = Declaration::of_parts(&inner) else {
      waiting.extend(inner);
      continue;
    };
    // Internet Explorer has no `@supports`.
    let mut forms = prefixed(&declaration, support);
    forms.retain(|form| !form.name.starts_with("-ms-") && !form.value.starts_with("-ms-"));
    if !forms.is_empty() {
      let tests: Vec<_> = forms.iter().map(|Fallback { name, value }| format!("({name}:{value})")).collect();
      edits.replace(part.span(), &format!("({} or {})", tests.join(" or "), part.text()));
    }
  }
}

/// One feature in the older syntax.
enum Older {
  Same(String),
  /// It may hold a little less often, or in fewer browsers, so the author's query has to stay beside it.
  Narrower(String),
}

fn lower_media(query: &[Part], support: &mut Support, edits: &mut Edits) {
  let older: Vec<_> = query.iter().map(|part| older_feature(part, support)).collect();
  let is_conjunction = !query.iter().any(|part| part.is_keyword(&["not", "or"]));
  let needs_twin = is_conjunction && older.iter().any(|feature| matches!(feature, Some(Older::Narrower(_))));
  if let Some(span) = span_of(query).filter(|_| needs_twin) {
    let mut twin = String::new();
    for (part, older) in query.iter().zip(&older) {
      twin += if part.is_spaced && !twin.is_empty() { " " } else { "" };
      twin += older.as_ref().map_or(part.text(), |(Older::Same(text) | Older::Narrower(text))| text);
    }
    return edits.replace(Span::at(span.start()), &format!("{twin},"));
  }
  for (part, older) in query.iter().zip(&older) {
    if let Some(Older::Same(text)) = older {
      edits.replace(part.span(), text);
    }
  }
}

fn older_feature(feature: &Part, support: &mut Support) -> Option<Older> {
  let inner = feature.is(b'(').then(|| feature.inner())?;
  if let [name, colon, value] = &inner[..]
    && colon.is(b':')
  {
    let end = name.keyword()?.strip_suffix("-resolution").filter(|end| matches!(*end, "min" | "max"))?.to_owned();
    let (ratio, _) = value.number().filter(|(ratio, unit)| *ratio > 0.0 && matches!(&**unit, "dppx" | "x"))?;
    let is_lacking = support.lacks("@media (min-resolution:2dppx){a{top:0}}");
    return is_lacking.then(|| Older::Narrower(format!("(-webkit-{end}-device-pixel-ratio:{ratio})")));
  }
  let (left, rest) = inner.split_first()?;
  let (first, middle, rest) = Comparison::parse(rest)?;
  let older = match Comparison::parse(rest) {
    _ if rest.is_empty() => {
      let text = first.bound(left, middle).or_else(|| first.reversed().bound(middle, left))?;
      if first.is_strict { Older::Narrower(text) } else { Older::Same(text) }
    }
    Some((second, right, [])) if second.is_less == first.is_less => {
      Older::Narrower(format!("{} and {}", first.reversed().bound(middle, left)?, second.bound(middle, right)?))
    }
    _ => return None,
  };
  support.lacks("@media (1px<=width<=2px){a{top:0}}").then_some(older)
}

#[derive(Clone, Copy)]
struct Comparison {
  is_less: bool,
  is_strict: bool,
}

impl Comparison {
  /// With the operand after it, and what follows that.
  fn parse<'p, 's>(parts: &'p [Part<'s>]) -> Option<(Self, &'p Part<'s>, &'p [Part<'s>])> {
    let (sign, rest) = parts.split_first().filter(|(sign, _)| sign.is(b'<') || sign.is(b'>'))?;
    let is_strict = !rest.first().is_some_and(|next| next.is(b'=') && !next.is_spaced);
    let (operand, rest) = rest[usize::from(!is_strict)..].split_first()?;
    Some((Self { is_less: sign.is(b'<'), is_strict }, operand, rest))
  }

  fn reversed(self) -> Self {
    Self { is_less: !self.is_less, ..self }
  }

  /// `name < limit` as a `min-` or `max-` feature.
  fn bound(self, name: &Part, limit: &Part) -> Option<String> {
    let name = name.keyword().filter(|name| matches!(&**name, "width" | "height"))?;
    let (number, unit) = limit.number()?;
    // Just over the 64th of a pixel within which browsers take two lengths for equal.
    let step = match &*unit {
      "px" => 0.02,
      "em" | "rem" => 0.002,
      _ => return None,
    };
    let (end, step) = if self.is_less { ("max", -step) } else { ("min", step) };
    let number = if self.is_strict { ((number + step) * 1e6).round() / 1e6 } else { number };
    (number >= 0.0 && number.is_finite()).then(|| format!("({end}-{name}:{number}{unit})"))
  }
}
