//! The `unusedCss` of `optimize`: sheets without the rules that nothing in the site can match.

use std::sync::Arc;

use super::{Graph, Sheet, optimize::Part};
use crate::{
  asset::wire,
  css::{Rules, Sieve, Want},
  source::{Code, File},
};

impl Graph<'_> {
  /// False until the pins are known.
  pub(super) fn trims(&self, file: &File) -> bool {
    let (optimize, pin) = (&self.settings.optimize, || self.pins.at(&file.path));
    optimize.unused_css.is_some()
      && self.pins.lexicon.is_some()
      && pin().usage.is_some()
      && pin().rules.is_none()
      && !pin().keeps_bytes()
      && !(pin().is_versioned && self.has_outputs)
      && !optimize.spares(&file.path)
  }

  /// None if every rule stays.
  pub fn trimmed(&self, code: &Code) -> Option<Code> {
    let (settings, lexicon) = self.settings.optimize.unused_css.as_ref().zip(self.pins.lexicon.as_ref())?;
    // Any element and any attribute may come from a script or a server.
    let has = |want: &Want| want.name().is_none_or(|name| lexicon.may_spell(name) || settings.keeps(name));
    let keeps_animation =
      |name: &str, is_named_here: bool| !is_named_here || lexicon.has_other_user(name) || settings.keeps(name);
    let edits = Rules::of(&code.text)?.sift(&Sieve { has: &has, keeps_animation: &keeps_animation });
    (!edits.is_empty()).then(|| code.edited(edits))
  }

  pub(super) fn trimmed_sheet(&self, file: &Arc<File>, whole: Arc<Sheet>) -> Arc<Sheet> {
    // Front matter makes it a template.
    let Some(code) = self.trimmed(&whole.code).filter(|_| !whole.source.text.starts_with("---")) else { return whole };
    let [before, after] = [&whole.code, &code].map(|code| wire::size_of("", code.text.as_bytes()));
    self.gains.note(Part::UnusedCss, &file.path, before, after);
    Arc::new(Sheet::of_file(file, whole.source.clone(), code))
  }
}
