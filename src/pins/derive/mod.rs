//! Makes the table from the clues of all texts.

mod bytes;
mod habits;
mod lexicon;
mod links;
mod neighbours;
mod origin;
mod shown;
#[cfg(test)]
mod tests;
mod urls;
mod variables;

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::{Cause, Clues, Kind, Load, Pins, Reason, Text, digests::Sum, table::Pin};
use crate::source::{Base, File, Link, Resolver};

/// The options that decide which pins matter.
pub struct Circumstances<'c> {
  pub resolver: &'c Resolver,
  /// What nothing leads to is left out, and so pins nothing.
  pub prunes: bool,
  /// Media in pages get new names.
  pub renames_media: bool,
  pub optimises_images: bool,
  /// The texts have their vocabularies.
  pub has_words: bool,
  pub trims_sheets: bool,
  pub bundles: bool,
  /// The one page is going to be all that there is.
  pub is_single_file: bool,
  pub public_path: Option<&'c str>,
  /// The site's own, if the options give it.
  pub host: Option<&'c str>,
  pub keeps_parameters: bool,
}

/// A word that names a file.
struct Name {
  file: usize,
  at: u32,
  /// It leads there as it stands.
  is_exact: bool,
  reason: Reason,
}

/// One text, or all the pages that have the same clues.
struct Node {
  text: Arc<Text>,
  /// Its file, or theirs.
  files: Vec<usize>,
  /// The file of each of its loads.
  loaded: Vec<usize>,
  named: Vec<Name>,
  /// Those that it gives an `integrity` which the build does not update.
  guarded: Vec<(usize, u32)>,
  /// Something that a visitor gets leads to it.
  is_reached: bool,
  /// By more than a guess.
  is_sure: bool,
  /// The build updates the references in it.
  is_rewritten: bool,
}

impl Node {
  fn clues(&self) -> &Clues {
    &self.text.clues
  }

  /// Each with its file.
  fn loads(&self) -> impl Iterator<Item = (&Load, usize)> {
    self.text.clues.loads.iter().zip(self.loaded.iter().copied())
  }

  fn cause(&self, reason: Reason, at: u32) -> Cause {
    Cause { reason, text: self.text.clone(), at }
  }

  fn is_page(&self) -> bool {
    self.text.kind == Kind::Page
  }
}

/// Files and nodes go by their indexes.
struct Site<'s> {
  circumstances: &'s Circumstances<'s>,
  files: &'s [Arc<File>],
  nodes: Vec<Node>,
  node_of: Vec<Option<usize>>,
  pins: Vec<Pin>,
  /// For each file, whether a text may put its name together.
  is_guessed: Vec<bool>,
}

/// `texts` are in the order of their paths. `listed` are all the files of the source folder.
pub fn derive(texts: &[Arc<Text>], listed: &[Arc<File>], circumstances: &Circumstances) -> Pins {
  let (mut files, mut ids) = (Vec::new(), FxHashMap::default());
  let mut id_of = |file: &Arc<File>| match ids.get(&file.path) {
    Some(&id) => id,
    None => {
      ids.insert(file.path.clone(), files.len());
      files.push(file.clone());
      files.len() - 1
    }
  };
  listed.iter().for_each(|file| _ = id_of(file));
  let (mut nodes, mut sharing) = (Vec::<Node>::new(), FxHashMap::default());
  for text in texts {
    let node = *sharing.entry(Arc::as_ptr(&text.clues)).or_insert(nodes.len());
    if node == nodes.len() {
      // A bundle whose name the site knows has to keep it.
      text.clues.bundles.iter().for_each(|path| _ = id_of(&circumstances.resolver.file(path.clone(), 0)));
      // No listing holds these, but a script that names one needs it.
      for word in text.clues.names.keys().filter(|word| word.contains("node_modules/")) {
        for base in [Base { owner: None, ..text.file.base() }, Base::root()] {
          circumstances.resolver.resolve(&base, word).iter().filter_map(Link::file).for_each(|file| _ = id_of(file));
        }
      }
      let loaded = text.clues.loads.iter().map(|load| id_of(&load.file)).collect();
      let (files, named, guarded) = Default::default();
      nodes.push(Node {
        text: text.clone(),
        files,
        loaded,
        named,
        guarded,
        is_reached: false,
        is_sure: false,
        is_rewritten: false,
      });
    }
    nodes[node].files.push(id_of(&text.file));
  }
  let mut node_of = vec![None; files.len()];
  for (index, node) in nodes.iter().enumerate() {
    node.files.iter().for_each(|&file| node_of[file] = Some(index));
  }
  let (pins, is_guessed) = (vec![Pin::default(); files.len()], vec![false; files.len()]);
  let mut site = Site { circumstances, files: &files, nodes, node_of, pins, is_guessed };
  site.link(&ids);
  let requests = site.pin_shown();
  site.pin_bytes();
  site.pin_urls();
  let habits = site.pin_by_habits();
  site.pin_origins();
  if circumstances.has_words {
    site.pin_named();
  }
  site.into_table(habits, requests)
}

impl Site<'_> {
  /// The texts that a browser or a server may come to read.
  fn heeded(&self) -> impl Iterator<Item = &Node> {
    self.nodes.iter().filter(|node| self.heeds(node))
  }

  fn heeds(&self, node: &Node) -> bool {
    node.is_sure
      || (!matches!(node.text.kind, Kind::Tool | Kind::Inert) && (node.is_reached || !self.circumstances.prunes))
  }

  fn digests(&self) -> BTreeSet<Sum> {
    self.heeded().flat_map(|node| &node.clues().digests).map(|(sum, _)| sum.clone()).collect()
  }

  fn into_table(self, habits: habits::ByPage, requests: BTreeSet<String>) -> Pins {
    let by_servers = self.heeded().filter(|node| !node.is_page());
    let policies = by_servers.flat_map(|node| {
      node.clues().policies.iter().map(move |(text, at)| (text.clone(), node.cause(Reason::Policy, *at)))
    });
    Pins {
      habits,
      requests,
      joins: self.joins(),
      lexicon: self.circumstances.has_words.then(|| self.lexicon()),
      trims_sheets: self.circumstances.trims_sheets,
      policies: policies.collect(),
      digests: self.digests(),
      variables: self.variables(),
      injects: self.circumstances.keeps_parameters,
      files: self.files.iter().zip(self.pins).map(|(file, pin)| (file.path.clone(), (file.clone(), pin))).collect(),
    }
  }
}
