//! Names, writes and remembers what a build produces.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::{Path, PathBuf},
  sync::{Arc, Mutex},
};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Hashing, Settings, own_maps::own_map};
use crate::{
  asset::{hash, integrity::Algorithm},
  pins::Pins,
  source::{Base, Charset, Code, Diagnostic, File, Folding, Memo, Resolver, Result, Source, lock, paths, url},
};

/// Where outputs go. A place is a path from the target's root.
pub trait Sink: Sync {
  fn write(&self, place: &str, bytes: &[u8]) -> Result<()>;
  fn copy(&self, place: &str, from: &Path) -> Result<()>;
  /// What has been written or copied there.
  fn read(&self, place: &str) -> Result<Vec<u8>>;

  /// Which places are one file there.
  fn folding(&self) -> Folding {
    Folding::default()
  }
}

pub struct Nowhere;

impl Sink for Nowhere {
  fn write(&self, _: &str, _: &[u8]) -> Result<()> {
    Ok(())
  }

  fn copy(&self, _: &str, _: &Path) -> Result<()> {
    Ok(())
  }

  fn read(&self, _: &str) -> Result<Vec<u8>> {
    Ok(Vec::new())
  }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Naming {
  Plain,
  Versioned,
  Renamed,
}

/// How firmly a page asks for a file under its own name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
  Linked,
  Loaded,
}

pub struct Published {
  pub place: String,
  /// For `?v=`.
  pub version: Option<String>,
  content: Content,
  digests: Memo<Algorithm, Result<String>>,
}

enum Content {
  Bytes(Vec<u8>),
  Copy(PathBuf),
  /// It is made smaller, and too large to keep.
  Image(Arc<File>),
}

impl Published {
  pub(super) fn digest(&self, algorithm: Algorithm, shrink: impl FnOnce(&File) -> Result<Vec<u8>>) -> Result<String> {
    self.digests.get(&algorithm, || match &self.content {
      Content::Bytes(bytes) => Ok(algorithm.digest(bytes)),
      Content::Image(file) => Ok(algorithm.digest(&shrink(file)?)),
      Content::Copy(path) => Ok(algorithm.digest(&Source::read_bytes(path)?)),
    })
  }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Output {
  pub path: String,
  pub size: u64,
  /// From the source folder.
  pub sources: Vec<String>,
  /// The size of each of those.
  #[serde(skip)]
  pub source_sizes: Vec<u64>,
}

struct Claim {
  /// Of the bytes, or of the path of the file that is copied.
  identity: u64,
  size: u64,
  sources: Vec<Arc<File>>,
  /// The first block, in the order of messages, that asks for these bytes.
  asker: Option<Diagnostic>,
}

/// The sources of an output, and its place.
type Answer = (Vec<Arc<File>>, String);

pub struct Outputs<'g> {
  settings: &'g Settings,
  resolver: &'g Resolver,
  pub(super) pins: Arc<Pins>,
  sink: &'g dyn Sink,
  /// More than one claim on a place is a conflict.
  claims: Mutex<FxHashMap<String, Vec<Claim>>>,
  needed: Mutex<FxHashMap<Arc<File>, Need>>,
  /// The name that was asked for, and the output that has it: that of the first files, if there are several.
  manifest: Mutex<BTreeMap<String, Answer>>,
  /// The places that have a hash in their name.
  hashed: Mutex<BTreeSet<String>>,
}

fn identity(bytes: &[u8]) -> u64 {
  xxhash_rust::xxh3::xxh3_64(bytes)
}

impl<'g> Outputs<'g> {
  pub fn new(settings: &'g Settings, resolver: &'g Resolver, sink: &'g dyn Sink) -> Self {
    Self {
      settings,
      resolver,
      pins: Arc::default(),
      sink,
      claims: Mutex::default(),
      needed: Mutex::default(),
      hashed: Mutex::default(),
      manifest: Mutex::default(),
    }
  }

