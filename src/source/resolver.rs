//! Finds the file of a URL, through the site's base, prefixes and search paths, and within its project.

use std::{
  collections::{BTreeMap, BTreeSet},
  fs,
  path::{Path, PathBuf},
  sync::{Arc, Mutex, OnceLock},
};

use super::{
  Base, Diagnostic, Downloads, File, Link, Lookup, Memo, Project, Spellings, Workspace, fold, glob, lock, paths, url,
};

/// A file, and a path that it looked for. `folder/*` stands for the names of all files under a folder.
pub type Dependency = (Arc<Path>, PathBuf);

/// The one way from a URL to a file.
pub struct Resolver {
  pub source: PathBuf,
  search_paths: Vec<PathBuf>,
  /// URL prefix and the site path of its folder, longest prefix first.
  prefixes: Vec<(String, String)>,
  /// The path at which the site is served, with a slash at each end. Set once it is known.
  base: OnceLock<String>,
  /// None lets everything be read.
  project: Option<Project>,
  spellings: Spellings,
  lookups: Memo<String, Lookup>,
  real_folders: Memo<PathBuf, PathBuf>,
  /// None leaves remote URLs alone.
  downloads: Option<Downloads>,
  /// Files whose content is not what the source folder holds, by site path.
  overlays: BTreeMap<String, Arc<File>>,
  /// Kept only for a watcher.
  dependencies: Option<Mutex<Vec<Dependency>>>,
  /// The site paths, by `fold`. Empty unless letter case is being checked.
  exact_names: BTreeMap<String, Vec<String>>,
  /// Globs do not look in it.
  pub target: Option<PathBuf>,
}

impl Resolver {
  pub fn new(source: &Path, search_paths: &[PathBuf], prefixes: &BTreeMap<String, String>) -> Self {
    let source = paths::absolute(source);
    let search_paths: Vec<_> = search_paths.iter().map(|path| paths::absolute(path)).collect();
    let (spellings, real_folders) = (Spellings::default(), Memo::default());
    let project =
      Project::new(&real_folders.get(source.as_path(), || spellings.real(&source)), &search_paths, &spellings);
    let site_path = |folder: &str| paths::from_root(&source, &nearest_folder(&source, folder));
    let mut prefixes: Vec<_> = prefixes.iter().map(|(prefix, folder)| (prefix.clone(), site_path(folder))).collect();
    prefixes.sort_by_key(|(prefix, _)| std::cmp::Reverse(prefix.len()));
    Self { source, search_paths, prefixes, project: Some(project), spellings, real_folders, ..Self::without_files() }
  }

  pub fn with_downloads(self, downloads: Option<Downloads>) -> Self {
    Self { downloads, ..self }
  }

  /// `base` is a path, or a URL that ends in one. Only the first call counts.
  pub fn set_base(&self, base: &str) {
    let path = paths::join("", &url::decode_path(if url::is_remote(base) { url::after_host(base) } else { base }));
    self.base.get_or_init(|| if path.is_empty() { "/".to_owned() } else { format!("/{path}/") });
  }

  pub fn has_base(&self) -> bool {
    self.base.get().is_some()
  }

  /// Not percent-encoded.
  pub fn base(&self) -> &str {
    self.base.get().map_or("/", String::as_str)
  }

  /// Each site path with the file that holds its content.
  pub fn with_overlays(self, overlays: BTreeMap<String, PathBuf>) -> Self {
    let overlay = |(path, disk): (String, PathBuf)| {
      let (size, label) =
        (fs::metadata(&disk).map_or(0, |details| details.len()), Some(paths::display(&self.source.join(&path))));
      (path.clone(), Arc::new(File { path, disk, root: None, size, url: None, label }))
    };
    Self { overlays: overlays.into_iter().map(overlay).collect(), ..self }
  }

  /// Makes a URL fail if it names one of `files`, or its folder, in another letter case, whatever the disk makes of it.
  pub fn insist_on_case(&mut self, files: &[Arc<File>]) {
    for path in files.iter().flat_map(|file| paths::with_folders(&file.path)).collect::<BTreeSet<_>>() {
      self.exact_names.entry(fold(path)).or_default().push(path.to_owned());
    }
  }

  pub fn record_dependencies(&mut self) {
    self.dependencies = Some(Mutex::default());
  }

