//! A sheet, made ready to be matched against many pages.

use std::sync::{Arc, LazyLock};

use crate::{
  css::{self, Face, Outline, Rule, Syntax},
  html::Selector,
  source::Base,
};

/// What browsers set by themselves, as far as it decides what is fetched.
pub static DEFAULTS: LazyLock<Arc<Styles>> = LazyLock::new(|| {
  let sheet = "@layer {
    head, script, style, template, noscript, datalist, [hidden], [popover], dialog:not([open]) { display: none }
    details:not([open]) > :not(summary) { display: none !important }
    h1, h2, h3, h4, h5, h6, th { font-weight: bold }
    b, strong { font-weight: bolder }
    i, em, cite, dfn, var, address { font-style: italic }
    code, kbd, pre, samp, tt { font-family: monospace }
    button, input, select, textarea { font: 1em system-ui }
  }";
  Arc::new(Styles::of(&Syntax::of_sheet(sheet), Base::root()))
});

/// The boxes that an element has: its own, and those of `::before` and `::after`.
pub const BOXES: usize = 3;

pub struct Matcher {
  pub selector: Selector,
  /// Below `BOXES`.
  pub part: usize,
  pub rule: usize,
}

pub struct Styles {
  pub base: Base,
  pub rules: Vec<Rule>,
  pub matchers: Vec<Matcher>,
  pub faces: Vec<Face>,
  /// Each URL, and whether its conditions hold. It is fetched either way.
  pub imports: Vec<(String, bool)>,
}

impl Styles {
  pub fn of(syntax: &Syntax, base: Base) -> Self {
    let rules = css::applied_rules(syntax);
    let selectors = rules.iter().enumerate().flat_map(|(rule, one)| one.selectors.iter().map(move |text| (rule, text)));
    let imports = Outline::new(syntax).imports.into_iter();
    Self {
      base,
      matchers: selectors.filter_map(|(rule, text)| matcher(text, rule)).collect(),
      faces: rules.iter().filter_map(Face::of).collect(),
      imports: imports
        .map(|one| (one.reference.url, one.conditions.iter().all(|at| css::condition_holds(at))))
        .collect(),
      rules,
    }
  }
}

/// None for a selector that needs a visitor to do something, such as `:hover`.
fn matcher(text: &str, rule: usize) -> Option<Matcher> {
  let pseudo =
    [(1, ":before"), (2, ":after")].into_iter().find_map(|(part, end)| Some((part, text.strip_suffix(end)?)));
  let (part, text) = pseudo.map_or((0, text), |(part, start)| (part, start.trim_end_matches(':')));
  let any = if text.is_empty() || text.ends_with([' ', '>', '+', '~']) { "*" } else { "" };
  Some(Matcher { selector: Selector::parse(&format!("{text}{any}")).ok()?, part, rule })
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::{
    html::{Document, Tree},
    site::weigh::cascade::Needs,
    testing::Dice,
  };

  #[test]
  fn any_sheet_needs_only_images_that_it_names() {
    let pieces = "p{|p::before{|&{|}|;|@media |@font-face{|(|)|not |<|,|:|!important|'|\\|\u{e9}|1px|/|url(|url(a)|var(--v\
      |--v:|font:|background:|content:|src:|unicode-range:U+|image-set(";
    let (pieces, document) = (pieces.split('|').collect::<Vec<_>>(), Document::of_text("<p>a"));
    let (tree, mut images) = (Tree::new(&document), 0);
    for mut dice in Dice::for_cases(5000) {
      let text = format!("p{{background:{}", dice.text(&pieces, 14));
      let sheets = [DEFAULTS.clone(), Arc::new(Styles::of(&Syntax::of_sheet(&text), Base::root()))];
      let needs = Needs::of(&tree, tree.nodes().unwrap(), &sheets, &[]);
      needs.faces_among(&sheets[1].faces.iter().collect::<Vec<_>>());
      assert!(needs.images.len() <= 64 * text.matches("url(").chain(text.matches("image-set(")).count(), "{text}");
      images += needs.images.len();
    }
    assert!(images > 100);
  }
}
