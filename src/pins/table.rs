//! The one table of what each file has to keep, and the questions that a build puts to it.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::{Path, PathBuf},
  sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  Cause, Kind, Lexicon, Reason, Usage,
  digests::{self, Sum},
  policy,
};
use crate::{
  js::{HOLE, Habit},
  source::{Diagnostic, File, fold},
};

/// How sure it is that a file is asked for under its own name by something that the build does not rewrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
  #[default]
  No,
  /// A script may put its name together.
  Perhaps,
  Named,
  Loaded,
}

/// How plainly the pages show that a file is meant for visitors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shown {
  #[default]
  No,
  /// A page or its script names it, for whatever reason.
  Named,
  /// A page loads it or links to it, or its script requests it.
  Loaded,
}

#[derive(Clone, Default)]
pub struct Pin {
  /// It keeps its URL everywhere, and is neither joined nor embedded.
  pub url: Option<Cause>,
  /// It gets no version, but may be joined or embedded.
  pub is_plain: bool,
  pub bytes: Option<Cause>,
  /// Pages read it in ways that would need different bytes.
  pub is_contested: bool,
  /// It stays off `publicPath`.
  pub origin: Option<Cause>,
  /// How pages use it, if it is a script or a sheet.
  pub usage: Option<Usage>,
  /// A page or a sheet that the build rewrites loads it.
  pub is_used: bool,
  /// No file of another type or name may stand in for it.
  pub keeps_format: bool,
  /// It has a version of its own, so caches keep it for good, and its bytes may depend on no other file.
  pub is_versioned: bool,
  /// As a sheet, it keeps all its rules.
  pub rules: Option<Cause>,
  pub keep: Keep,
  pub shown: Shown,
  /// Set if something that a visitor gets leads to it: true if by more than a guess.
  pub(super) is_sure: Option<bool>,
}

static FREE: Pin = Pin {
  url: None,
  is_plain: false,
  bytes: None,
  is_contested: false,
  origin: None,
  usage: None,
  is_used: false,
  keeps_format: false,
  is_versioned: false,
  rules: None,
  keep: Keep::No,
  shown: Shown::No,
  is_sure: None,
};

impl Pin {
  pub fn keeps_bytes(&self) -> bool {
    self.bytes.is_some() || self.is_contested
  }

  pub fn keeps_name(&self) -> bool {
    self.is_plain || self.url.is_some()
  }

  /// Whether all that ask for it can be given a smaller file under another name.
  pub fn may_be_replaced(&self) -> bool {
    self.is_used && !self.keeps_format && !self.keeps_bytes()
  }

  /// None if nothing that a visitor gets leads to it, and false if only a guess does.
  pub fn is_sure(&self) -> Option<bool> {
    self.is_sure
  }

  /// Whether some text of the site holds its name or its digest, even one that nothing leads to.
  pub fn has_cause(&self) -> bool {
    self.url.is_some() || self.bytes.is_some()
  }

  /// Why it cannot go into a bundle or a page. Only a firm cause overrules the user who `asks` for that by name.
  pub fn hindrance(&self, asks: bool) -> Option<&Cause> {
    self.url.as_ref().filter(|cause| !asks || cause.is_firm()).or(self.bytes.as_ref())
  }

  /// What it means for the outputs.
  fn effect(&self) -> impl PartialEq {
    let url = self.url.as_ref().map(|cause| cause.reason);
    let is_kept = self.keep >= Keep::Named;
    (url, self.is_plain, self.keeps_bytes(), self.origin.is_some(), self.usage, is_kept, self.shown)
  }
}

/// A custom property that holds a relative URL. A browser resolves that from the sheet which uses the property.
#[derive(PartialEq)]
pub struct Variable {
  /// The site paths of the sheets, pages and scripts that set it or use it.
  pub parties: BTreeSet<String>,
  /// Those of the sheets and pages that use it.
  pub users: BTreeSet<String>,
  pub is_used_by_pages_only: bool,
}

/// For each page, the pairs of neighbouring files that `bundle` joins.
pub(super) type Joins = FxHashMap<PathBuf, Arc<[[Arc<File>; 2]]>>;