  pub fn depend(&self, owner: Option<&Arc<Path>>, paths: &[PathBuf]) {
    if let (Some(dependencies), Some(owner)) = (&self.dependencies, owner) {
      lock(dependencies).extend(paths.iter().map(|path| (owner.clone(), path.clone())));
    }
  }

  pub fn take_dependencies(&self) -> Vec<Dependency> {
    self.dependencies.as_ref().map(|dependencies| std::mem::take(&mut *lock(dependencies))).unwrap_or_default()
  }

  pub fn overlay(&self, path: &str) -> Option<Arc<File>> {
    self.overlays.get(path).cloned()
  }

  /// The URLs of the files that match a URL with wildcards, spelled as it is.
  pub fn glob(&self, base: &Base, pattern: &str) -> Result<Vec<String>, Diagnostic> {
    let relative = pattern.trim_start_matches('/');
    let root = &pattern[..pattern.len() - relative.len()];
    let folder = self.source.join(base.folder.as_deref().filter(|_| root.is_empty()).unwrap_or_default());
    self.depend(
      base.owner.as_ref(),
      &[paths::resolve(&folder, glob::split(relative).map_or("", |(fixed, _)| fixed)).join("*")],
    );
    let is_source = |name: &String| {
      let path = paths::resolve(&folder, name);
      path.is_file() && !self.target.as_ref().is_some_and(|target| path.starts_with(target))
    };
    Ok(
      glob::expand(&folder, relative)?
        .into_iter()
        .filter(is_source)
        .map(|name| format!("{root}{}", url::encode_path(&name)))
        .collect(),
    )
  }

  pub fn has_downloads(&self) -> bool {
    self.downloads.is_some()
  }

  /// For a text that stands alone.
  pub fn without_files() -> Self {
    let (search_paths, prefixes) = (Vec::new(), Vec::new());
    Self {
      source: PathBuf::new(),
      search_paths,
      prefixes,
      base: OnceLock::new(),
      project: Some(Project::default()),
      spellings: Spellings::default(),
      real_folders: Memo::default(),
      lookups: Memo::default(),
      downloads: None,
      overlays: BTreeMap::new(),
      exact_names: BTreeMap::new(),
      dependencies: None,
      target: None,
    }
  }

  /// For an adapter, whose original reads any file. Site paths start from the root of the disk that holds `near`.
  pub fn for_any_file(near: &Path) -> Self {
    let source = paths::absolute(near).ancestors().last().map(Path::to_owned).unwrap_or_default();
    Self { source, project: None, ..Self::without_files() }
  }

  /// The base of a page or sheet that has this path on disk, whether or not it exists.
  pub fn base_of(&self, path: &Path) -> Base {
    Base {
      folder: Some(paths::folder(&paths::from_root(&self.source, &paths::absolute(path))).to_owned()),
      ..Base::default()
    }
  }

  pub fn may_read(&self, real: &Path) -> bool {
    self.project.as_ref().is_none_or(|project| project.holds(real))
  }

  pub fn workspace(&self) -> Option<&Workspace> {
    self.project.as_ref()?.workspace()
  }

  /// The same for all paths that lead to one file.
  pub fn real(&self, path: &Path) -> PathBuf {
    self.spellings.real(&paths::absolute(path))
  }

  /// The place for a new file, in folders as the source spells them.
  pub fn place_for(&self, path: &str) -> String {
    let place = paths::clamped(path);
    paths::join(&self.spellings.of(&self.source, paths::folder(place)), paths::file_name(place))
  }

  /// A file anywhere, on another drive too.
  pub fn file_at(&self, disk: &Path, size: u64) -> Arc<File> {
    let disk = paths::absolute(disk);
    Arc::new(File { path: paths::from_root(&self.source, &disk), disk, root: None, size, url: None, label: None })
  }

  /// A file that is known to be in the source folder.
  pub fn file(&self, path: String, size: u64) -> Arc<File> {
    Arc::new(File { disk: paths::resolve(&self.source, &path), path, root: None, size, url: None, label: None })
  }

  /// Each start of a URL with a folder that it leads to, the best first, for a compiler that finds its own imports.
  pub fn mounts(&self) -> Vec<(&str, PathBuf)> {
    let prefixed = self.prefixes.iter().map(|(prefix, folder)| (prefix.as_str(), self.source.join(folder)));
    let roots = |start| [&self.source].into_iter().chain(&self.search_paths).map(move |root| (start, root.clone()));
    // No browser follows such an import, so it may leave out the base.
    prefixed.chain(roots(self.base())).chain(roots("/").filter(|_| self.base() != "/")).collect()
  }

