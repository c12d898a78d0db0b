//! Sheets as the `firstPaint` of `optimize` needs them: with their URLs made for a page, and ready to be sifted.

use std::sync::Arc;

use super::{Graph, Referrer};
use crate::{
  asset::wire,
  css::{self, Rules, Sieve},
  source::{Charset, File, Result},
};

pub struct EarlySheet {
  /// Each for a `style` element of its own.
  parts: Vec<(String, Rules)>,
  /// Over the wire.
  pub size: u64,
}

impl EarlySheet {
  /// The texts of the `style` elements for a page that has what `sieve` says.
  pub fn sifted(&self, sieve: &Sieve) -> impl Iterator<Item = String> {
    let texts = self.parts.iter().map(|(text, rules)| css::embeddable(&rules.sift_closely(sieve).apply(text)));
    texts.filter(|text| !text.is_empty())
  }
}

impl Graph<'_> {
  /// `files` are those behind one link. None if their rules cannot stand in a page.
  pub fn early_sheet(
    &self,
    files: &[Arc<File>],
    referrer: Referrer,
    charset: Charset,
  ) -> Result<Option<Arc<EarlySheet>>> {
    let key = ((files.to_vec(), referrer.folder.to_owned(), charset), referrer.is_rooted);
    self.memos.derived.early_sheets.get(&key, || {
      let sheets = files.iter().map(|file| self.sheet(file, charset.encoding)).collect::<Result<Vec<_>>>()?;
      let sheets: Vec<_> = sheets.iter().map(|sheet| &**sheet).collect();
      if !self.can_move(&self.company_of(&sheets, charset.encoding), referrer.folder) {
        return Ok(None);
      }
      let texts = self
        .flatten(&sheets, Referrer { has_moved: true, ..referrer }, charset)?
        .into_iter()
        .map(|(code, _)| code.text);
      let parts: Option<Vec<_>> = texts.map(|text| Rules::of(&text).map(|rules| (text, rules))).collect();
      let size_of = |parts: &[(String, Rules)]| parts.iter().map(|(text, _)| wire::size_of("", text.as_bytes())).sum();
      Ok(parts.map(|parts| Arc::new(EarlySheet { size: size_of(&parts), parts })))
    })
  }
}
