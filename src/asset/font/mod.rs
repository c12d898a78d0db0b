//! Cuts a font down to the characters in use. What is left draws exactly as the whole font does.

mod charmap;
mod check;
mod container;
mod glyf;
mod icons;
mod kern;
mod reach;
#[cfg(test)]
mod sample;
mod subset;
#[cfg(test)]
mod tests;
mod unforeseen;
mod widen;
mod woff2;
mod words;

use std::collections::BTreeSet;
use std::panic::{UnwindSafe, catch_unwind};

use skrifa::raw::TableProvider;
use skrifa::{FontRef, Tag};

use charmap::{Glyphs, glyphs_of, is_private};
use icons::Icons;

pub struct Font {
  sfnt: Vec<u8>,
  glyphs: Glyphs,
  characters: Vec<char>,
  icons: Icons,
}

#[derive(Debug)]
pub struct Damaged;

impl Font {
  /// TTF, OTF, WOFF or WOFF2, told by content. `Ok(None)` for a sound file of another kind (EOT, SVG, a collection).
  pub fn read(bytes: &[u8]) -> Result<Option<Font>, Damaged> {
    if container::is_of_another_kind(bytes) {
      return Ok(None);
    }
    without_panic(|| Font::from_sfnt(container::unpack(bytes)?)).map(Some).ok_or(Damaged)
  }

  fn from_sfnt(sfnt: Vec<u8>) -> Option<Font> {
    let font = FontRef::new(&sfnt).ok()?;
    let is_complete = font.table_directory().table_records().iter().all(|record| {
      record.length() == 0 || u64::from(record.offset()) + u64::from(record.length()) <= sfnt.len() as u64
    });
    if !is_complete || font.head().is_err() || font.maxp().is_err() || font.cmap().is_err() {
      return None;
    }
    let glyphs = glyphs_of(&font);
    let icons = Icons::find(&font, &glyphs).unwrap_or_default();
    Some(Font { characters: glyphs.keys().copied().collect(), sfnt, glyphs, icons })
  }

  /// Sorted: all that its cmap maps.
  pub fn characters(&self) -> &[char] {
    &self.characters
  }

  /// Sorted, in lower case: the words that an icon font draws as one picture each. Empty for a text font.
  pub fn icon_names(&self) -> &[String] {
    &self.icons.names
  }

  /// As WOFF2. `None` if it cannot be cut faithfully, or if nothing would be left.
  pub fn cut(&self, characters: &BTreeSet<char>, icon_names: &BTreeSet<String>) -> Option<Vec<u8>> {
    without_panic(|| {
      let whole = FontRef::new(&self.sfnt).ok().filter(subset::is_possible)?;
      let mut wanted = widen::widen(characters, &self.characters, self.is_for_text());
      wanted.extend(&self.icons.letters);
      let glyphs = wanted.iter().filter_map(|character| self.glyphs.get(character).copied()).collect();
      let has_icons = !self.icons.names.is_empty();
      let icon_gsub = if has_icons { Some(self.icons.keep(&whole, icon_names, &glyphs)?) } else { None };
      let own_gsub = whole.data_for_tag(Tag::new(b"GSUB")).map(|table| table.as_bytes());
      let glyphs = reach::reach(&whole, icon_gsub.as_deref().or(own_gsub), &self.glyphs, glyphs)?;
      let woff2 = woff2::pack(&subset::subset(&whole, &glyphs, icon_gsub)?)?;
      check::if_faithful(woff2, &whole, &wanted)
    })
  }

  /// An icon font may map letters too, but it has no use for two cases.
  fn is_for_text(&self) -> bool {
    let pictures = self.characters.iter().filter(|character| is_private(**character)).count();
    let has_icons = !self.icons.names.is_empty() || pictures * 2 > self.characters.len();
    !has_icons || matches!((self.glyphs.get(&'a'), self.glyphs.get(&'A')), (Some(lower), Some(upper)) if lower != upper)
  }
}

/// The crates that read and cut fonts panic on some damaged ones.
fn without_panic<T>(work: impl FnOnce() -> Option<T> + UnwindSafe) -> Option<T> {
  catch_unwind(work).ok().flatten()
}