  /// The length of the configured prefix that `url` starts with.
  pub fn prefix_length(&self, url: &str) -> usize {
    self.prefixes.iter().find(|(prefix, _)| url.starts_with(prefix)).map_or(0, |(prefix, _)| prefix.len())
  }

  /// The site path that a cleaned `url` names, and whether it is anchored. None if it is not local.
  pub fn locate(&self, base: &Base, url: &str) -> Option<(String, bool)> {
    let path_of = |url| url::decode_path(url::split(url).path);
    if let Some((prefix, folder)) = self.prefixes.iter().find(|(prefix, _)| url.starts_with(prefix)) {
      return Some((paths::join(folder, &path_of(&url[prefix.len()..])), true));
    }
    let folder = base.folder.as_ref().filter(|_| url::is_local(url))?;
    if !url.starts_with(['/', '\\']) {
      return Some((paths::join(folder, &path_of(url)), false));
    }
    // What is outside the base belongs to another site of the same host.
    let path = path_of(url);
    let inside = path.strip_prefix(self.base().trim_end_matches('/'))?;
    (inside.is_empty() || inside.starts_with('/')).then(|| (paths::join("", inside), true))
  }

  pub fn resolve(&self, base: &Base, url: &str) -> Option<Link> {
    let url = url::clean(url);
    let is_remote = url::is_remote(&url) && self.prefix_length(&url) == 0;
    if is_remote || base.url.is_some() {
      return self.downloads.as_ref().filter(|_| is_remote || url::is_local(&url))?.resolve(base.url.as_deref(), &url);
    }
    let (path, anchored) = self.locate(base, &url)?;
    let lookup = if base.roots.is_empty() {
      self.lookups.get(&path, || self.search(&path, &[]))
    } else {
      self.search(&path, &base.roots)
    };
    match &lookup {
      Lookup::Found(file) => self.depend(base.owner.as_ref(), std::slice::from_ref(&file.disk)),
      Lookup::Missing { tried } => self.depend(base.owner.as_ref(), tried),
      _ => {}
    }
    Some(Link { url: url.into_owned(), path, anchored, lookup })
  }

  /// Looks first in the folders that a block names. Each may stand for the site's root or for the page's folder.
  pub fn resolve_in(&self, folders: &[String], base: &Base, url: &str) -> Option<Link> {
    if folders.is_empty() {
      return self.resolve(base, url);
    }
    let roots: Vec<_> = folders.iter().map(|name| nearest_folder(&self.source, name)).collect();
    let link = self.resolve(&Base { roots: roots.clone(), ..base.clone() }, url)?;
    let from_folder = || {
      self
        .resolve(&Base { folder: Some(String::new()), roots, ..base.clone() }, url)
        .filter(|link| link.file().is_some())
    };
    Some(if link.file().is_some() { link } else { from_folder().unwrap_or(link) })
  }

  fn search(&self, path: &str, first_roots: &[PathBuf]) -> Lookup {
    if let Some(file) = self.overlay(path).filter(|_| first_roots.is_empty()) {
      return Lookup::Found(file);
    }
    if let Some(known) = self.exact_names.get(&fold(path)).filter(|known| known.iter().all(|one| one != path)) {
      return Lookup::OtherCase(known[0].clone());
    }
    let roots = || first_roots.iter().chain([&self.source]).chain(&self.search_paths);
    // A page opened from the disk can climb out of its folder; on a server it stops at the root.
    let spellings = [Some(path), Some(paths::clamped(path)).filter(|&clamped| clamped != path)];
    let mut tried = Vec::new();
    let mut refusal = None;
    for (root, path) in spellings.into_iter().flatten().flat_map(|path| roots().map(move |root| (root, path))) {
      let disk = paths::resolve(root, path);
      match paths::is_ordinary(path).then(|| self.details(&disk)).flatten() {
        Some((_, real)) if !self.may_read(&real) => _ = refusal.get_or_insert(Lookup::Outside(real)),
        Some((entry, _)) if entry.is_file() => return Lookup::Found(self.found(root, path, disk, entry.len())),
        Some((entry, _)) if entry.is_dir() => _ = refusal.get_or_insert(Lookup::Folder),
        _ if tried.contains(&disk) => {}
        _ => tried.push(disk),
      }
    }
    refusal.unwrap_or(Lookup::Missing { tried })
  }

