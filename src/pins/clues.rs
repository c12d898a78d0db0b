//! What one text says of the site's files. It depends on no other text, so a watcher can keep it.

use std::{ops::Range, sync::Arc};

use encoding_rs::Encoding;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  Vocabulary,
  digests::{self, Sum},
  guesses::{self, Guess},
  policy,
  selectors::{self, Found, Selector},
  versions::has_version_in_query,
  words,
};
use crate::{
  css::{Outline, Syntax},
  inline::is_marked_url,
  js::{self, Goal, Habit, Reading},
  source::{Base, File, Link, Resolver, Span, fold, url},
};

/// How a script or a sheet is read. The encoding is that of the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
  Script(Goal, &'static Encoding),
  Sheet(&'static Encoding),
}

impl Usage {
  pub const MODULE: Self = Self::Script(Goal::Module, &encoding_rs::UTF_8_INIT);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
  Code(Usage),
  /// A module that a page's scripts import. The build does not rewrite imports.
  Imported,
  /// A script for old browsers only.
  Dormant,
  /// By a sheet's `@import`.
  Included,
  /// By a sheet's `url()`.
  Asset,
  Media,
  Hint,
  /// A frame, a track, a manifest or an object: it has an origin to keep.
  Document,
  Linked,
}

/// A reference that leads to a file.
pub struct Load {
  pub file: Arc<File>,
  pub how: How,
  pub at: u32,
  pub has_version: bool,
  pub has_integrity: bool,
  /// It is in the body, and neither a block nor a mark speaks for it.
  pub is_in_body: bool,
  /// It is likely to go into a bundle or a page.
  pub is_joined: bool,
  /// It stands in `srcdoc`, which is not rewritten.
  pub is_fixed: bool,
  /// Browsers take it from the page's origin only, as they do a filter or a symbol in an SVG file.
  pub needs_origin: bool,
  /// It has to stay the type of file that it is, as an icon or the fallback of a `picture` does.
  pub needs_format: bool,
  /// It asks to be embedded.
  pub is_marked: bool,
  pub is_in_block: bool,
  /// Its tag stands right after one that loads a file in the same way.
  pub follows_its_like: bool,
  /// That of its tag.
  pub id: Option<String>,
}

impl Load {
  pub fn new(file: &Arc<File>, how: How, written: &str, at: usize) -> Self {
    let (file, has_version) = (file.clone(), has_version_in_query(written));
    let needs_origin = how == How::Asset && written.contains(".svg#") && !written.contains("font");
    Self {
      file,
      how,
      at: at as u32,
      has_version,
      needs_origin,
      id: None,
      is_fixed: false,
      has_integrity: false,
      is_in_body: false,
      is_joined: false,
      needs_format: false,
      is_marked: is_marked_url(written),
      is_in_block: false,
      follows_its_like: false,
    }
  }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
  Url,
  /// There a path may lack its extension.
  Script,
  Text,
}

/// Of two, the lesser says more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mention {
  pub in_prose: bool,
  /// It is a whole URL, so no script puts a base before it.
  pub is_whole: bool,
  pub at: u32,
}

#[derive(Default)]
pub struct Clues {
  pub loads: Vec<Load>,
  /// That in which a page's scripts and sheets are read.
  pub encoding: Option<&'static Encoding>,
  /// The site paths of the files that it asks the root for, and whether each is there.
  pub from_root: Vec<(String, bool)>,
  /// The site paths of its blocks' bundles.
  pub bundles: Vec<String>,
  /// The hosts that it calls the site's own.
  pub hosts: Vec<String>,
  /// Its import map: each name with its file, or else with the site path of its folder.
  pub mapped: Vec<(String, String, Option<Arc<File>>)>,
  /// URLs that have an `integrity` which the build does not update.
  pub guarded: Vec<(String, u32)>,
  /// One of its scripts reads the names of parameters, perhaps those of any other.
  pub injects: bool,
  /// Some of its names may be for the server alone.
  pub has_server_code: bool,
  /// None unless `optimize` is going to ask for it.
  pub vocabulary: Option<Box<Vocabulary>>,
  /// Inline styles, each with its loads. A policy may allow one by its digest.
  pub(super) styles: Vec<(String, Range<usize>)>,
  pub(super) names: FxHashMap<String, Mention>,
  /// Those of the tags whose URLs it may read.
  pub(super) ids: Vec<(String, u32)>,
  pub(super) imports: Vec<(String, u32)>,
  /// The folded paths that its scripts ask for, with holes where they are computed.
  pub(super) requests: FxHashSet<String>,
  /// None when nothing is going to be pruned.
  pub(super) guesses: Option<FxHashSet<Guess>>,
  pub(super) selectors: Vec<(Selector, u32)>,
  pub(super) digests: Vec<(Sum, u32)>,
  pub(super) bare_digests: Vec<(Sum, u32)>,
  pub(super) habits: Vec<(Habit, u32)>,
  pub(super) policies: Vec<(String, u32)>,
  /// The custom properties that it gives a relative URL.
  pub(super) url_properties: FxHashSet<String>,
  /// Those that it uses, each with the custom property that it uses it in, if it is one.
  pub(super) variables: FxHashSet<(String, Option<String>)>,
}