  /// How a script, a sheet or something that a sheet names is kept from going stale in caches.
  pub(super) fn asset_naming(&self) -> Naming {
    match self.settings.hash {
      Hashing::Off => Naming::Plain,
      Hashing::Versions => Naming::Versioned,
      Hashing::Names => Naming::Renamed,
    }
  }

  /// A bundle that the site knows by its name keeps that name.
  pub(super) fn bundle_naming(&self, place: &str) -> Naming {
    let pin = self.pins.at(place);
    let is_known = pin.usage.is_none() && pin.url.as_ref().is_some_and(|cause| cause.is_firm());
    if self.settings.hash == Hashing::Off || is_known { Naming::Plain } else { Naming::Renamed }
  }

  /// Whether this is the first claim on the place.
  fn claim(&self, place: &str, identity: u64, size: u64, sources: &[Arc<File>]) -> bool {
    let mut claims = lock(&self.claims);
    let rivals = claims.entry(place.to_owned()).or_default();
    let is_first = rivals.is_empty();
    match rivals.iter_mut().find(|claim| claim.identity == identity) {
      Some(claim) if sources < &claim.sources[..] => claim.sources = sources.to_vec(),
      Some(_) => {}
      None => rivals.push(Claim { identity, size, sources: sources.to_vec(), asker: None }),
    }
    is_first
  }

  pub fn write(&self, place: &str, bytes: &[u8], sources: &[Arc<File>]) -> Result<()> {
    if self.claim(place, identity(bytes), bytes.len() as u64, sources) { self.sink.write(place, bytes) } else { Ok(()) }
  }

  pub fn copy(&self, place: &str, file: &Arc<File>) -> Result<()> {
    let is_first =
      self.claim(place, identity(file.disk.as_os_str().as_encoded_bytes()), file.size, std::slice::from_ref(file));
    if is_first { self.sink.copy(place, &file.disk) } else { Ok(()) }
  }

  pub fn read(&self, place: &str) -> Result<Vec<u8>> {
    self.sink.read(place)
  }

  /// The place, the size and the sources of each output so far.
  pub fn so_far(&self) -> Vec<(String, u64, Vec<Arc<File>>)> {
    lock(&self.claims)
      .iter()
      .map(|(place, claims)| (place.clone(), claims[0].size, claims[0].sources.clone()))
      .collect()
  }

  pub fn is_claimed(&self, place: &str) -> bool {
    lock(&self.claims).contains_key(place)
  }

  /// Asks for `file` under its own name. It is copied at the end, unless something has been made of it by then.
  pub fn need(&self, file: &Arc<File>, need: Need) {
    let mut needed = lock(&self.needed);
    // Every link of every page comes here, so a file that is known is only read.
    if needed.get(file).is_none_or(|&known| known < need) {
      needed.insert(file.clone(), need);
    }
  }

  pub fn take_needed(&self) -> Vec<(Arc<File>, Need)> {
    let mut needed: Vec<_> = lock(&self.needed).drain().collect();
    needed.sort();
    needed
  }

  fn name(
    &self,
    place: &str,
    naming: Naming,
    hash: impl FnOnce() -> Result<String>,
  ) -> Result<(String, Option<String>)> {
    Ok(match naming {
      Naming::Plain => (place.to_owned(), None),
      Naming::Versioned => (place.to_owned(), Some(hash()?)),
      Naming::Renamed => {
        let renamed = paths::with_suffix(place, &format!(".{}", hash()?));
        lock(&self.hashed).insert(renamed.clone());
        (renamed, None)
      }
    })
  }

  fn published(
    &self,
    asked: &str,
    sources: &[Arc<File>],
    name: (String, Option<String>),
    content: Content,
  ) -> Arc<Published> {
    let (place, version) = name;
    let entry = (sources.to_vec(), place.clone());
    let mut manifest = lock(&self.manifest);
    if manifest.get(asked).is_none_or(|known| entry < *known) {
      manifest.insert(asked.to_owned(), entry);
    }
    Arc::new(Published { place, version, content, digests: Memo::default() })
  }

