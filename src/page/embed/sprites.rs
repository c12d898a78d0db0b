//! `use` of an SVG file. What the page takes from it is copied into one hidden `svg`.

use std::{
  collections::{BTreeMap, BTreeSet},
  sync::Arc,
};

use encoding_rs::UTF_8;

use crate::{
  asset::hash,
  html::{self, Document},
  inline::Sprite,
  page::{Use, plan::Plan},
  source::{Charset, File, Link, Result, url},
};

/// Each sprite, and the ids that the page uses.
pub type Sprites = BTreeMap<Arc<File>, (Sprite, BTreeSet<String>)>;

/// Keeps a sprite's ids and classes apart from the page's, and from those of other sprites.
fn prefix_of(file: &File) -> String {
  format!("s{}-", &hash::of_bytes(file.path.as_bytes())[..5])
}

impl Plan<'_> {
  pub(super) fn embed_sprite(
    &mut self,
    used: &Use,
    link: &Link,
    file: &Arc<File>,
    sprites: &mut Sprites,
  ) -> Result<()> {
    if !self.is_asked_for(used) {
      return Ok(());
    }
    if !sprites.contains_key(file) {
      let document = Document::scan(self.graph.read(file, |bytes| Charset::decode(bytes, None, UTF_8))?)?;
      self.absorb(file, document.text().len())?;
      sprites.insert(file.clone(), (Sprite::new(document), BTreeSet::new()));
    }
    let id = url::decode_path(url::split(&link.url).fragment.trim_start_matches('#'));
    match sprites.get_mut(file).filter(|(sprite, _)| sprite.has(&id)) {
      Some((sprite, _)) if sprite.selector_names().is_none() => {
        self.refuse(used, "its rules would apply to the page too")
      }
      Some((_, ids)) => {
        ids.insert(id.to_string());
        self.embed_url(used, file, &format!("#{}{id}", prefix_of(file)))?;
      }
      None => self.refuse(used, "the file has no element with that id"),
    }
    Ok(())
  }

  pub(super) fn place_sprites(&mut self, sprites: Sprites) {
    let used = sprites.iter().filter(|(_, (_, ids))| !ids.is_empty());
    let definitions: String = used.map(|(file, (sprite, ids))| sprite.extract(ids, &prefix_of(file))).collect();
    if definitions.is_empty() {
      return;
    }
    // With `display: none`, gradients and filters would not be drawn.
    let opener = r#"<svg xmlns="http://www.w3.org/2000/svg" width="0" height="0" aria-hidden="true" style="position:absolute"><defs>"#;
    let definitions = html::with_character_references(&definitions, |letter| self.charset.holds(letter));
    self.edits.insert(self.document.end_of_body(), &format!("{opener}{definitions}</defs></svg>"));
  }
}
