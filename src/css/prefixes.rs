//! The names that vendors gave a property or a keyword before it was a standard. Browsers keep them as aliases.

use super::{
  grammar::WIDE_KEYWORDS,
  support::{Support, fits_grammar},
  tokens::Kind,
  values::{Declaration, Part},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fallback {
  pub name: String,
  pub value: String,
}

/// The same property or keyword under a vendor's prefix, and Internet Explorer's own flexbox properties.
pub fn prefixed(declaration: &Declaration, support: &Support) -> Vec<Fallback> {
  let (name, written) = (&*declaration.name, declaration.value());
  let plain = plain_sample(declaration);
  let sample = format!("{name}:{}", plain.as_deref().unwrap_or("var(--a)"));
  let proposed = if name.starts_with('-') { Vec::new() } else { support.proposed_declarations(&sample) };
  let [.., _, (_, standard)] = &proposed[..] else { return Vec::new() };
  // An alias may accept more than the standard does: older keywords, and lengths without a unit.
  let is_wide = matches!(&declaration.parts[..], [only] if only.is_keyword(WIDE_KEYWORDS));
  let gained_unit = standard.matches("px").count() > sample.matches("px").count();
  if gained_unit || has_unitless_perspective(declaration) || !(plain.is_none() || is_wide || fits_grammar(&sample)) {
    return Vec::new();
  }
  let is_keywords = declaration.parts.iter().all(|part| part.kind() == Kind::Ident || part.is(b','));
  let accept = |(other, value): (String, String)| {
    let is_twin = ["-webkit-", "-moz-", "-ms-", "-o-"].iter().any(|prefix| other.strip_prefix(prefix) == Some(name));
    if is_twin && !is_keywords {
      return Some(Fallback { name: other, value: written.to_owned() });
    }
    let is_prefixed_keyword = other == name && is_keywords && value.starts_with('-') && !written.starts_with('-');
    let is_explorers = other.starts_with("-ms-") && plain.is_some();
    (is_twin || is_prefixed_keyword || is_explorers).then_some(Fallback { name: other, value })
  };
  proposed.into_iter().filter_map(accept).collect()
}

/// The value with one URL for each image. None if it has another function: lightningcss panics on some sums.
fn plain_sample(declaration: &Declaration) -> Option<String> {
  let words = declaration.parts.iter().map(|part| match part.function().as_deref() {
    Some(name) => (matches!(name, "url" | "image-set") || name.ends_with("-gradient")).then_some("url(a)"),
    None if part.kind() == Kind::Url => Some("url(a)"),
    None => part.inner().is_empty().then(|| part.text()),
  });
  Some(words.collect::<Option<Vec<_>>>()?.join(" "))
}

/// Only WebKit's aliases take such a number for pixels.
fn has_unitless_perspective(declaration: &Declaration) -> bool {
  let is_distance = |part: &&Part| match part.function().as_deref() {
    Some("perspective") => true,
    name => declaration.name == "perspective" && name != Some("var"),
  };
  let is_unitless = |part: &Part| part.number().is_none_or(|(_, unit)| unit.is_empty()) && part.function().is_none();
  let mut distances = declaration.parts.iter().filter(is_distance).map(Part::inner);
  distances.any(|terms| !terms.is_empty() && terms.iter().all(is_unitless))
}

/// WebKit's first name for a logical property. A physical one would be another side in another writing mode.
pub fn logical_alias(declaration: &Declaration, support: &mut Support) -> Option<Fallback> {
  const SIDES: [(&str, &str); 4] =
    [("-inline-start", "-start"), ("-inline-end", "-end"), ("-block-start", "-before"), ("-block-end", "-after")];
  const SIZES: [(&str, &str); 2] = [("inline-size", "logical-width"), ("block-size", "logical-height")];
  let name = &*declaration.name;
  let (sample, renamed) = match name.split('-').next()? {
    "margin" | "padding" | "border" => ("margin-inline-start:1px", &SIDES[..]),
    "inline" | "block" | "min" | "max" => ("inline-size:1px", &SIZES[..]),
    _ => return None,
  };
  let (new, old) = renamed.iter().find(|(new, _)| name.contains(new))?;
  let name = format!("-webkit-{}", name.replace(new, old));
  support.lacks_declaration(sample).then(|| Fallback { name, value: declaration.value().to_owned() })
}