  pub(super) fn publish_copy(&self, file: &Arc<File>, naming: Naming) -> Result<Arc<Published>> {
    let sources = std::slice::from_ref(file);
    let name = self.name(file.place(), naming, || hash::of_file(&file.disk))?;
    if naming == Naming::Renamed {
      self.copy(&name.0, file)?;
    } else {
      self.need(file, Need::Loaded);
    }
    Ok(self.published(file.place(), sources, name, Content::Copy(file.disk.clone())))
  }

  pub(super) fn publish_image(
    &self,
    file: &Arc<File>,
    place: &str,
    naming: Naming,
    bytes: &[u8],
  ) -> Result<Arc<Published>> {
    let (sources, name) = (std::slice::from_ref(file), self.name(place, naming, || Ok(hash::of_bytes(bytes)))?);
    self.write(&name.0, bytes, sources)?;
    Ok(self.published(file.place(), sources, name, Content::Image(file.clone())))
  }

  /// For one that keeps its URL. It is made smaller with the other copies, on all cores.
  pub(super) fn publish_image_later(&self, file: &Arc<File>) -> Arc<Published> {
    self.need(file, Need::Loaded);
    self.published(
      file.place(),
      std::slice::from_ref(file),
      (file.place().to_owned(), None),
      Content::Image(file.clone()),
    )
  }

  /// A new file beside `file`, whose bytes depend on the rest of the site too.
  pub(super) fn publish_derived(&self, file: &Arc<File>, place: &str, bytes: &[u8]) -> Result<Arc<Published>> {
    let (sources, name) =
      (std::slice::from_ref(file), self.name(place, self.bundle_naming(place), || Ok(hash::of_bytes(bytes)))?);
    self.write(&name.0, bytes, sources)?;
    Ok(self.published(place, sources, name, Content::Bytes(bytes.to_vec())))
  }

  /// Writes a script or a sheet, and its source map if it was traced.
  pub(super) fn publish_code(
    &self,
    asked: &str,
    naming: Naming,
    (mut code, charset): (Code, Charset),
    map_comment: [&str; 2],
    sources: &[Arc<File>],
  ) -> Result<Arc<Published>> {
    let mut bytes = charset.encode(if code.is_traced() { code.text.clone() } else { std::mem::take(&mut code.text) });
    // The comment holds the hashed name, so the hash can only cover the fact that there is one.
    let hash =
      || Ok(if code.is_traced() { hash::of_bytes(&[&bytes, &b"map"[..]].concat()) } else { hash::of_bytes(&bytes) });
    let name = self.name(asked, naming, hash)?;
    if code.is_traced() {
      let (folder, map) = (paths::folder(&name.0), self.place_for_map(&name.0));
      let by_name: FxHashMap<_, _> = sources.iter().map(|file| (file.name(), file)).collect();
      let file_of = |source: &Source| by_name.get(&source.name).copied();
      let url_of = |source: &Source| paths::relative(folder, file_of(source).map_or(&source.name, |file| file.place()));
      let own = |source: &Source| own_map(self.resolver, file_of(source)?, source, folder);
      self.write(&map, code.source_map_through(paths::file_name(&name.0), url_of, own).as_bytes(), sources)?;
      let [open, close] = map_comment;
      let comment = format!("\n{open}# sourceMappingURL={}{close}\n", url::encode_path(paths::file_name(&map)));
      bytes.extend(Charset { bom: false, ..charset }.encode(comment));
    }
    self.write(&name.0, &bytes, sources)?;
    Ok(self.published(asked, sources, name, Content::Bytes(bytes)))
  }

  /// Never that of a map which the site has.
  fn place_for_map(&self, place: &str) -> String {
    let root = Base::root();
    let is_taken =
      |map: &str| self.resolver.resolve(&root, &url::encode_path(map)).is_some_and(|link| link.file().is_some());
    let mut map = format!("{place}.map");
    while is_taken(&map) {
      map = paths::with_suffix(&map, ".built");
    }
    map
  }

