//! The slow work of `optimize`, done before the pages. One page may have all the photos, and a page has one thread.

use std::{cmp::Reverse, sync::Arc};

use super::{Graph, fonts::is_font};
use crate::{
  asset::image,
  inline::{Embedding, is_marked_url},
  pins::{How, Kind, Text, Usage},
  source::{File, Link},
};

impl Graph<'_> {
  /// The photos and fonts that the pages are going to ask for, the largest first. `texts` come with how pages use them.
  pub fn media_ahead(&self, texts: &[(Option<Usage>, Arc<Text>)]) -> Vec<Arc<File>> {
    let optimize = &self.settings.optimize;
    if (optimize.photos.is_none() && optimize.fonts.is_none()) || self.settings.inline == Embedding::All {
      return Vec::new();
    }
    let mut files = Vec::new();
    for (usage, text) in texts {
      if let Some(Usage::Sheet(encoding)) = usage {
        // What only a rule that has gone names is not asked for.
        let Ok(sheet) = self.sheet(&text.file, encoding) else { continue };
        let plain =
          sheet.outline.references.iter().filter(|one| one.custom_property.is_none() && !is_marked_url(&one.url));
        let links: Vec<_> = plain.filter_map(|reference| self.resolver.resolve(&sheet.base, &reference.url)).collect();
        files.extend(links.iter().filter_map(Link::file).filter(|file| image::is_image(&file.path)).cloned());
        let choices = sheet.outline.font_rules.iter().filter_map(|rule| self.choice(&sheet, rule));
        files.extend(choices.filter(|choice| matches!(self.study_for(choice), Ok(Some(_)))).map(|choice| choice.file));
      } else if text.kind == Kind::Page {
        let shown =
          text.clues.loads.iter().filter(|load| matches!(load.how, How::Media | How::Asset) && !load.is_marked);
        files.extend(shown.map(|load| &load.file).filter(|file| image::is_image(&file.path)).cloned());
      }
    }
    files.retain(|file| !self.settings.inline.takes(file) && (is_font(file) || self.shrinks(file)));
    files.sort_unstable_by(|a, b| (Reverse(a.size), &a.path).cmp(&(Reverse(b.size), &b.path)));
    files.dedup();
    files
  }

  /// Any error is met again by the page that it concerns.
  pub fn encode_ahead(&self, file: &Arc<File>) {
    _ = if is_font(file) { self.publish_cut(file).map(drop) } else { self.publish_file(file).map(drop) };
  }
}
