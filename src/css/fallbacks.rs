//! Declarations for older browsers, each placed before the author's, which stays as written.
//!
//! A fallback sets nothing that the author's declaration does not set, so a browser that accepts that one ends up with
//! the same values. And it is valid only if the author's is, so one that browsers ignore does not come to life.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  blocks::{Block, blocks},
  grammar::{Grammar, NEW_SHORTHANDS, Shorthand, UNITS, WIDE_KEYWORDS},
  older_values::{older_value, respell_hex_alpha},
  prefixes::{Fallback, logical_alias, prefixed},
  support::Support,
  syntax::Syntax,
  tokens::Kind,
  values::{Declaration, Part},
};
use crate::source::Edits;

pub struct Fallbacks<'s> {
  support: &'s mut Support,
  /// By property and value.
  known: FxHashMap<(String, String), Vec<Fallback>>,
}

impl<'s> Fallbacks<'s> {
  pub fn new(support: &'s mut Support) -> Self {
    Self { support, known: FxHashMap::default() }
  }

  pub fn add_to(&mut self, syntax: &Syntax) -> Edits {
    let mut edits = Edits::default();
    blocks(syntax).iter().for_each(|block| self.add_to_block(syntax, block, &mut edits));
    edits
  }

  fn add_to_block(&mut self, syntax: &Syntax, block: &Block, edits: &mut Edits) {
    let names: FxHashSet<_> = block.declarations().map(|statement| syntax.name_of(statement)).collect();
    let mut latest: FxHashMap<String, &str> = FxHashMap::default();
    let mut written = FxHashSet::default();
    for statement in block.declarations() {
      let Some(declaration) = Declaration::of(syntax, statement) else { continue };
      if declaration.has_variable() {
        respell_hex_alpha(&declaration, self.support, edits);
      }
      for Fallback { name, value } in self.of(&declaration) {
        // A fallback or prefixed twin that the author wrote has the value they wanted.
        let is_written = match (name == declaration.name, latest.get(&name)) {
          (true, _) if value.starts_with('-') => written.contains(&(name.clone(), value.clone())),
          (true, earlier) => earlier.is_some(),
          (false, _) if name.starts_with('-') => names.contains(&*name),
          (false, earlier) => earlier == Some(&&*value),
        };
        if !is_written {
          let text = format!("{name}:{value}{};{}", declaration.priority(), syntax.indent_of(statement));
          edits.insert(syntax.span_of(statement).start(), &text);
        }
      }
      latest.insert(declaration.name.to_string(), declaration.value());
      written.insert((declaration.name.to_string(), declaration.value().to_owned()));
    }
  }

  fn of(&mut self, declaration: &Declaration) -> Vec<Fallback> {
    let key = (declaration.name.to_string(), declaration.value().to_owned());
    if let Some(known) = self.known.get(&key) {
      return known.clone();
    }
    let older = if declaration.has_variable() { None } else { older_value(declaration, self.support) };
    let mut all = older.map(|value| self.with_own_fallbacks(&declaration.name, &value)).unwrap_or_default();
    for (name, value) in longhands(declaration, self.support) {
      all.extend(self.with_own_fallbacks(&name, value));
    }
    all.extend(logical_alias(declaration, self.support));
    all.extend(prefixed(declaration, self.support));
    let mut seen = FxHashSet::default();
    all.retain(|fallback| seen.insert(fallback.clone()));
    self.known.insert(key, all.clone());
    all
  }

  /// A fallback, after the prefixed forms that it needs in turn.
  fn with_own_fallbacks(&mut self, name: &str, value: &str) -> Vec<Fallback> {
    let text = format!("{name}:{value}");
    let syntax = Syntax::of_declarations(&text);
    let mut all = Vec::new();
    if let Some(declaration) = syntax.statements.first().and_then(|statement| Declaration::of(&syntax, statement)) {
      all.extend(logical_alias(&declaration, self.support));
      all.extend(prefixed(&declaration, self.support));
    }
    all.push(Fallback { name: name.to_owned(), value: value.to_owned() });
    all
  }
}

/// The longhands of a shorthand that some target lacks.
fn longhands<'d>(declaration: &Declaration<'d>, support: &mut Support) -> Vec<(String, &'d str)> {
  let Declaration { name, parts, .. } = declaration;
  if matches!(&**name, "border-inline" | "border-block") && support.lacks_declaration("border-inline:1px solid") {
    return ["start", "end"].map(|end| (format!("{name}-{end}"), declaration.value())).into();
  }
  let Some(shorthand) = NEW_SHORTHANDS.iter().find(|shorthand| shorthand.name == name) else { return Vec::new() };
  let sample = match shorthand.grammar {
    Grammar::Keywords(keywords) => keywords[..parts.len().min(2)].join(" "),
    _ => "1px".to_owned(),
  };
  if !support.lacks_declaration(&format!("{name}:{sample}")) {
    return Vec::new();
  }
  // A lone function or keyword is as valid in each longhand as in the shorthand.
  let is_lone = |part: &Part| parts.len() == 1 && (part.kind() == Kind::Function || part.is_keyword(WIDE_KEYWORDS));
  let values = shorthand.spread(parts, |part| is_lone(part) || is_valid_in(shorthand, part));
  shorthand.longhands().zip(values.unwrap_or_default()).collect()
}

fn is_valid_in(shorthand: &Shorthand, part: &Part) -> bool {
  let is_length = |term: &Part| term.number().is_some_and(|(_, unit)| UNITS.contains(&&*unit));
  match (part.function().as_deref(), &part.inner()[..]) {
    (Some("var"), [name]) => name.kind() == Kind::Ident && name.text().starts_with("--") && name.text().len() > 2,
    (Some("calc"), [left, sign, right]) if !matches!(shorthand.grammar, Grammar::Keywords(_)) => {
      is_length(left) && is_length(right) && (sign.is(b'+') || sign.is(b'-')) && sign.is_spaced && right.is_spaced
    }
    _ => shorthand.grammar.accepts(part, UNITS),
  }
}
