//! A relative URL in a custom property starts from the sheet that uses the property, wherever it was set.

use std::sync::Arc;

use super::{Graph, Sheet};
use crate::{
  css::Reference,
  pins::Variable,
  source::{Base, File, Link, paths, url},
};

/// What a URL in a sheet leads to.
pub enum Target {
  /// It is an ordinary one, or all that set and use its property are moving together.
  Movable(Option<Link>),
  /// It has to stay as written, unless its file is embedded.
  Fixed(Option<Link>),
}

fn is_within(variable: &Variable, company: &[Arc<File>]) -> bool {
  variable.parties.iter().all(|path| company.iter().any(|file| file.path == *path))
}

/// The one folder that all its users are in.
fn folder_of(variable: &Variable) -> Option<&str> {
  let mut folders = variable.users.iter().map(|path| paths::folder(path));
  folders.next().filter(|first| folders.all(|other| other == *first))
}

impl Graph<'_> {
  /// `company` are the files that go into the same output as `sheet`.
  pub(super) fn target_of(&self, sheet: &Sheet, reference: &Reference, company: &[Arc<File>]) -> Target {
    let name = reference.custom_property.as_ref().filter(|_| url::is_relative(&reference.url));
    let Some(variable) = name.and_then(|name| self.pins.variable(name)) else {
      return Target::Movable(self.resolver.resolve(&sheet.base, &reference.url));
    };
    let folder = match variable.is_used_by_pages_only && sheet.file.is_none() {
      true => sheet.base.folder.as_deref(),
      false => folder_of(variable),
    };
    let link = folder.and_then(|folder| {
      self.resolver.resolve(&Base { folder: Some(folder.to_owned()), ..sheet.base.clone() }, &reference.url)
    });
    if link.is_some() && is_within(variable, company) { Target::Movable(link) } else { Target::Fixed(link) }
  }

  /// Whether the URLs in custom properties still lead to their files once all of `company` is in `folder`.
  pub fn can_move(&self, company: &[Arc<File>], folder: &str) -> bool {
    self.pins.variables().all(|variable| {
      let strays = |file: &Arc<File>| variable.parties.contains(&file.path) && paths::folder(file.place()) != folder;
      !company.iter().any(strays) || (is_within(variable, company) && folder_of(variable).is_some())
    })
  }

  /// The files of `sheets`, and of all that they import.
  pub fn company_of(&self, sheets: &[&Sheet], encoding: &'static encoding_rs::Encoding) -> Vec<Arc<File>> {
    let needed = if self.pins.variables().next().is_some() { sheets } else { &[] };
    let imported = needed.iter().flat_map(|sheet| self.imported_by(sheet, encoding).unwrap_or_default());
    imported.map(|(file, _)| file).chain(needed.iter().filter_map(|sheet| sheet.file.clone())).collect()
  }
}
