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

/// Each sprite, and the ids that the page uses, by the tag that uses each.
pub type Sprites = BTreeMap<Arc<File>, (Sprite, BTreeMap<usize, String>)>;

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
      let document = Document::scan(self.graph.read(file, |bytes| Charset::decode(bytes, None, UTF_8))?);
      self.absorb(file, document.text().len())?;
      sprites.insert(file.clone(), (Sprite::new(document), BTreeMap::new()));
    }
    let id = url::decode_path(url::split(&link.url).fragment.trim_start_matches('#'));
    match sprites.get_mut(file).filter(|(sprite, _)| sprite.has(&id)) {
      Some((sprite, _)) if sprite.selector_names().is_none() => {
        self.refuse(used, "its rules would apply to the page too")
      }
      Some((sprite, _)) if self.spoils_template(sprite.text()) => {
        self.refuse(used, "the server would take some of it for its own tags")
      }
      Some((_, ids)) => {
        ids.insert(used.reference.tag, id.to_string());
        self.embed_url(used, file, &format!("#{}{id}", prefix_of(file)))?;
      }
      None => self.refuse(used, "the file has no element with that id"),
    }
    Ok(())
  }

  pub(super) fn place_sprites(&mut self, sprites: Sprites) {
    if sprites.is_empty() {
      return;
    }
    let (elements, end_of_body) = (html::elements(self.document), self.document.end_of_body());
    // An id counts only in its own tree, and a template's content is or may become a shadow tree.
    let place_for = |tag: usize| {
      let own = elements.binary_search_by_key(&tag, |element| element.tag).ok().map(|index| &elements[index]);
      let mut above = std::iter::successors(own, |element| element.parent.map(|parent| &elements[parent]));
      let drawing = above.find(|element| self.document.tag(element.tag).is("svg"));
      let is_apart = above.any(|element| self.document.tag(element.tag).is("template"));
      drawing.filter(|_| is_apart).map_or(end_of_body, |drawing| drawing.inner.end())
    };
    let mut wanted: BTreeMap<usize, BTreeMap<_, BTreeSet<String>>> = BTreeMap::new();
    for (file, (_, uses)) in &sprites {
      for (&tag, id) in uses {
        wanted.entry(place_for(tag)).or_default().entry(file).or_default().insert(id.clone());
      }
    }
    // With `display: none`, gradients and filters would not be drawn.
    let opener = r#"<svg xmlns="http://www.w3.org/2000/svg" width="0" height="0" aria-hidden="true" style="position:absolute"><defs>"#;
    for (at, files) in wanted {
      let definitions: String =
        files.iter().map(|(&file, ids)| sprites[file].0.extract(ids, &prefix_of(file))).collect();
      let definitions = html::with_character_references(&definitions, |letter| self.charset.holds(letter));
      self.edits.insert(at, &format!("{opener}{definitions}</defs></svg>"));
    }
  }
}
