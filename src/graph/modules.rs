//! Module scripts, and what they import.

use std::sync::Arc;

use encoding_rs::UTF_8;

use super::{Graph, Need};
use crate::{
  js::{self, Facts, Goal},
  source::{Base, Diagnostic, File, Link, Resolver, Result, Source, paths, url},
};

/// The `imports` of a page's import maps. <https://html.spec.whatwg.org/#import-maps>
#[derive(Default)]
pub struct ImportMap {
  /// Longest specifier first.
  entries: Vec<(String, String)>,
  base: Base,
  /// It does more than give names to URLs.
  pub is_intricate: bool,
  pub has_integrity: bool,
}

impl ImportMap {
  pub fn add(&mut self, json: &str, base: &Base) {
    let map: serde_json::Value = serde_json::from_str(json).unwrap_or_default();
    let imports = map["imports"].as_object().into_iter().flatten();
    self.entries.extend(imports.filter_map(|(name, url)| Some((name.clone(), url.as_str()?.to_owned()))));
    self.entries.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    self.base = base.clone();
    self.has_integrity |= map.get("integrity").is_some();
    self.is_intricate |=
      !map.is_object() || map.get("scopes").is_some() || self.entries.iter().any(|(name, _)| is_path(name));
  }

  pub fn urls(&self) -> impl Iterator<Item = &str> {
    self.entries.iter().map(|(_, url)| url.as_str())
  }

  pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
    self.entries.iter().map(|(name, url)| (name.as_str(), url.as_str()))
  }

  pub fn url_of(&self, specifier: &str) -> Option<String> {
    self.entries.iter().find_map(|(name, url)| {
      let rest = specifier.strip_prefix(name).filter(|rest| rest.is_empty() || name.ends_with('/'))?;
      Some(format!("{url}{rest}"))
    })
  }

  /// What an import leads to, in a module whose own URL has this `base`.
  pub fn resolve(&self, specifier: &str, base: &Base, resolver: &Resolver) -> Option<Link> {
    match self.url_of(specifier) {
      Some(url) => resolver.resolve(&self.base, &url),
      None => resolver.resolve(base, specifier).filter(|_| is_path(specifier) || url::is_remote(specifier)),
    }
  }
}

/// A module may also import data, a sheet or WebAssembly.
pub fn is_script(file: &File) -> bool {
  !matches!(paths::extension(&file.path).as_str(), "json" | "css" | "wasm")
}

fn is_path(specifier: &str) -> bool {
  ["./", "../", "/"].iter().any(|start| specifier.starts_with(start))
}

/// Each specifier with the index of its file; none for one that is left to the browser.
pub type Imports = Vec<(String, Option<usize>)>;

/// Some modules and all that they import.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ModuleSet {
  pub files: Vec<Arc<File>>,
  /// The query and the fragment of each. One file under two of them is two modules.
  pub queries: Vec<String>,
  pub imports: Vec<Imports>,
  /// Those of the script that loads the set, when that is no module file.
  pub outer_imports: Imports,
  /// The files that are loaded from outside, in order.
  pub(super) entries: Vec<usize>,
  /// Why they cannot be bundled.
  pub obstacle: Option<&'static str>,
  /// One of them loads modules that are not in the set.
  pub is_open: bool,
}

impl ModuleSet {
  /// For a script that cannot be read, such as one that the server fills in.
  pub fn unknown(may_import: bool) -> Self {
    Self { is_open: may_import, ..Self::default() }
  }

  fn index_of(&mut self, link: &Link) -> Option<usize> {
    let (file, query) = (link.file()?, &link.url[url::split(&link.url).path.len()..]);
    let known = self.files.iter().zip(&self.queries).position(|(known, its)| known == file && its == query);
    Some(known.unwrap_or_else(|| {
      self.files.push(file.clone());
      self.queries.push(query.to_owned());
      self.files.len() - 1
    }))
  }

  pub fn is_imported(&self, file: &Arc<File>) -> bool {
    self.imports.iter().flatten().any(|(_, index)| index.is_some_and(|index| self.files[index] == *file))
  }
}

impl Graph<'_> {
  pub fn modules(&self, entries: &[&Link], map: &ImportMap) -> Result<ModuleSet> {
    let mut set = ModuleSet::default();
    set.entries = entries.iter().filter_map(|link| set.index_of(link)).collect();
    self.complete(set, map)
  }

  /// What a script that is no module file imports. It starts at `offset` in `source`.
  pub fn modules_of(
    &self,
    facts: &Facts,
    (source, offset): (&Source, usize),
    base: &Base,
    map: &ImportMap,
  ) -> Result<ModuleSet> {
    let mut set = ModuleSet::default();
    let imports = self.imports(&mut set, facts, (source, offset), base, map);
    set.entries = imports.iter().filter_map(|(_, index)| *index).collect();
    set.outer_imports = imports;
    self.complete(set, map)
  }

  fn complete(&self, mut set: ModuleSet, map: &ImportMap) -> Result<ModuleSet> {
    if map.is_intricate || map.has_integrity {
      set.obstacle = Some("the import map does more than name URLs");
      set.is_open = map.is_intricate;
    }
    while let Some(file) = set.files.get(set.imports.len()).cloned() {
      let mut imports = Imports::new();
      if !is_script(&file) {
        set.obstacle = Some("it imports a file that is no script");
      } else {
        let script = self.script(&file, Goal::Module, UTF_8)?;
        match self.facts(&script)? {
          Some(facts) => imports = self.imports(&mut set, facts, (&script.source, 0), &file.base(), map),
          None => set.obstacle = Some("one of its modules does not parse"),
        }
      }
      set.imports.push(imports);
    }
    Ok(set)
  }

  fn imports(
    &self,
    set: &mut ModuleSet,
    facts: &Facts,
    (source, offset): (&Source, usize),
    base: &Base,
    map: &ImportMap,
  ) -> Imports {
    if facts.has_opaque_import {
      set.is_open = true;
      set.obstacle = Some("it imports a computed name, or a file that is no script");
    }
    if facts.uses_import_meta {
      set.obstacle = Some("it uses more of import.meta than its url");
    }
    if facts.sees_its_scope {
      set.obstacle = Some("it calls eval or asks for require, and would find other things in a bundle");
    }
    for asset in &facts.asset_urls {
      self
        .resolver
        .resolve(base, &asset.url)
        .iter()
        .filter_map(Link::file)
        .for_each(|file| self.outputs.need(file, Need::Loaded));
    }
    let resolve = |import: &js::Import| {
      let link = map.resolve(&import.specifier, base, self.resolver);
      let found = link.as_ref().filter(|link| {
        let missing = |problem: Diagnostic| {
          self.warn(problem.at(offset + import.literal.start()).locate(source));
          set.obstacle = Some("one of its imports is missing");
        };
        link.require().map_err(missing).is_ok()
      });
      (import.specifier.clone(), found.and_then(|link| set.index_of(link)))
    };
    facts.imports.iter().map(resolve).collect()
  }
}
