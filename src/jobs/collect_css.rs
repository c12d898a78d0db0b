//! `collectCSS` and `collectCssInFile`, and their plans for gulp and Grunt.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Input, WithText, text::Storage};
use crate::{
  caller::Caller,
  source::{Result, Units, disk},
  tasks::{
    collect_css::{self, MergeSettings, MissingSheet, Naming, Page, Plan, SheetClaim, SheetSources, SheetUrls},
    respell::DoubtfulSheet,
  },
};

jobs! {
  "collectCss" => asking(collect, DoubtfulSheet, SheetUrls);
  "planCss" => asking(plan, DoubtfulSheet, SheetUrls, SheetClaim);
  "removeSheets" => plain(remove);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Collecting {
  settings: MergeSettings,
  /// Where to read the page and where to write it. Without them it is the input, and only its sheets are written.
  files: Option<(PathBuf, PathBuf)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Collected {
  sources: SheetSources,
  warnings: Vec<MissingSheet>,
}

fn page_of(input: Input, settings: &MergeSettings) -> Result<Page> {
  match input {
    Input::Text(text) => Page::of_text(text),
    other => Page::of_bytes(other.bytes(), settings.encoding.as_deref()),
  }
}

/// Reads from the folder of the call, but fails under the name that the caller gave.
fn read(source: &Path, settings: &MergeSettings) -> Result<Input> {
  let bytes = disk::read(&settings.working_dir.join(source));
  bytes.map(Input::Bytes).map_err(|error| disk::read(source).err().unwrap_or(error))
}

async fn collect(options: Collecting, input: Input, caller: Caller) -> Result<WithText<Collected>> {
  let Collecting { settings, files } = options;
  let input = files.as_ref().map_or(Ok(input), |(source, _)| read(source, &settings))?;
  let page = page_of(input, &settings)?;
  let Plan { html, sheets, sources, warnings } = collect_css::plan(&page, &settings, Naming::Settings, &caller).await?;
  sheets.iter().try_for_each(|(file, text)| disk::write(file, text.as_bytes()))?;
  if let Some((_, destination)) = files {
    disk::write(&destination, &page.encode(&html))?;
  }
  Ok(WithText { text: html, rest: Collected { sources, warnings } })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct PlannedCollection {
  /// The text is the sheets, one after the other, and then the page. Here is the path of each, and its length in
  /// UTF-16 units.
  sheets: Vec<(PathBuf, usize)>,
  /// That of the page. Null for plain UTF-8.
  storage: Option<Storage>,
  sources: SheetSources,
  warnings: Vec<MissingSheet>,
}

async fn plan(settings: MergeSettings, input: Input, caller: Caller) -> Result<WithText<PlannedCollection>> {
  let page = page_of(input, &settings)?;
  let Plan { html, sheets, sources, warnings } = collect_css::plan(&page, &settings, Naming::Claims, &caller).await?;
  let text = sheets.iter().map(|(_, text)| text.as_str()).chain([html.as_str()]).collect();
  let sheets = sheets.into_iter().map(|(file, text)| (file, Units::new(&text).of(text.len()))).collect();
  let storage = page.charset.map(Storage::from);
  Ok(WithText { text, rest: PlannedCollection { sheets, storage, sources, warnings } })
}

fn remove(sources: SheetSources, _: Input) -> Result<()> {
  sources.remove()
}
