//! The parts of `optimize` that change a page's own markup.

mod first_paint;
mod gate;
mod lazy;
mod room;

use rustc_hash::FxHashSet;

use super::plan::Plan;
use crate::{
  css::{self, Sign},
  html::{self, Tag},
  source::{Result, paths},
};

/// All that a selector can find on these tags.
fn signs_of<'d>(tags: impl Iterator<Item = Tag<'d>>) -> FxHashSet<Sign> {
  let mut signs = FxHashSet::default();
  for tag in tags {
    signs.insert(Sign::tag(&tag.name()));
    signs.extend(tag.attributes().iter().map(|attribute| Sign::attribute(&tag.name_of(attribute))));
    signs.extend(tag.value("id").map(|id| Sign::id(&id)));
    signs.extend(tag.value("class").unwrap_or_default().split_ascii_whitespace().map(Sign::class));
  }
  signs
}

impl Plan<'_> {
  /// The site path of a page that is a file of its own, and whole.
  pub(super) fn own_path(&self) -> Option<String> {
    let own = self.page.base.owner.as_ref().filter(|_| self.host.is_none() && !self.document.is_fragment())?;
    Some(paths::from_root(&self.graph.resolver.source, own))
  }

  /// That of one whose markup is all there, and is ours to change.
  fn path_to_optimize(&self) -> Option<String> {
    let is_free = self.graph.has_outputs && !self.latitude.is_template && !self.latitude.keeps_body;
    self.own_path().filter(|path| is_free && !self.graph.settings.optimize.spares(path))
  }

  /// A page of all the icons of a font that goes by their names gets the whole font, which other pages are spared.
  pub(super) fn restore_whole_fonts(&mut self) -> Result<()> {
    let Some(own) = self.page.base.owner.as_ref().filter(|_| self.graph.has_outputs) else { return Ok(()) };
    let referrer = crate::graph::Referrer { has_moved: true, ..self.referrer(true) };
    let rules =
      self.sheets.iter().map(|sheet| self.graph.whole_faces(sheet, own, referrer)).collect::<Result<String>>()?;
    if rules.is_empty() {
      return Ok(());
    }
    let is_sheet = |tag: &Tag| {
      (tag.is("style") || (tag.is("link") && tag.has_rel("stylesheet"))) && !self.page.is_removed(tag.span())
    };
    let last =
      self.document.tags().filter(|tag| is_sheet(tag) && !tag.token().is_dormant && !tag.token().is_foreign).last();
    if let Some(last) = last {
      let rules = css::embeddable(&rules);
      self.policy.allow_inline("style", &rules);
      let opener = html::start_tag("style", last.attribute("nonce").map(|nonce| &self.document.text()[nonce.span()]));
      self.edits.insert(last.outer_span().end(), &format!("{opener}{rules}</style>"));
    }
    Ok(())
  }
}
