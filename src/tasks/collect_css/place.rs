//! Names the merged sheets, and puts their tags into the page.

use std::path::PathBuf;

use serde::Serialize;

use super::{
  merge::Merged,
  select::{Item, value_of},
  settings::{Folders, MergeSettings},
};
use crate::{
  asset::integrity::Algorithm,
  caller::{Caller, Question},
  css,
  html::start_tag,
  source::{Edits, Escape, Result, paths},
  tasks::respell::{Valueless, respell_tag, spell_attribute},
};

/// The path that a sheet wants. The answer is the one that it gets, since another page may have been there first.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SheetClaim {
  file: PathBuf,
  /// Of its text, as an `integrity` attribute has it for SHA-256.
  digest: String,
}

impl Question for SheetClaim {
  const KIND: &'static str = "sheetClaim";
  type Answer = PathBuf;
}

pub struct Placer<'p> {
  pub settings: &'p MergeSettings,
  pub folders: &'p Folders,
  pub is_legacy_page: bool,
  /// Whom to ask for each file. None if the page has its folder to itself.
  pub claims: Option<&'p Caller>,
}

#[derive(Default)]
pub struct Placed {
  pub edits: Edits,
  pub sheets: Vec<(PathBuf, String)>,
  /// The files of the links that stay, because their groups came to nothing.
  pub kept: Vec<PathBuf>,
}

impl Placer<'_> {
  /// What each group is merged into takes the place of its first element, and the others go.
  pub async fn place(&self, groups: &[Vec<Item<'_>>], merged: Vec<Vec<Merged<'_>>>) -> Result<Placed> {
    let is_numbered = merged.len() > 1 || merged.iter().any(|sheets| sheets.len() > 1);
    let (mut placed, mut count) = (Placed::default(), 0);
    for (group, sheets) in groups.iter().zip(merged) {
      let Some((first, others)) = group.split_first() else { continue };
      let mut tags = String::new();
      for sheet in sheets {
        count += 1;
        if self.settings.include {
          tags += &self.style(first, &sheet);
          continue;
        }
        let media = sheet.media;
        let text = self.declared(sheet);
        let file = self.claim(is_numbered.then_some(count), &text).await?;
        let href = paths::seen_from(&self.folders.page, &file);
        let link = if first.file.is_some() && tags.is_empty() { reused_link } else { new_link };
        tags += &link(first, media, &href);
        placed.sheets.push((file, text));
      }
      if tags.is_empty() {
        count += 1;
        placed.kept.extend(first.file.clone());
      } else {
        placed.edits.replace(first.outer, &tags);
      }
      others.iter().for_each(|item| placed.edits.remove(item.outer));
    }
    Ok(placed)
  }

  async fn claim(&self, number: Option<usize>, text: &str) -> Result<PathBuf> {
    let number = number.map(|number| number.to_string()).unwrap_or_default();
    let file = paths::resolve(&self.folders.page, format!("{}{number}.css", self.settings.css_file));
    match self.claims {
      Some(caller) => caller.ask(SheetClaim { file, digest: Algorithm::Sha256.digest(text.as_bytes()) }).await,
      None => Ok(file),
    }
  }

  /// A sheet that declares no encoding is read in that of its page.
  fn declared(&self, Merged { text, has_own_encoding, .. }: Merged) -> String {
    let needs_charset = (has_own_encoding || self.is_legacy_page) && !text.is_ascii();
    if needs_charset { format!("@charset \"UTF-8\";\n{text}") } else { text }
  }

  fn style(&self, first: &Item, sheet: &Merged) -> String {
    // A legacy page stores what its encoding lacks as entities, and a `style` element does not decode those.
    let ascii = self.is_legacy_page.then(|| Escape::Css.in_ascii(&sheet.text));
    let css = css::embeddable(ascii.as_ref().unwrap_or(&sheet.text));
    format!("{}\n{css}</style>", start_tag("style", inherited(first, sheet.media)))
  }
}

/// What a new tag takes over, so that its rules apply where they did.
fn inherited(first: &Item, media: &str) -> Vec<String> {
  let attributes = [("media", media), ("nonce", &value_of(first.tag, "nonce"))];
  attributes.iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| spell_attribute(name, value)).collect()
}

fn new_link(first: &Item, media: &str, href: &str) -> String {
  let own = [("rel", "stylesheet"), ("type", "text/css"), ("href", href)];
  start_tag("link", own.iter().map(|(name, value)| spell_attribute(name, value)).chain(inherited(first, media)))
}

fn reused_link(first: &Item, media: &str, href: &str) -> String {
  // The browser would refuse the merged sheet for not having the old hash.
  let mut changes = vec![("href", Some(href)), ("integrity", None)];
  if first.media != media {
    changes.push(("media", Some(media).filter(|media| !media.is_empty())));
  }
  respell_tag(first.tag, &changes, Valueless::Bare)
}