#[derive(Default)]
pub struct Pins {
  /// By site path.
  pub(super) files: FxHashMap<String, (Arc<File>, Pin)>,
  /// Those of each page's scripts, for the pages that have any.
  pub(super) habits: FxHashMap<PathBuf, Vec<Habit>>,
  pub(super) joins: Joins,
  /// Those that may allow inline code.
  pub(super) digests: BTreeSet<Sum>,
  /// What the server's files state.
  pub(super) policies: Vec<(String, Cause)>,
  pub(super) variables: BTreeMap<String, Variable>,
  pub(super) injects: bool,
  /// The paths with computed parts that the scripts of pages ask for.
  pub(super) requests: BTreeSet<String>,
  /// None unless `optimize` is going to ask for it.
  pub lexicon: Option<Lexicon>,
  /// Rules are left out of sheets, so the pins against that are worth a note.
  pub(super) trims_sheets: bool,
}

impl Pins {
  pub fn of(&self, file: &File) -> &Pin {
    if file.url.is_some() { &FREE } else { self.at(&file.path) }
  }

  pub fn at(&self, path: &str) -> &Pin {
    self.files.get(path).map_or(&FREE, |(_, pin)| pin)
  }

  pub fn page_has(&self, page: &Path, habit: Habit) -> bool {
    !self.habits.is_empty() && self.habits.get(page).is_some_and(|habits| habits.contains(&habit))
  }

  pub fn page_joins(&self, page: &Path, first: &File, second: &File) -> bool {
    self.joins_of(page).any(|pair| pair == [&first.path, &second.path])
  }

  fn joins_of(&self, page: &Path) -> impl Iterator<Item = [&String; 2]> {
    self.joins.get(page).into_iter().flat_map(|pairs| pairs.iter()).map(|[first, second]| [&first.path, &second.path])
  }

  /// Whether a page's script asks for a path that is partly computed, and may be this one.
  pub fn may_request(&self, file: &File) -> bool {
    let path = fold(&file.path);
    self.requests.iter().any(|request| {
      let mut parts = request.trim_start_matches(['.', '/']).split(HOLE).map(|part| part.trim_start_matches('/'));
      let says_more_than_type = request.rsplit_once('.').is_some_and(|(stem, _)| stem.contains(char::is_alphanumeric));
      says_more_than_type && parts.try_fold(&*path, |rest, part| Some(rest.split_once(part)?.1)) == Some("")
    })
  }

  pub fn has_digests(&self) -> bool {
    !self.digests.is_empty()
  }

  /// Whether the site holds the digest of this inline code somewhere that the build cannot update.
  pub fn holds_digest_of(&self, code: &str) -> bool {
    digests::holds_inline(&self.digests, code)
  }

  /// The policy of the server that would block an embedded file of `kind`.
  pub fn forbids_embedding(&self, kind: &str) -> Option<&Cause> {
    let allows = if matches!(kind, "script" | "style") { policy::allows_inline } else { policy::allows_data };
    self.policies.iter().find(|(text, _)| !allows(text, kind)).map(|(_, cause)| cause)
  }

  pub fn variable(&self, name: &str) -> Option<&Variable> {
    self.variables.get(name)
  }

  pub fn variables(&self) -> impl Iterator<Item = &Variable> {
    self.variables.values()
  }

  /// The files that must be there under their own names.
  pub fn kept(&self) -> impl Iterator<Item = (&Arc<File>, Keep)> {
    self.files.values().map(|(file, pin)| (file, pin.keep)).filter(|(_, keep)| *keep != Keep::No)
  }

  /// The files whose text counts because the site leads to them.
  pub fn reached(&self) -> impl Iterator<Item = &Arc<File>> {
    let counts = |file: &File, is_sure| match Kind::of(&file.path) {
      Kind::Binary => false,
      kind => is_sure || kind != Kind::Tool,
    };
    let reached =
      self.files.values().filter(move |(file, pin)| pin.is_sure.is_some_and(|is_sure| counts(file, is_sure)));
    reached.map(|(file, _)| file)
  }

