//! The `fonts` of `optimize`: each font is cut down once, to what the site is seen to use of it.

use std::sync::{Arc, OnceLock};

use super::{Graph, Published, images::unreadable, optimize::Part};
use crate::{
  asset::{font::Font, hash, wire},
  pins::{Demand, Kind, Repertoire, Text},
  source::{File, Result, paths},
};

/// A second face costs a rule in the sheet, and a second download on a page that needs the whole font after all.
const LEAST_SAVING: (u64, f64) = (1500, 0.15);

/// Whether the whole font stays within reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fallback {
  Behind,
  Absent,
}

/// A font, and what the site asks of it.
pub struct Study {
  pub(super) font: Font,
  pub(super) demand: Demand,
  hash: String,
  /// Over the wire.
  size: u64,
  cut: OnceLock<Option<Vec<u8>>>,
}

impl Graph<'_> {
  /// None if the font is to stay whole.
  pub(super) fn study(&self, file: &Arc<File>, fallback: Fallback) -> Result<Option<Arc<Study>>> {
    let (optimize, pin) = (&self.settings.optimize, self.pins.of(file));
    let is_free = if fallback == Fallback::Behind { pin.may_be_replaced() } else { !pin.keeps_bytes() };
    let wanted = optimize.fonts.as_ref().zip(self.pins.lexicon.as_ref());
    let Some((settings, lexicon)) = wanted.filter(|_| is_free && !optimize.spares(&file.path)) else { return Ok(None) };
    self.memos.derived.fonts.get(&(file.clone(), fallback), || {
      let bytes = self.read_bytes(file)?;
      let Some(font) = Font::read(&bytes).map_err(|_| self.warn(unreadable(file))).ok().flatten() else {
        return Ok(None);
      };
      let (has_fallback, goes_by_names) = (fallback == Fallback::Behind, !font.icon_names().is_empty());
      if (goes_by_names || !has_fallback) && !lexicon.is_complete() {
        return Ok(None);
      }
      let repertoire = Repertoire { characters: font.characters(), icon_names: font.icon_names() };
      let may_omit = |text: &Text| has_fallback && (!goes_by_names || self.can_take_own_face(text));
      let mut demand = lexicon.demand(repertoire, has_fallback, may_omit);
      settings.keep.iter().for_each(|text| demand.add(text, repertoire));
      let (hash, size) = (hash::of_bytes(&bytes), wire::size_of(&file.path, &bytes));
      Ok(Some(Arc::new(Study { font, demand, hash, size, cut: OnceLock::new() })))
    })
  }

  /// Whether it is a page into which a `style` element can go, to put the whole font back in front.
  fn can_take_own_face(&self, text: &Text) -> bool {
    let is_whole = text.clues.vocabulary.as_ref().is_some_and(|own| !own.is_partial);
    text.kind == Kind::Page
      && is_whole
      && !self.pins.of(&text.file).keeps_bytes()
      && self.pins.forbids_embedding("style").is_none()
  }

  /// As WOFF2. None if the font cannot be cut, or too little would be saved.
  pub(super) fn cut<'s>(&self, file: &File, study: &'s Study) -> Option<&'s [u8]> {
    let Demand { characters, icon_names, .. } = &study.demand;
    let make = || {
      let recipe = || format!("font {} {characters:?} {icon_names:?}", study.size);
      let work = || Some(study.font.cut(characters, icon_names).unwrap_or_default());
      let cut = self.settings.cache.get(recipe, study.hash.as_bytes(), work).filter(|cut| !cut.is_empty())?;
      let saving = study.size.saturating_sub(cut.len() as u64);
      (saving >= LEAST_SAVING.0 && saving as f64 >= study.size as f64 * LEAST_SAVING.1).then_some(cut)
    };
    let cut = study.cut.get_or_init(make).as_deref();
    cut.inspect(|cut| self.gains.note(Part::Fonts, &file.path, study.size, cut.len() as u64))
  }

  /// The cut font that stands in front of `file`, if there is one.
  pub(super) fn publish_cut(&self, file: &Arc<File>) -> Result<Option<Arc<Published>>> {
    let Some(study) = self.study(file, Fallback::Behind)? else { return Ok(None) };
    let Some(cut) = self.cut(file, &study) else { return Ok(None) };
    // The extension stays in the name of all but a WOFF2 file, since fonts come in several formats under one stem.
    let stem = file.place().strip_suffix(".woff2").unwrap_or(file.place());
    self.outputs.publish_derived(file, &format!("{stem}.cut.woff2"), cut).map(Some)
  }
}

pub(super) fn is_font(file: &File) -> bool {
  matches!(&*paths::extension(&file.path), "woff2" | "woff" | "ttf" | "otf")
}