impl Clues {
  pub fn new(guesses: bool) -> Self {
    Self { guesses: guesses.then(FxHashSet::default), ..Self::default() }
  }

  pub fn with_vocabulary(mut self, vocabulary: Option<Vocabulary>) -> Self {
    self.vocabulary = vocabulary.map(Box::new);
    self
  }

  pub fn is_empty(&self) -> bool {
    let has_guesses = self.guesses.as_ref().is_some_and(|guesses| !guesses.is_empty())
      || self.vocabulary.as_ref().is_some_and(|vocabulary| !vocabulary.is_empty());
    let lengths = [self.loads.len(), self.names.len(), self.imports.len(), self.selectors.len(), self.digests.len()];
    !has_guesses && lengths == [0; 5] && self.habits.is_empty() && self.ids.is_empty() && self.bare_digests.is_empty()
  }

  pub fn has_names(&self) -> bool {
    !self.names.is_empty()
  }

  /// Takes in the clues of the page in a `srcdoc` attribute, whose value starts at `at`.
  pub fn add_frame(&mut self, inner: Self, at: usize) {
    let at = at as u32;
    self.loads.extend(inner.loads.into_iter().map(|load| Load { at, is_fixed: true, ..load }));
    for (word, mention) in inner.names {
      self.names.entry(word).or_insert(Mention { at, ..mention });
    }
    for (specifier, _) in inner.imports {
      self.names.entry(specifier).or_insert(Mention { at, in_prose: false, is_whole: false });
    }
    self.selectors.extend(inner.selectors.into_iter().map(|(selector, _)| (selector, at)));
    self.digests.extend(inner.digests.into_iter().map(|(sum, _)| (sum, at)));
    self.guesses.iter_mut().zip(inner.guesses).for_each(|(known, more)| known.extend(more));
    self.url_properties.extend(inner.url_properties);
    self.variables.extend(inner.variables);
    self.requests.extend(inner.requests);
    self.vocabulary.iter_mut().zip(inner.vocabulary).for_each(|(known, more)| known.absorb(*more));
    let habits = inner.habits.into_iter().filter(|(habit, _)| Habit::OF_OPTIMIZE.contains(habit));
    habits.for_each(|(habit, _)| self.add_habit(habit, at as usize));
  }

  /// Notes that the loads from `first` on stand in the inline style `text`.
  pub fn hold_loads_since(&mut self, first: usize, text: &str) {
    self.styles.extend((first < self.loads.len()).then(|| (text.to_owned(), first..self.loads.len())));
  }

  pub fn add_habit(&mut self, habit: Habit, at: usize) {
    let own = Some(habit).filter(|habit| !Habit::OF_OPTIMIZE.contains(habit));
    for habit in own.into_iter().chain(habit.for_optimize().filter(|_| self.vocabulary.is_some())) {
      if self.habits.iter().all(|(known, _)| *known != habit) {
        self.habits.push((habit, at as u32));
      }
    }
  }

  /// Code that runs, though no file of the site holds it.
  pub fn add_unread_script(&mut self, url: &str, at: usize) {
    if self.vocabulary.as_ref().is_some_and(|vocabulary| !vocabulary.trusts(url)) {
      self.add_habit(Habit::Opaque, at);
    }
  }

  /// The text of a script, which starts at `offset`. `add_script` takes its strings.
  pub fn add_properties(&mut self, code: &str, offset: usize) {
    let Some(vocabulary) = &mut self.vocabulary else { return };
    match js::property_names(code) {
      Some(names) => vocabulary.add_names(&names),
      None => self.add_habit(Habit::Opaque, offset),
    }
  }

  /// A URL that the build does not rewrite. If it is relative, it may start from any page.
  pub fn add_url(&mut self, url: &str, at: usize) {
    self.add_names(url::split(url).path, Context::Url, |_| at);
    self.add_names(url::split(url).query, Context::Text, |_| at);
  }

