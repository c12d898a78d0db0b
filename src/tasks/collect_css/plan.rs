//! Works out the new page and its sheets, and writes nothing.

use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use super::{
  encoding::Page,
  merge::{Section, merge},
  pieces::Move,
  place::{Placed, Placer},
  scan::Scan,
  select::{Selection, select, value_of},
  settings::{Folders, MergeSettings, UrlUpdate},
  sources::SheetSources,
};
use crate::{
  caller::Caller,
  html::{Document, Tag},
  source::{Expansion, Result},
  tasks::respell::{Valueless, respell_tag},
};

pub struct Plan {
  pub html: String,
  /// Each with its absolute path.
  pub sheets: Vec<(PathBuf, String)>,
  pub sources: SheetSources,
  pub warnings: Vec<MissingSheet>,
}

/// A link or an `@import` whose file does not exist.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct MissingSheet {
  message: String,
  #[serde(rename = "ref")]
  url: String,
  file: PathBuf,
  /// The start tag of the `link` or `style`.
  tag: String,
}

/// Who settles the paths of the merged sheets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
  Settings,
  /// The caller, who has other pages in the same folders.
  Claims,
}

impl MissingSheet {
  fn new(tag: Tag, url: String, file: PathBuf) -> Self {
    Self { message: format!("'{url}' is not found"), url, file, tag: respell_tag(tag, &[], Valueless::Bare) }
  }
}

pub async fn plan(page: &Page, settings: &MergeSettings, naming: Naming, caller: &Caller) -> Result<Plan> {
  let (document, folders) = (Document::scan(page.source.clone()), Folders::of(settings));
  let Selection { groups, empty, mut kept, missing, contents } = select(&document, &folders.source, settings)?;
  let not_found = |(tag, file)| MissingSheet::new(tag, value_of(tag, "href").into_owned(), file);
  let mut warnings: Vec<_> = missing.into_iter().map(not_found).collect();

  let updates_urls = settings.update_url != UrlUpdate::Keep;
  let scans: Vec<_> = contents.par_iter().map(|content| Scan::new(&content.source.text, updates_urls)).collect();
  let (expansion, mut merged) = (Expansion::default(), Vec::new());
  for group in &groups {
    let mut sections = Vec::new();
    for item in group {
      let Some((content, scan)) = item.content.map(|index| (&contents[index], &scans[index])) else { continue };
      let sheet = Move { source: &content.source, scan, to: &folders.rules };
      for mut piece in sheet.pieces(settings.update_url, caller).await? {
        expansion.grow(piece.text.len())?;
        warnings.extend(piece.missing.drain(..).map(|(url, file)| MissingSheet::new(item.tag, url, file)));
        let has_own_encoding = content.has_own_encoding;
        sections.push(Section { piece, label: &item.label, media: &item.media, has_own_encoding });
      }
    }
    merged.push(merge(&sections, settings.minify)?);
  }
  if !settings.warn_not_found {
    warnings.clear();
  }

  let claims = (naming == Naming::Claims).then_some(caller);
  let placer = Placer { settings, folders: &folders, is_legacy_page: page.is_legacy(), claims };
  let Placed { mut edits, sheets, kept: unmerged } = placer.place(&groups, merged).await?;
  empty.iter().for_each(|item| edits.remove(item.outer));
  kept.extend(unmerged.into_iter().chain(sheets.iter().map(|(file, _)| file.clone())));
  let merged_files = groups.into_iter().flatten().chain(empty).filter_map(|item| item.file).collect();
  let sources = SheetSources { merged: merged_files, needed: kept };
  Ok(Plan { html: edits.apply(document.text()), sheets, sources, warnings })
}
