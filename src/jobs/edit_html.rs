//! Changes to the elements of a page: the entries of `editHtml`, and the slots that pages are composed by.

use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  html::Document,
  source::Result,
  tasks::edit_html::{EditEntry, Edited, Filling, edit_html, fill_slots},
};

jobs! {
  "editHtml" => plain(edit);
  "fillSlots" => plain(fill);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Editing {
  entries: Vec<EditEntry>,
  /// For messages. It may be empty.
  filename: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct EditReport {
  /// Otherwise the text is empty, since the caller has the page.
  is_changed: bool,
  /// The values that each `read` entry has found.
  readings: Vec<Vec<String>>,
}

fn edit(Editing { entries, filename }: Editing, input: Input) -> Result<WithText<EditReport>> {
  let page = input.text().map_err(|error| error.in_file(&filename))?;
  let Edited { html, readings } = edit_html(page, &entries, &filename)?;
  let rest = EditReport { is_changed: html.is_some(), readings };
  Ok(WithText { text: html.unwrap_or_default(), rest })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Slots {
  fillings: Vec<Filling>,
}

fn fill(Slots { fillings }: Slots, input: Input) -> Result<WithText<Nothing>> {
  Ok(WithText { text: fill_slots(&Document::scan(input.text()?), fillings)?, rest: Nothing {} })
}