  /// For each policy that keeps files off `publicPath`.
  pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
    let causes = self.files.values().filter_map(|(_, pin)| pin.origin.as_ref());
    causes.filter(|cause| cause.reason == Reason::Policy).map(|cause| {
      let message = "this policy does not allow publicPath, so the files that it governs stay on the page's origin";
      cause.locate(Diagnostic::new("pinned", message).hint("Add the host of publicPath to the policy."))
    })
  }

  /// One for each pin that holds back work, at the place of its cause.
  pub fn notes(&self) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    for (file, pin) in self.files.values() {
      let url = pin.url.as_ref().filter(|_| pin.usage.is_some());
      let rules = pin.rules.as_ref().filter(|_| self.trims_sheets && matches!(pin.usage, Some(Usage::Sheet(_))));
      for (cause, kept) in [(url, "its URL"), (pin.bytes.as_ref(), "its bytes"), (rules, "all its rules")] {
        let note = |cause: &Cause| {
          cause.locate(Diagnostic::new("pinned", format!("{} keeps {kept}: {}", file.name(), cause.explain())))
        };
        notes.extend(cause.map(note));
      }
    }
    notes.sort();
    notes
  }

  /// The files and pages whose outputs are not what they were under `old`. None if that may be any.
  pub fn changes_since(&self, old: &Self) -> Option<FxHashSet<PathBuf>> {
    let policies = |pins: &Self| pins.policies.iter().map(|(text, _)| text.clone()).collect::<Vec<_>>();
    let is_alike = (&self.digests, &self.variables, self.injects) == (&old.digests, &old.variables, old.injects);
    if !is_alike || policies(self) != policies(old) {
      return None;
    }
    let files = self.files.iter().chain(&old.files).filter(|(path, _)| self.at(path).effect() != old.at(path).effect());
    let pages =
      self.habits.keys().chain(old.habits.keys()).filter(|&page| self.habits.get(page) != old.habits.get(page));
    let rejoined = self.joins.keys().filter(|page| !self.joins_of(page).eq(old.joins_of(page)));
    Some(files.map(|(_, (file, _))| &file.disk).chain(pages).chain(rejoined).cloned().collect())
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::{
    pins::{Offsets, Text},
    source::Resolver,
  };

  fn file(path: &str) -> Arc<File> {
    Resolver::without_files().file(path.to_owned(), 0)
  }

  fn cause(reason: Reason) -> Cause {
    Cause { reason, text: Text::new(&file("sw.js"), Kind::Script, Arc::default(), Offsets::Lost), at: 0 }
  }

  fn table(pins: impl IntoIterator<Item = (&'static str, Pin)>) -> Pins {
    Pins {
      files: pins.into_iter().map(|(path, pin)| (path.to_owned(), (file(path), pin))).collect(),
      ..Pins::default()
    }
  }

  #[test]
  fn a_user_who_asks_overrules_only_a_cause_that_would_break_nothing() {
    let hinders = |pin: Pin| [false, true].map(|asks| pin.hindrance(asks).is_some());
    assert_eq!(hinders(Pin { is_plain: true, ..Pin::default() }), [false, false]);
    assert_eq!(hinders(Pin { url: Some(cause(Reason::Linked)), ..Pin::default() }), [true, false]);
    assert_eq!(hinders(Pin { url: Some(cause(Reason::Named)), ..Pin::default() }), [true, true]);
    assert_eq!(hinders(Pin { bytes: Some(cause(Reason::Digest)), ..Pin::default() }), [true, true]);
  }

  #[test]
  fn a_computed_request_fits_by_its_known_parts() {
    for (request, path, expected) in [
      ("./data/*.json", "data/EN.json", true),
      ("*/lang/*.json", "lang/en.json", true),
      ("data/*.json", "other/en.json", false),
      ("data/*.json", "data/en.json.bak", false),
      ("*.json", "en.json", false),
    ] {
      let pins = Pins { requests: [request.replace('*', &HOLE.to_string())].into(), ..Pins::default() };
      assert_eq!(pins.may_request(&file(path)), expected, "{request} for {path}");
    }
  }

  #[test]
  fn a_policy_forbids_embedding_kind_by_kind() {
    let policy = "default-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'nonce-a'";
    let pins = Pins { policies: vec![(policy.to_owned(), cause(Reason::Policy))], ..Pins::default() };
    let forbids = |kind| pins.forbids_embedding(kind).is_some();
    assert_eq!(["img", "style", "script", "font"].map(forbids), [false, false, true, true]);
  }

  #[test]
  fn a_watcher_is_told_of_the_files_whose_outputs_change() {
    let named = || Pin { url: Some(cause(Reason::Named)), ..Pin::default() };
    let old = table([("same.js", named()), ("freed.js", named()), ("guessed.js", Pin::default())]);
    let guessed = Pin { keep: Keep::Perhaps, ..Pin::default() };
    let new = table([("same.js", named()), ("new.js", named()), ("guessed.js", guessed)]);
    let changed = ["freed.js", "new.js"].map(|path| file(path).disk.clone());
    assert_eq!(new.changes_since(&old), Some(changed.into_iter().collect()));
    assert_eq!(Pins { injects: true, ..new }.changes_since(&old), None);
  }
}
