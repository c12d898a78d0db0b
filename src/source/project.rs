//! The folders that a site's own text may have the build read.

use std::{
  fs,
  path::{Path, PathBuf},
  sync::OnceLock,
};

use serde::Serialize;

use super::{Spellings, paths};

/// All its paths are real ones.
#[derive(Default)]
pub struct Project {
  /// The first is its root.
  folders: Vec<PathBuf>,
  /// Looked for only when a file is in none of the folders.
  workspace: OnceLock<Option<Workspace>>,
}

/// Where npm, pnpm, Yarn or Bun install for a project that is one package of several.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Workspace {
  /// Those above the project, up to the workspace's root.
  folders: Vec<PathBuf>,
  /// Each `node_modules` from the project up to the root, and the workspace's packages that are linked into them or
  /// into each other.
  packages: Vec<PathBuf>,
}

impl Project {
  pub fn new(real_source: &Path, search_paths: &[PathBuf], spellings: &Spellings) -> Self {
    let working = paths::working_folder();
    let working = if real_source.starts_with(&working) { working } else { spellings.real(&working) };
    // The root of the file system holds every source, and is nobody's project.
    let holds_source = real_source.starts_with(&working) && working.parent().is_some();
    let root = if holds_source { working } else { real_source.to_owned() };
    let folders = [root].into_iter().chain(search_paths.iter().map(|path| spellings.real(path))).collect();
    Self { folders, workspace: OnceLock::new() }
  }

  pub fn holds(&self, real: &Path) -> bool {
    let is_in = |folders: &[PathBuf]| folders.iter().any(|folder| real.starts_with(folder));
    is_in(&self.folders) || self.workspace().is_some_and(|workspace| is_in(&workspace.packages))
  }

  pub fn workspace(&self) -> Option<&Workspace> {
    self.workspace.get_or_init(|| Workspace::around(self.folders.first()?)).as_ref()
  }
}

impl Workspace {
  fn around(project: &Path) -> Option<Self> {
    let root = project.ancestors().skip(1).find(|folder| is_workspace_root(folder))?;
    let folders = project.ancestors().take_while(|folder| folder.starts_with(root));
    let stores: Vec<_> = folders.clone().map(|folder| folder.join("node_modules")).collect();
    let (mut packages, mut waiting) = (stores.clone(), stores);
    while let Some(store) = waiting.pop() {
      for package in linked_packages(&store) {
        if package.starts_with(root) && package != root && !packages.iter().any(|known| package.starts_with(known)) {
          waiting.push(package.join("node_modules"));
          packages.push(package);
        }
      }
    }
    Some(Self { folders: folders.skip(1).map(Path::to_owned).collect(), packages })
  }
}

fn is_workspace_root(folder: &Path) -> bool {
  let lists_members = || {
    let manifest = fs::read(folder.join("package.json")).ok()?;
    let manifest: serde_json::Value =
      serde_json::from_slice(manifest.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&manifest)).ok()?;
    manifest.get("workspaces").map(drop)
  };
  folder.join("pnpm-workspace.yaml").is_file() || lists_members().is_some()
}

fn linked_packages(store: &Path) -> Vec<PathBuf> {
  let of_entry = |entry: fs::DirEntry| match entry.file_type() {
    Ok(kind) if kind.is_symlink() => vec![paths::real(&entry.path())],
    _ if entry.file_name().as_encoded_bytes().starts_with(b"@") => linked_packages(&entry.path()),
    _ => Vec::new(),
  };
  fs::read_dir(store).into_iter().flatten().flatten().flat_map(of_entry).collect()
}