  /// Notes the block that asked for an unhashed bundle, for the message if another wants its name.
  pub fn asked_for(&self, bundle: &Published, asker: impl FnOnce() -> Diagnostic) {
    if let (false, Content::Bytes(bytes)) = (lock(&self.hashed).contains(&bundle.place), &bundle.content) {
      let (asker, identity) = (asker(), identity(bytes));
      let mut claims = lock(&self.claims);
      for claim in claims.get_mut(&bundle.place).into_iter().flatten().filter(|claim| claim.identity == identity) {
        claim.asker = claim.asker.take().into_iter().chain([asker.clone()]).min();
      }
    }
  }

  pub fn manifest(&self) -> BTreeMap<String, String> {
    lock(&self.manifest).iter().map(|(asked, (_, place))| (asked.clone(), place.clone())).collect()
  }

  pub fn hashed(&self) -> BTreeSet<String> {
    lock(&self.hashed).clone()
  }

  /// The size of each output so far, and something that changes with it. A hashed name is that by itself.
  pub fn fingerprints(&self) -> BTreeMap<String, (u64, String)> {
    let hashed = lock(&self.hashed);
    let of = |(place, claims): (&String, &Vec<Claim>)| {
      (
        place.clone(),
        (claims[0].size, if hashed.contains(place) { String::new() } else { claims[0].identity.to_string() }),
      )
    };
    lock(&self.claims).iter().map(of).collect()
  }

  /// Every file that went into an output.
  pub fn inputs(&self) -> Vec<Arc<File>> {
    lock(&self.claims).values().flatten().flat_map(|claim| claim.sources.iter().cloned()).collect()
  }

  /// The outputs in order, or the first conflict.
  pub fn finish(&self) -> Result<Vec<Output>> {
    let mut claims: Vec<_> = lock(&self.claims).drain().collect();
    claims.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    claims
      .iter_mut()
      .for_each(|(_, rivals)| rivals.sort_by(|a, b| (&a.asker, &a.sources).cmp(&(&b.asker, &b.sources))));
    check_spellings(&claims, self.sink.folding())?;
    let name = |file: &Arc<File>| match file.disk.strip_prefix(&self.resolver.source) {
      Ok(inside) => paths::slashed(inside),
      Err(_) => paths::from_root(&self.resolver.source, &file.disk),
    };
    let output = |(path, rivals): (String, Vec<Claim>)| match &rivals[..] {
      [first, second, ..] => Err(conflict(&path, first, second)),
      claims => {
        let (sources, source_sizes) = claims[0].sources.iter().map(|file| (name(file), file.size)).unzip();
        Ok(Output { path, size: claims[0].size, sources, source_sizes })
      }
    };
    claims.into_iter().map(output).collect()
  }
}

/// Fails if two places with different contents are one file on the target's disk.
fn check_spellings(claims: &[(String, Vec<Claim>)], folding: Folding) -> Result<()> {
  let mut seen = FxHashMap::default();
  for (place, rivals) in claims.iter().filter(|_| !folding.is_exact()) {
    if let Some((other, first)) = seen.insert(folding.key(place), (place, &rivals[0]))
      && first.identity != rivals[0].identity
    {
      let error = conflict(&format!("{place}, which on this disk is also {other},"), first, &rivals[0]);
      return Err(error.hint("Give one of them another name."));
    }
  }
  Ok(())
}

fn conflict(place: &str, first: &Claim, second: &Claim) -> Diagnostic {
  let describe = |claim: &Claim| match (&claim.asker, claim.sources.first()) {
    (Some(asker), _) => {
      format!("the block at {}:{}", asker.file.as_deref().unwrap_or_default(), asker.line.unwrap_or(1))
    }
    (None, Some(file)) => file.name(),
    (None, None) => "the options".to_owned(),
  };
  let message = format!("{place} would get two contents: from {} and from {}", describe(first), describe(second));
  let error = Diagnostic::new("output-conflict", message).hint("Give one of them another name, or turn hash on.");
  match &second.asker {
    Some(asker) => error.placed_like(asker),
    None => error.in_file(&describe(second)),
  }
}