  /// A reference that leads to no file from where it stands.
  pub fn add_stray(&mut self, url: &str, at: usize) {
    self.add_url(url, at);
    self.guesses.iter_mut().for_each(|known| guesses::collect(url, known));
  }

  /// `place` turns an offset in `text` into one in the file.
  fn add_names(&mut self, text: &str, context: Context, place: impl Fn(usize) -> usize) {
    words::paths_in(text, |word, at, in_prose| {
      if words::has_extension(word) || (context == Context::Script && word.contains('/') && !word.ends_with('/')) {
        let mention = Mention {
          in_prose,
          is_whole: context == Context::Url && word.len() == text.len() && !word.starts_with('/'),
          at: place(at) as u32,
        };
        match self.names.get_mut(word) {
          Some(known) => *known = mention.min(*known),
          None => _ = self.names.insert(word.to_owned(), mention),
        }
      }
    });
  }

  fn add_words(&mut self, text: &str, context: Context, place: impl Fn(usize) -> usize) {
    self.add_names(text, context, &place);
    self.digests.extend(digests::labelled(text).map(|(sum, at)| (sum, place(at) as u32)));
    self.bare_digests.extend(digests::bare(text).map(|(sum, at)| (sum, place(at) as u32)));
    self.add_selectors(text, &place);
    self.guesses.iter_mut().for_each(|known| guesses::collect(text, known));
    self.vocabulary.iter_mut().for_each(|vocabulary| vocabulary.add_code(text));
  }

  /// Text of any kind, which starts at `offset` and will not be rewritten.
  pub fn add_text(&mut self, text: &str, offset: usize) {
    self.add_words(text, Context::Text, |at| offset + at);
  }

  pub fn add_policy(&mut self, text: &str, offset: usize) {
    if policy::is_stated_in(text) {
      self.policies.push((text.to_owned(), (offset + text.find("-src").unwrap_or(0)) as u32));
    }
  }

  fn add_selectors(&mut self, text: &str, place: impl Fn(usize) -> usize) {
    for (found, at) in selectors::find(text) {
      match found {
        Found::Fixed(selector) => self.selectors.push((selector, place(at) as u32)),
        Found::Computed(habits) => habits.iter().for_each(|&habit| self.add_habit(habit, place(at))),
      }
    }
  }

  /// A script that starts at `offset`.
  pub fn add_script(&mut self, reading: &Reading, offset: usize) {
    reading.habits.iter().for_each(|&(habit, at)| self.add_habit(habit, offset + at as usize));
    self.imports.extend(reading.imports.iter().map(|(specifier, at)| (specifier.clone(), offset as u32 + at)));
    self.ids.extend(reading.ids.iter().map(|(id, at)| (id.clone(), offset as u32 + at)));
    let spells_urls = reading.texts().any(|(text, _)| text.starts_with("url("));
    for (text, at) in reading.texts() {
      self.add_words(text, Context::Script, |_| offset + at as usize);
      if text.contains('.') && reading.is_requested(at) {
        self.requests.insert(fold(&url::decode_path(url::split(text).path)));
      }
      if spells_urls && text.starts_with("--") {
        self.url_properties.insert(text.to_owned());
      }
      if self.vocabulary.is_some() && is_unread_code(text) {
        self.add_unread_script(text, offset + at as usize);
      }
    }
    for (specifier, at) in reading.imports.iter().filter(|(specifier, _)| url::is_remote(specifier)) {
      self.add_unread_script(specifier, offset + *at as usize);
    }
  }

  /// For a script whose imports are known by other means.
  pub fn forget_imports(&mut self) {
    self.imports.clear();
  }

  /// A sheet, or the value of a `style` attribute. `place` finds where a part of `text` is written in the file.
  pub fn add_sheet(
    &mut self,
    (text, outline): (&str, &Outline),
    (resolver, base): (&Resolver, &Base),
    how: How,
    place: impl Fn(&str) -> usize,
  ) {
    let imports = outline.imports.iter().map(|import| (&import.reference, How::Included));
    for (reference, how) in imports.chain(outline.references.iter().map(|reference| (reference, how))) {
      let property = reference.custom_property.as_ref().filter(|_| url::is_relative(&reference.url));
      self.url_properties.extend(property.cloned());
      let link = resolver.resolve(base, &reference.url).filter(|_| property.is_none());
      match link.as_ref().and_then(Link::file) {
        Some(file) => {
          let needs_format = text[reference.whole.end()..].trim_start().starts_with("type(");
          self.loads.push(Load { needs_format, ..Load::new(file, how, &reference.url, place(&reference.url)) });
        }
        None if reference.url.starts_with("data:") => {}
        None if property.is_some() => self.add_names(&reference.url, Context::Text, |_| place(&reference.url)),
        None => self.add_url(&reference.url, place(&reference.url)),
      }
    }
    for mention in outline.mentions.iter().map(|&span| &text[span]) {
      self.add_names(mention, Context::Text, |_| place(mention));
    }
    if let Some(vocabulary) = &mut self.vocabulary {
      vocabulary.add_sheet(&if how == How::Media { Syntax::of_declarations(text) } else { Syntax::of_sheet(text) });
    }
    let name = |span: Span| text[span].to_owned();
    self.variables.extend(outline.variables.iter().map(|&(used, within)| (name(used), within.map(name))));
    self.add_selectors(text, |at| place(text[at..].split(['=', ']']).next().unwrap_or_default()));
  }
}

