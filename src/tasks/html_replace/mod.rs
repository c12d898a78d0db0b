//! `htmlReplace`: fills each `<!-- build:NAME -->` block with the items of its task.

mod layout;
mod resolve;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::{layout::Layout, resolve::PathFolders};
use crate::{
  caller::{Caller, Question},
  markers::{NamedValues, TextBlock, html_replace, words},
  source::{Result, Source},
};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct HtmlReplaceSettings {
  /// What messages call the page.
  pub filename: String,
  tasks: NamedValues,
  keep_unassigned: bool,
  keep_block_tags: bool,
  resolve_paths: Option<PathFolders>,
}

/// Asks for the items of the tasks that have a template, which is one for Node's `util.format`.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct FormatTasks {
  names: Vec<String>,
}

impl Question for FormatTasks {
  const KIND: &'static str = "formatTasks";
  type Answer = Vec<Vec<String>>;
}

pub async fn replace(page: &Source, settings: &HtmlReplaceSettings, caller: &Caller) -> Result<String> {
  let text = page.text.as_str();
  let blocks = html_replace::blocks(text).map_err(|error| error.locate(page))?;
  let items = items_by_name(&blocks, settings, caller).await?;
  let mut layout = Layout::of(text);
  for block in &blocks {
    let mut lines: Vec<_> = items.get(block.header).into_iter().flatten().map(String::as_str).collect();
    if lines.is_empty() && settings.keep_unassigned {
      lines.push(words::trim(&text[block.body()]));
    }
    if settings.keep_block_tags {
      lines.insert(0, &text[block.open]);
      lines.push(&text[block.close]);
    }
    layout.replace(block.span(), &lines);
  }
  Ok(layout.finish())
}

/// Only for the tasks that the page uses, since a wrong one is an error no sooner.
async fn items_by_name<'t>(
  blocks: &[TextBlock<&'t str>],
  settings: &HtmlReplaceSettings,
  caller: &Caller,
) -> Result<BTreeMap<&'t str, Vec<String>>> {
  let item = |value: &String| {
    let resolved = settings.resolve_paths.as_ref().and_then(|folders| folders.seen_from_page(value));
    html_replace::item(resolved.as_ref().unwrap_or(value))
  };
  let (mut items, mut to_format, mut seen) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
  for name in blocks.iter().map(|block| block.header) {
    match settings.tasks.get(name).filter(|_| seen.insert(name)) {
      Some(Some(values)) => _ = items.insert(name, values.iter().map(item).collect()),
      Some(None) => to_format.push(name),
      None => {}
    }
  }
  if !to_format.is_empty() {
    let formatted = caller.ask(FormatTasks { names: to_format.iter().copied().map(String::from).collect() }).await?;
    items.extend(to_format.into_iter().zip(formatted));
  }
  Ok(items)
}