  /// What is at `path`, and its real path. Resolving that takes a system call for each part, so folders are remembered.
  fn details(&self, path: &Path) -> Option<(fs::Metadata, PathBuf)> {
    let details = fs::symlink_metadata(path).ok()?;
    match path.parent().zip(path.file_name()).filter(|_| !details.is_symlink()) {
      Some((folder, name)) => Some((details, self.real_folders.get(folder, || self.real(folder)).join(name))),
      None => Some((fs::metadata(path).ok()?, self.real(path))),
    }
  }

  /// Under the names that the disk lists, so that it is one file however a URL spells it.
  fn found(&self, root: &Path, path: &str, disk: PathBuf, size: u64) -> Arc<File> {
    let inside = paths::clamped(path);
    let folder = disk.ancestors().nth(inside.split('/').count()).unwrap_or(root);
    let listed = self.spellings.of(folder, inside);
    let path = [&path[..path.len() - inside.len()], &listed].concat();
    let disk = if listed == inside { disk } else { paths::resolve(folder, listed) };
    // A search path that is in view in the source folder only shortens URLs: its files have a place of their own.
    let own = disk.strip_prefix(&self.source).ok().map(paths::slashed);
    match own.filter(|own| root == self.source || !own.starts_with('.')) {
      Some(path) => Arc::new(File { path, disk, root: None, size, url: None, label: None }),
      None => {
        Arc::new(File { path, disk, root: (root != self.source).then(|| root.into()), size, url: None, label: None })
      }
    }
  }
}

