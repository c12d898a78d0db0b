//! Makes one sheet fit to stand among others: its URLs updated, its imports inlined, and its blocks closed.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{
  flatten::flatten,
  scan::{Company, Scan},
  settings::UrlUpdate,
  urls,
};
use crate::{
  caller::{Caller, Question},
  css::Reference,
  source::{Result, Source, Span},
  tasks::respell::{references_in, respell_rules},
};

/// The URLs of one sheet, for `updateUrl`. Each is answered with a new one, or with null.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct SheetUrls {
  urls: Vec<String>,
  source_dir: PathBuf,
  dest_dir: PathBuf,
}

impl Question for SheetUrls {
  const KIND: &'static str = "sheetUrls";
  type Answer = Vec<Option<String>>;
}

/// A sheet, or the part of it from one remaining `@import` to the next.
pub struct Piece {
  pub text: String,
  pub company: Company,
  /// Its imports of files that do not exist: each URL as the sheet would write it, and the path that was tried.
  pub missing: Vec<(String, PathBuf)>,
}

/// A sheet on its way from its own folder to that of the merged rules.
pub struct Move<'m> {
  pub source: &'m Source,
  pub scan: &'m Scan,
  pub to: &'m Path,
}

impl Move<'_> {
  fn file(&self) -> &Path {
    Path::new(&self.source.name)
  }

  fn from(&self) -> &Path {
    self.file().parent().unwrap_or(self.to)
  }

  pub async fn pieces(&self, how: UrlUpdate, caller: &Caller) -> Result<Vec<Piece>> {
    let text = self.with_updated_urls(how, caller).await?;
    let Some(last_import) = self.scan.outline.imports.last() else {
      return Ok(vec![Piece { text: self.closed(text)?, company: self.scan.company, missing: Vec::new() }]);
    };
    // Imports stand before all rules, so new URLs have not moved them.
    let (imports, rest) = text.split_at(last_import.span.end());
    // Imported sheets are rebased whatever `how` says, since their URLs worked from where they were.
    let mut parts = self.flattened(imports.to_owned(), self.to)?;
    if let Some(last) = parts.last_mut() {
      last.push_str(&self.closed(rest.to_owned())?);
    }
    Ok(parts.into_iter().map(|part| self.piece(part)).collect())
  }

  async fn with_updated_urls(&self, how: UrlUpdate, caller: &Caller) -> Result<String> {
    let Some(update) = &self.scan.update else { return Ok(self.source.text.clone()) };
    update.soundness.require(self.source, caller).await?;
    let mut references = Vec::new();
    for declaration in update.rules.iter().flat_map(|rule| &rule.declarations) {
      references.extend(references_in(&self.scan.outline.references, declaration.value));
    }
    let answers = if how == UrlUpdate::Ask && !references.is_empty() {
      let urls = references.iter().map(|reference| reference.url.clone()).collect();
      caller.ask(SheetUrls { urls, source_dir: self.from().to_owned(), dest_dir: self.to.to_owned() }).await?
    } else {
      references.iter().map(|reference| Some(urls::rebase(&reference.url, self.from(), self.to))).collect()
    };
    let replacements = references.iter().zip(&answers).map(|(reference, url)| respelled(reference, url.as_deref()));
    respell_rules(&self.source.text, &update.rules, replacements.collect())
  }

  fn flattened(&self, text: String, folder: &Path) -> Result<Vec<String>> {
    Ok(flatten(vec![(self.file().to_owned(), text)], folder)?.parts)
  }

  fn closed(&self, text: String) -> Result<String> {
    Ok(if self.scan.breaks_off { self.flattened(text, self.from())?.concat() } else { text })
  }

  /// For a text that inlining has put together.
  fn piece(&self, text: String) -> Piece {
    let Scan { outline, company, .. } = Scan::new(&text, false);
    let local = outline.imports.iter().map(|import| &import.reference.url).filter(|url| urls::is_from_folder(url));
    let files = local.map(|url| (urls::rebase(url, self.to, self.from()), urls::file_at(self.to, url)));
    Piece { text, company, missing: files.filter(|(_, file)| !file.is_file()).collect() }
  }
}

/// In double quotes, whether or not there is a new `url`.
fn respelled(reference: &Reference, url: Option<&str>) -> (Span, String) {
  let escaped = url.unwrap_or(&reference.url).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\a ");
  let is_bare_string = reference.whole.start() == reference.span.start();
  (reference.whole, if is_bare_string { format!("\"{escaped}\"") } else { format!("url(\"{escaped}\")") })
}