/// Whether a script's string is the URL of a remote script, a tag that loads one, or the name of WebAssembly.
fn is_unread_code(text: &str) -> bool {
  let path = url::split(text).path;
  let is_remote_script = (url::is_remote(text) || text.starts_with(js::HOLE) && text.contains("//")) && {
    let path = if url::is_remote(text) { url::after_host(path) } else { path };
    path.ends_with(".js") || path.ends_with(".mjs") || path.ends_with("/js")
  };
  !text.contains(' ') && (is_remote_script || path.ends_with(".wasm"))
    || (text.contains("<script") && text.contains("//"))
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Folder;

  fn names(clues: &Clues) -> Vec<(&str, u32)> {
    let mut names: Vec<_> = clues.names.iter().map(|(word, mention)| (word.as_str(), mention.at)).collect();
    names.sort_unstable();
    names
  }

  fn of_script(text: &str) -> Clues {
    let mut clues = Clues::new(false);
    clues.add_script(&Reading::of_text(text).unwrap(), 100);
    clues
  }

  #[test]
  fn a_script_names_files_in_its_strings_and_may_leave_out_extensions() {
    let clues = of_script("a('b.png', 'lib/c', 'img/', 'd') // e.png");
    assert_eq!(names(&clues), [("b.png", 102), ("lib/c", 111)]);
    assert!(of_script("console.log('Hello')").is_empty());
  }

  #[test]
  fn of_several_mentions_the_first_outside_prose_is_kept() {
    let mut clues = Clues::new(false);
    clues.add_text("see a.png, lib/c, 'a.png', 'a.png'", 100);
    assert_eq!(names(&clues), [("a.png", 119)]);
  }

  #[test]
  fn a_request_is_noted_without_its_query_and_folded() {
    let clues = of_script("fetch('Data/A%20b.json?c=1'); show('d.json')");
    assert_eq!(Vec::from_iter(&clues.requests), ["data/a b.json"]);
  }

  #[test]
  fn a_computed_selector_is_a_habit() {
    assert_eq!(of_script("$('img[src=\"' + a + '\"]')").habits, [(Habit::ImageUrls, 102)]);
  }

  #[test]
  fn a_sheet_loads_the_files_that_are_there_and_only_names_the_rest() {
    let folder = Folder::with(&["a.css", "b.png", "c.png"]);
    let resolver = Resolver::new(&folder.0, &[], &Default::default());
    let text = "@import 'a.css'; p { top: url(b.png?v=1) url(gone.png) url(data:,d.png); --e: url(c.png) }";
    let mut clues = Clues::new(false);
    let place = |part: &str| text.find(part).unwrap();
    clues.add_sheet((text, &Outline::of_sheet(text)), (&resolver, &Base::root()), How::Asset, place);
    let loads: Vec<_> = clues.loads.iter().map(|load| (&*load.file.path, load.how, load.has_version)).collect();
    assert_eq!(loads, [("a.css", How::Included, false), ("b.png", How::Asset, true)]);
    assert_eq!(names(&clues), [("c.png", 82), ("gone.png", 45)]);
    assert_eq!(Vec::from_iter(&clues.url_properties), ["--e"]);
  }

  #[test]
  fn all_that_a_frame_says_is_placed_at_its_attribute_and_stays_as_written() {
    let mut inner = of_script("import 'a.js'; b('c.png')");
    inner.loads.push(Load::new(&Resolver::without_files().file("d.png".to_owned(), 0), How::Media, "d.png", 3));
    let mut clues = Clues::new(false);
    clues.add_frame(inner, 7);
    assert_eq!(names(&clues), [("a.js", 7), ("c.png", 7)]);
    assert_eq!((clues.loads[0].at, clues.loads[0].is_fixed), (7, true));
  }
}