/// `name` in the source folder, or else in the working folder.
fn nearest_folder(source: &Path, name: &str) -> PathBuf {
  let [in_source, in_working] = [source.join(name), name.into()].map(|path| paths::absolute(&path));
  if !in_source.is_dir() && in_working.is_dir() { in_working } else { in_source }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Folder;

  fn from(folder: &str) -> Base {
    Base { folder: Some(folder.to_owned()), ..Base::default() }
  }

  /// For the site in the folder `site`.
  fn resolver(folder: &Folder, search_paths: &[&str], prefixes: &[(&str, &str)]) -> Resolver {
    let search_paths: Vec<_> = search_paths.iter().map(|path| folder.0.join(path)).collect();
    let prefixes = prefixes.iter().map(|&(prefix, folder)| (prefix.to_owned(), folder.to_owned())).collect();
    Resolver::new(&folder.0.join("site"), &search_paths, &prefixes)
  }

  /// The path of the file in the test's folder, or the code of the error.
  fn outcome(link: Option<Link>) -> String {
    match link.as_ref().map(Link::require) {
      Some(Ok(file)) => String::from_utf8(file.read_bytes().unwrap()).unwrap(),
      Some(Err(error)) => error.code.to_owned(),
      None => "not local".to_owned(),
    }
  }

  #[test]
  fn a_url_starts_from_its_folder_or_from_the_root() {
    let folder = Folder::with(&["site/a.js", "site/docs/a.js", "site/docs/b c.js"]);
    let resolver = resolver(&folder, &[], &[]);
    for (url, expected) in [
      ("a.js", "site/docs/a.js"),
      (" ./a.js?v=1#b\n", "site/docs/a.js"),
      ("b%20c.js", "site/docs/b c.js"),
      ("../a.js", "site/a.js"),
      (r"..\a.js", "site/a.js"),
      ("/a.js", "site/a.js"),
      ("../../../a.js", "site/a.js"),
      ("z.js", "missing-file"),
      ("/docs", "missing-file"),
      ("https://a.test/a.js", "not local"),
      ("data:,a.js", "not local"),
      ("#a.js", "not local"),
    ] {
      assert_eq!(outcome(resolver.resolve(&from("docs"), url)), expected, "{url}");
    }
    assert_eq!(outcome(resolver.resolve(&Base::default(), "/a.js")), "not local");
  }

  #[test]
  fn under_a_sub_path_the_rest_of_the_host_is_another_site() {
    let resolver = Resolver::without_files();
    resolver.set_base("https://a.test/my%20app");
    let locate = |url| resolver.locate(&from("docs"), url);
    assert_eq!(locate("/my%20app/a.js"), Some(("a.js".to_owned(), true)));
    assert_eq!(locate("a.js"), Some(("docs/a.js".to_owned(), false)));
    assert_eq!([locate("/a.js"), locate("/my%20apple/a.js")], [None, None]);
  }

  #[test]
  fn the_longest_prefix_wins_and_may_make_a_remote_url_local() {
    let folder = Folder::with(&["site/one/a.js", "site/one/lib/a.js", "site/two/a.js"]);
    let resolver = resolver(&folder, &[], &[("/s/", "one"), ("/s/lib/", "two"), ("https://cdn.test/", "two")]);
    assert_eq!(
      ["/s/a.js", "/s/lib/a.js", "https://cdn.test/a.js"].map(|url| outcome(resolver.resolve(&from("docs"), url))),
      ["site/one/a.js", "site/two/a.js", "site/two/a.js"]
    );
  }

  #[test]
  fn the_folders_of_a_block_come_before_the_source_and_search_paths_after_it() {
    let folder = Folder::with(&["site/a.js", "site/built/a.js", "extra/a.js", "extra/b.js"]);
    let resolver = resolver(&folder, &["extra"], &[]);
    assert_eq!(["a.js", "b.js"].map(|url| outcome(resolver.resolve(&from(""), url))), ["site/a.js", "extra/b.js"]);
    for page_folder in ["", "docs"] {
      assert_eq!(outcome(resolver.resolve_in(&["built".to_owned()], &from(page_folder), "a.js")), "site/built/a.js");
    }
  }

  #[test]
  fn a_file_beside_the_project_is_read_only_if_its_folder_is_named() {
    let folder = Folder::with(&["site/a.js", "beside/b.js"]);
    let with = |search_paths| outcome(resolver(&folder, search_paths, &[]).resolve(&from(""), "../beside/b.js"));
    assert_eq!([with(&[]), with(&["beside"])], ["outside-project", "beside/b.js"]);
  }

  #[cfg(unix)]
  #[test]
  fn a_link_does_not_lead_out_of_the_project() {
    let folder = Folder::with(&["site/a.js", "beside/b.js"]);
    for (target, link) in [("a.js", "site/in.js"), ("../beside/b.js", "site/out.js"), ("../beside", "site/out")] {
      std::os::unix::fs::symlink(target, folder.0.join(link)).unwrap();
    }
    let resolver = resolver(&folder, &[], &[]);
    assert_eq!(
      ["in.js", "out.js", "out/b.js"].map(|url| outcome(resolver.resolve(&from(""), url))),
      ["site/a.js", "outside-project", "outside-project"]
    );
  }

  #[test]
  fn on_request_another_letter_case_fails_on_any_disk() {
    let folder = Folder::with(&["site/img/Logo.png"]);
    let mut resolver = resolver(&folder, &[], &[]);
    resolver.insist_on_case(&[resolver.file("img/Logo.png".to_owned(), 0)]);
    assert_eq!(
      ["img/Logo.png", "img/logo.png", "IMG"].map(|url| outcome(resolver.resolve(&from(""), url))),
      ["site/img/Logo.png", "letter-case", "letter-case"]
    );
  }

  #[test]
  fn an_overlay_stands_in_for_the_file_of_the_source() {
    let folder = Folder::with(&["site/a.js", "made/1"]);
    let resolver = resolver(&folder, &[], &[]).with_overlays([("a.js".to_owned(), folder.0.join("made/1"))].into());
    assert_eq!(outcome(resolver.resolve(&from(""), "a.js")), "made/1");
  }

  #[test]
  fn a_watcher_learns_of_every_place_where_a_missing_file_may_appear() {
    let folder = Folder::with(&["site/index.html"]);
    let mut resolver = resolver(&folder, &["extra"], &[]);
    resolver.record_dependencies();
    resolver.resolve(&resolver.file("index.html".to_owned(), 0).base(), "a.js");
    let tried: Vec<_> = resolver.take_dependencies().into_iter().map(|(_, path)| path).collect();
    assert_eq!(tried, ["site/a.js", "extra/a.js"].map(|path| paths::absolute(&folder.0.join(path))));
  }

  #[test]
  fn a_glob_gives_urls_and_leaves_out_folders_and_the_target() {
    let folder = Folder::with(&["site/js/a b.js", "site/js/lib.js/c.css", "site/dist/d.js"]);
    let mut resolver = resolver(&folder, &[], &[]);
    resolver.target = Some(paths::absolute(&folder.0.join("site/dist")));
    assert_eq!(resolver.glob(&from("js"), "/**/*.js").unwrap(), ["/js/a%20b.js"]);
    assert_eq!(resolver.glob(&from("js"), "*.js").unwrap(), ["a%20b.js"]);
  }
}
