//! `editHtml`: reads and edits a page by selector. Each entry sees the result of those before it.

mod attributes;
mod content;
mod entry;
mod open;
mod pieces;
mod plan;
mod query;
mod slots;

use std::sync::Arc;

pub use self::{
  entry::EditEntry,
  slots::{Filling, fill_slots},
};
use self::{entry::EditKind, plan::Plan};
use crate::{
  html::{Document, Node, Tree},
  source::{Diagnostic, Result, Source},
};

pub struct Edited {
  /// None if no entry has touched the page.
  pub html: Option<String>,
  /// The values that each `read` entry has found.
  pub readings: Vec<Vec<String>>,
}

/// `filename` is for messages only: a page is scanned as HTML whatever it is called.
pub fn edit_html(mut page: Arc<Source>, entries: &[EditEntry], filename: &str) -> Result<Edited> {
  let (mut entries, mut readings, mut is_changed) = (entries.iter(), Vec::new(), false);
  while entries.len() > 0 {
    let scanned = Source::check_size(page.text.len()).map(|()| Document::scan(page.clone()));
    let document = scanned.map_err(|error| error.in_file(filename))?;
    if let Some(html) = run_until_change(&Tree::new(&document), &mut entries, &mut readings, filename)? {
      (page, is_changed) = (Source::of_text("", html), true);
    }
  }
  Ok(Edited { html: is_changed.then(|| page.text.clone()), readings })
}

/// One tree serves the entries up to the first that changes the page. Returns what that one makes of it.
fn run_until_change<'e>(
  tree: &Tree,
  entries: impl Iterator<Item = &'e EditEntry>,
  readings: &mut Vec<Vec<String>>,
  filename: &str,
) -> Result<Option<String>> {
  for entry in entries {
    let nodes = matches_of(entry, tree).map_err(|error| error.in_file(filename))?;
    let (mut plan, name, content) = (Plan::default(), entry.attribute.as_str(), entry.content.as_str());
    match entry.kind {
      EditKind::Read => readings.push(attributes::read(&nodes, name)),
      _ if nodes.is_empty() => {}
      EditKind::Remove => content::remove(&mut plan, tree, &nodes)?,
      EditKind::Update => attributes::update(&mut plan, &nodes, name, content)?,
      EditKind::Prefix => attributes::prefix(&mut plan, &nodes, name, content)?,
      EditKind::Suffix => attributes::suffix(&mut plan, &nodes, name, content)?,
      EditKind::Append => content::append(&mut plan, tree, &nodes, content)?,
      EditKind::Prepend => content::prepend(&mut plan, tree, &nodes, content)?,
      EditKind::Text => content::text(&mut plan, tree, &nodes, content)?,
    }
    if !plan.is_empty() {
      return Ok(Some(plan.apply(tree.document.text())));
    }
  }
  Ok(None)
}

fn matches_of<'t, 'd>(entry: &EditEntry, tree: &'t Tree<'d>) -> Result<Vec<&'t Node<'d>>> {
  query::matches(tree, &entry.selector).map_err(|error| match error.code {
    "invalid-option" => Diagnostic::new(error.code, format!("{}: {}", entry.label, error.message)),
    _ => error,
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  fn entry(kind: EditKind, selector: &str, content: &str) -> EditEntry {
    EditEntry { kind, label: "entry".into(), selector: selector.into(), attribute: "x".into(), content: content.into() }
  }

  fn edit(html: &str, entries: &[EditEntry]) -> Result<Edited> {
    edit_html(Source::of_text("", html.into()), entries, "a.html")
  }

  #[test]
  fn each_entry_sees_the_changes_before_it() {
    let entries =
      [entry(EditKind::Remove, "i", ""), entry(EditKind::Update, ":empty:last", "1"), entry(EditKind::Read, "p", "")];
    let edited = edit("<p><i></i></p>", &entries).unwrap();
    assert_eq!(edited.html.unwrap(), r#"<p x="1"></p>"#);
    assert_eq!(edited.readings, [["1"]]);
  }

  #[test]
  fn an_untouched_page_is_not_returned() {
    assert_eq!(edit("<p>", &[entry(EditKind::Remove, "i", ""), entry(EditKind::Prefix, "p", "1")]).unwrap().html, None);
  }

  #[test]
  fn a_bad_selector_is_refused_with_its_entry_and_its_file() {
    let error = edit("", &[entry(EditKind::Remove, "a[", "")]).err().unwrap();
    assert_eq!(error.message, r#"entry: "a[" is not a usable CSS selector"#);
    assert_eq!(error.file.as_deref(), Some("a.html"));
  }
}
