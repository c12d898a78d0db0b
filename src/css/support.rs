//! What the targets lack. lightningcss has the tables, and gives them away only in how it rewrites a sample.
//!
//! It also repairs, reorders and drops what it is given, so its answers are proposals, and never become the sheet.

use lightningcss::{
  properties::Property,
  stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleAttribute, StyleSheet},
  targets::{Browsers, Targets},
};
use rustc_hash::FxHashMap;

use super::{
  syntax::{Role, Syntax},
  values::Declaration,
};

/// The oldest version of each browser in a resolved browserslist query.
pub fn browsers(distributions: &[browserslist::Distrib]) -> Browsers {
  let mut browsers = Browsers::default();
  for distribution in distributions {
    let oldest = match distribution.name() {
      "android" => &mut browsers.android,
      "chrome" | "and_chr" => &mut browsers.chrome,
      "edge" => &mut browsers.edge,
      "firefox" | "and_ff" => &mut browsers.firefox,
      "ie" => &mut browsers.ie,
      "ios_saf" => &mut browsers.ios_saf,
      "opera" | "op_mob" => &mut browsers.opera,
      "safari" => &mut browsers.safari,
      "samsung" => &mut browsers.samsung,
      _ => continue,
    };
    let mut numbers = distribution.version().split('-').next().unwrap_or_default().split('.').map(str::parse::<u32>);
    if let Some(Ok(major)) = numbers.next() {
      let version = major << 16 | numbers.next().and_then(Result::ok).unwrap_or(0) << 8;
      *oldest = Some(oldest.map_or(version, |other| other.min(version)));
    }
  }
  browsers
}

pub struct Support {
  browsers: Browsers,
  lacking: FxHashMap<String, bool>,
}

impl Support {
  pub fn new(browsers: Browsers) -> Self {
    Self { browsers, lacking: FxHashMap::default() }
  }

  /// Whether some target cannot read the sheet `sample`.
  pub fn lacks(&mut self, sample: &str) -> bool {
    if let Some(&known) = self.lacking.get(sample) {
      return known;
    }
    let is_lacking = print(sample, Some(self.browsers)) != print(sample, None);
    self.lacking.insert(sample.to_owned(), is_lacking);
    is_lacking
  }

  pub fn lacks_declaration(&mut self, sample: &str) -> bool {
    self.lacks(&format!("a{{{sample}}}"))
  }

  /// The names and values that lightningcss would write for one declaration.
  pub fn proposed_declarations(&self, declaration: &str) -> Vec<(String, String)> {
    declarations_for(declaration, self.browsers)
  }

  /// The preludes of the rules that lightningcss would write for the sheet `sample`, without their `{`.
  pub fn proposed_preludes(&self, sample: &str) -> Vec<String> {
    let printed = print(sample, Some(self.browsers)).unwrap_or_default();
    let syntax = Syntax::of_sheet(&printed);
    let rules = syntax.statements.iter().filter(|statement| statement.role == Role::Open && statement.depth == 0);
    rules.map(|rule| printed[syntax.span_of(rule)].trim_end_matches('{').to_owned()).collect()
  }
}

/// The nearest colour that can be written as a name, as `#rrggbb` or with `rgba()`.
pub fn nearest_old_colour(colour: &str) -> Option<String> {
  let oldest = Browsers { ie: Some(11 << 16), ..Browsers::default() };
  let (_, value) = declarations_for(&format!("color:{colour}"), oldest).into_iter().next()?;
  (value.starts_with("rgba(") || !value.contains('(')).then_some(value)
}

/// Whether lightningcss knows the property, and the value fits its grammar. It is laxer than a browser.
pub fn fits_grammar(declaration: &str) -> bool {
  let is_typed = |property: &Property| !matches!(property, Property::Unparsed(_) | Property::Custom(_));
  StyleAttribute::parse(declaration, ParserOptions::default())
    .is_ok_and(|style| style.declarations.iter().all(|(property, _)| is_typed(property)))
}

fn declarations_for(declaration: &str, browsers: Browsers) -> Vec<(String, String)> {
  let printed = print(&format!("a{{{declaration}}}"), Some(browsers)).unwrap_or_default();
  let syntax = Syntax::of_sheet(&printed);
  let first_rule = syntax.statements.iter().skip(1).take_while(|statement| statement.role == Role::Declaration);
  let declarations = first_rule.filter_map(|statement| Declaration::of(&syntax, statement));
  declarations.map(|found| (found.name.to_string(), found.value().to_owned())).collect()
}

fn print(text: &str, browsers: Option<Browsers>) -> Option<String> {
  let targets = Targets::from(browsers);
  let mut sheet = StyleSheet::parse(text, ParserOptions::default()).ok()?;
  sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() }).ok()?;
  Some(sheet.to_css(PrinterOptions { minify: true, targets, ..PrinterOptions::default() }).ok()?.code)
}
