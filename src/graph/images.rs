//! Makes images smaller: without loss for `images`, and down to a floor of quality for the `photos` of `optimize`.

use std::sync::Arc;

use super::{Graph, Published, optimize::Part, outputs::Naming};
use crate::{
  asset::{
    image::{self, Format, is_picture},
    media_type,
  },
  inline::minify_svg_file,
  source::{Base, Diagnostic, File, Result, paths, url},
};

/// Less is not worth a new URL. Cursors and their like, which may need their format, are this small.
const LEAST_SAVING: usize = 1000;

pub(super) fn unreadable(file: &File) -> Diagnostic {
  Diagnostic::new("unreadable", "this file is damaged, so it is copied as it is").in_file(&file.name())
}

impl Graph<'_> {
  /// Whether an output of the file has other bytes than the file.
  pub fn shrinks(&self, file: &File) -> bool {
    self.settings.shrinks_images()
      && is_picture(&file.path)
      && !self.pins.of(file).keeps_bytes()
      && !self.settings.optimize.spares(&file.path)
  }

  /// None if the picture is better left as it is.
  fn photo(&self, file: &File, bytes: &[u8], format: Format) -> Option<Vec<u8>> {
    let photos = self.settings.optimize.photos.as_ref().filter(|_| image::is_image(&file.path))?;
    let floor = photos.quality.unwrap_or(image::DEFAULT_FLOOR);
    let encoded = self.settings.cache.get(
      || format!("photo {format:?} {floor}"),
      bytes,
      || image::encode(bytes, format, floor).map(Option::unwrap_or_default).ok(),
    );
    if encoded.is_none() {
      self.warn(unreadable(file));
    }
    encoded.filter(|encoded| !encoded.is_empty())
  }

  /// The smallest of the image's forms, and whether that is WebP.
  fn smallest(&self, file: &File, bytes: &[u8], may_be_webp: bool) -> (Vec<u8>, bool) {
    let is_free = may_be_webp && self.pins.of(file).may_be_replaced() && !self.settings.targets_lack_webp();
    let webp = (is_free && bytes.len() > LEAST_SAVING).then(|| self.photo(file, bytes, Format::Webp)).flatten();
    let Some(webp) = webp.filter(|webp| webp.len() + LEAST_SAVING <= bytes.len()) else {
      return (self.shrunk(file, bytes), false);
    };
    // A drawing that WebP barely shrinks may do better as the PNG that it is.
    let is_close = webp.len() * 3 > bytes.len() * 2 && media_type::by_content(bytes) == Some("image/png");
    let rival = is_close.then(|| self.without_loss(file, bytes)).filter(|png| png.len() < webp.len() + LEAST_SAVING);
    let (smallest, is_webp) = rival.map_or((webp, true), |png| (png, false));
    self.note_photo(file, bytes, &smallest);
    (smallest, is_webp)
  }

  /// In its own format.
  pub(super) fn shrunk(&self, file: &File, bytes: &[u8]) -> Vec<u8> {
    let smaller = self.photo(file, bytes, Format::Own).unwrap_or_else(|| self.without_loss(file, bytes));
    self.note_photo(file, bytes, &smaller);
    smaller
  }

  fn without_loss(&self, file: &File, bytes: &[u8]) -> Vec<u8> {
    if !image::is_image(&file.path) {
      return minify_svg_file(bytes).unwrap_or_else(|| bytes.to_vec());
    }
    self.settings.cache.get(|| "image".to_owned(), bytes, || Some(image::optimise(bytes.to_vec()))).unwrap_or_default()
  }

  fn note_photo(&self, file: &File, before: &[u8], after: &[u8]) {
    if self.settings.optimize.photos.is_some() && after.len() < before.len() && image::is_image(&file.path) {
      self.gains.note(Part::Photos, &file.path, before.len() as u64, after.len() as u64);
    }
  }

  pub(super) fn publish_image(&self, file: &Arc<File>, naming: Naming) -> Result<Arc<Published>> {
    let may_be_webp = self.settings.optimize.photos.is_some() && self.pins.of(file).may_be_replaced();
    if naming == Naming::Plain && !may_be_webp {
      return Ok(self.outputs.publish_image_later(file));
    }
    let place = may_be_webp.then(|| self.place_for_webp(file)).flatten();
    let (bytes, is_webp) = self.smallest(file, &file.read_bytes()?, place.is_some());
    self.outputs.publish_image(file, place.as_deref().filter(|_| is_webp).unwrap_or(file.place()), naming, &bytes)
  }

  /// `a.jpg` becomes `a.webp`, or `a.jpg.webp` if another file has a claim on that name.
  fn place_for_webp(&self, file: &File) -> Option<String> {
    let (stem, own) = file.path.rsplit_once('.')?;
    let is_taken = |extension: &str| {
      let link = self.resolver.resolve(&Base::root(), &url::encode_path(&format!("{stem}.{extension}")));
      link.is_some_and(|link| link.file().is_some_and(|other| other.path != file.path))
    };
    let has_rival = ["webp", "jpg", "jpeg", "png"].into_iter().any(is_taken);
    let ending =
      if has_rival || !["jpg", "jpeg", "png"].contains(&own) { format!("{own}.webp") } else { "webp".to_owned() };
    (!is_taken(&ending)).then(|| format!("{}.{ending}", paths::clamped(stem)))
  }

  /// Publishes a file under its own name. One that every page has a smaller twin of is not worth the work again.
  pub fn copy_file(&self, file: &Arc<File>) -> Result<()> {
    if self.shrinks(file) && !(self.pins.of(file).may_be_replaced() && self.gains.after(Part::Photos, file).is_some()) {
      return self.outputs.write(file.place(), &self.shrunk(file, &file.read_bytes()?), std::slice::from_ref(file));
    }
    self.outputs.copy(file.place(), file)
  }

  /// The bytes to embed, and their media type.
  pub(super) fn embeddable(&self, file: &File, bytes: Vec<u8>) -> (Vec<u8>, &'static str) {
    let kind = media_type::of(&file.path, &bytes);
    let (bytes, is_webp) = if self.shrinks(file) { self.smallest(file, &bytes, true) } else { (bytes, false) };
    (bytes, if is_webp { "image/webp" } else { kind })
  }
}
