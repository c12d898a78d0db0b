//! Which files each text names, and which texts a visitor can come to.

use std::{cell::LazyCell, sync::Arc};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Name, Node, Site};
use crate::{
  pins::{
    How, Keep, Kind, Reason,
    guesser::Guesser,
    index::{Fit, Index},
    words,
  },
  source::{Base, File, paths, url},
};

/// Asked for by name, by browsers, crawlers and hosts.
const WELL_KNOWN: [&str; 18] = [
  "favicon.ico",
  "apple-touch-icon.png",
  "apple-touch-icon-precomposed.png",
  "browserconfig.xml",
  "robots.txt",
  "BingSiteAuth.xml",
  "apple-app-site-association",
  "firebase-messaging-sw.js",
  "OneSignalSDKWorker.js",
  "OneSignalSDKUpdaterWorker.js",
  "_worker.js",
  "_routes.json",
  "humans.txt",
  "ads.txt",
  "app-ads.txt",
  "llms.txt",
  "CNAME",
  ".nojekyll",
];

fn is_well_known(path: &str) -> bool {
  WELL_KNOWN.contains(&path)
    || path.starts_with(".well-known/")
    || (path.starts_with("sitemap") && path.contains(".xml"))
    // It answers for its folder.
    || paths::file_name(path) == "index.php"
}

struct Lookups<'l> {
  index: &'l Index<'l>,
  ids: &'l FxHashMap<String, usize>,
  /// The entries of all import maps.
  mapped: FxHashSet<&'l (String, String, Option<Arc<File>>)>,
}

#[derive(Default)]
struct Links {
  named: Vec<Name>,
  imported: Vec<Name>,
  guessed: Vec<usize>,
  guarded: Vec<(usize, u32)>,
}

impl Site<'_> {
  pub(super) fn link(&mut self, ids: &FxHashMap<String, usize>) {
    let pages = self.nodes.iter().filter(|node| node.is_page()).flat_map(|node| &node.files);
    let hosts = self.nodes.iter().flat_map(|node| &node.clues().hosts).map(String::as_str);
    let hosts = hosts.chain(self.circumstances.host).map(str::to_lowercase);
    let hosts = hosts.collect::<FxHashSet<_>>().into_iter().collect();
    let index =
      Index::new(self.files, pages.map(|&id| self.files[id].path.as_str()), hosts, self.circumstances.resolver.base());
    let mapped = self.nodes.iter().flat_map(|node| &node.clues().mapped).collect();
    let lookups = Lookups { index: &index, ids, mapped };
    let links: Vec<_> = self.nodes.par_iter().with_min_len(16).map(|node| self.links_of(node, &lookups)).collect();
    self.reach(&links, &index);
    let is_loose = self.loose_scripts(&links);
    for ((node, links), is_loose) in self.nodes.iter_mut().zip(links).zip(is_loose) {
      // Much that nothing leads to is there by accident, so its words have to fit better.
      let named = links.named.into_iter().chain(links.imported.into_iter().filter(|_| is_loose));
      node.named = named.filter(|name| name.is_exact || node.is_sure).collect();
      node.guarded = links.guarded;
    }
  }

  fn links_of(&self, node: &Node, Lookups { index, ids, mapped }: &Lookups) -> Links {
    let (clues, folder, mut links) = (node.clues(), paths::folder(node.text.file.place()), Links::default());
    let own = Base { folder: Some(folder.to_owned()), ..Base::default() };
    let located = |word: &str| ids.get(&self.circumstances.resolver.locate(&own, word)?.0).copied();
    for (word, mention) in &clues.names {
      // A prefix may lead to a folder of another name.
      let prefixed = (self.circumstances.resolver.prefix_length(word) > 0).then(|| located(word)).flatten();
      for (id, fit) in index.named(word, folder).into_iter().chain(prefixed.map(|id| (id, Fit::Exact))) {
        if fit == Fit::Loose || (mention.is_whole && fit != Fit::Exact) || (mention.in_prose && !index.has_words(id)) {
          let is_likely = fit == Fit::Exact || (words::has_extension(word) && !mention.in_prose);
          links.guessed.extend(is_likely.then_some(id));
        } else {
          let is_firm = id != node.files[0] && word.to_lowercase().ends_with(&paths::extension(&self.files[id].path));
          let reason = if is_firm { Reason::Named } else { Reason::Mentioned };
          links.named.push(Name { file: id, at: mention.at, is_exact: fit == Fit::Exact, reason });
        }
      }
    }
    let fitting =
      |url: &str| index.named(url, folder).into_iter().filter(|(_, fit)| *fit > Fit::Loose).map(|(id, _)| id);
    for (url, at) in &clues.guarded {
      links.guarded.extend(fitting(url).map(|id| (id, *at)));
    }
    for (specifier, at) in &clues.imports {
      let import = |file| Name { file, at: *at, is_exact: true, reason: Reason::Imported };
      if url::is_remote(specifier) {
        links.named.extend(fitting(url::split(specifier).path).map(import));
      } else if specifier.starts_with(['.', '/']) {
        links.imported.extend(located(specifier).map(import));
      } else {
        let paths = mapped.iter().filter_map(|(name, folder, file)| match file {
          Some(file) => (name == specifier).then(|| file.path.clone()),
          None => specifier.strip_prefix(name).map(|rest| paths::join(folder, rest)),
        });
        links.imported.extend(paths.filter_map(|path| ids.get(&path).copied().map(import)));
      }
    }
    links
  }

  /// Marks what the pages and the server lead to.
  fn reach(&mut self, links: &[Links], index: &Index) {
    let guesser = LazyCell::new(|| Guesser::new(index, self.nodes.iter().flat_map(|node| &node.clues().guesses)));
    let mut waiting = Vec::new();
    for (id, file) in self.files.iter().enumerate() {
      let kind = self.node_of[id].map(|node| self.nodes[node].text.kind);
      if is_well_known(&file.path) || matches!(kind, Some(Kind::Server | Kind::Page)) {
        // No host reads a `.conf` from among the files that it serves.
        let is_served = kind != Some(Kind::Page) && !file.path.trim_end_matches(".template").ends_with(".conf");
        waiting.push((id, if is_served { Keep::Named } else { Keep::No }, true));
      }
    }
    // How surely each has been reached, and whether by a name.
    let mut seen = vec![(None, false); self.nodes.len()];
    while let Some((id, keep, is_sure)) = waiting.pop() {
      self.pins[id].keep = self.pins[id].keep.max(keep);
      self.pins[id].is_sure = self.pins[id].is_sure.max(Some(is_sure));
      let Some(at) = self.node_of[id].filter(|&at| is_sure || self.nodes[at].text.kind != Kind::Tool) else { continue };
      if let Some(guesses) = self.nodes[at].clues().guesses.as_ref().filter(|_| seen[at].0 < Some(is_sure)) {
        let guessed = guesser.files(guesses, paths::folder(self.files[self.nodes[at].files[0]].place()), is_sure);
        let loose = links[at].guessed.iter().filter(|_| is_sure);
        for &id in guessed.iter().chain(loose) {
          self.is_guessed[id] = true;
          waiting.push((id, Keep::Perhaps, false));
        }
      }
      let now = (seen[at].0.max(Some(is_sure)), seen[at].1 || keep != Keep::No);
      if std::mem::replace(&mut seen[at], now) == now {
        continue;
      }
      let (node, is_sure, is_named) = (&self.nodes[at], now.0 == Some(true), now.1 && !self.nodes[at].is_page());
      let surely = |keep| if is_sure { keep } else { Keep::Perhaps };
      for (load, id) in node.loads() {
        let keep = match load.how {
          How::Linked => surely(Keep::Named),
          // Asked for by its name, it may be served as it was written.
          _ if is_named || load.is_fixed || (!node.is_page() && node.text.kind != Kind::Sheet) => surely(Keep::Loaded),
          _ => Keep::No,
        };
        waiting.push((id, keep, is_sure));
      }
      let imported = links[at].imported.iter().filter(|_| is_named);
      let named = links[at].named.iter().filter(|name| is_sure || name.is_exact);
      waiting.extend(named.chain(imported).map(|name| (name.file, surely(Keep::Named), is_sure)));
    }
    drop(guesser);
    for (node, (is_sure, _)) in self.nodes.iter_mut().zip(seen) {
      (node.is_reached, node.is_sure) = (is_sure.is_some(), is_sure == Some(true));
    }
  }

  /// For each node, whether it may run outside the module graphs that are known. Then so may what it imports, and no
  /// bundle may take that in.
  fn loose_scripts(&self, links: &[Links]) -> Vec<bool> {
    let is_loaded = self.files_loaded_as_code();
    let mut is_loose: Vec<_> = self.nodes.iter().map(|node| !is_loaded[node.files[0]]).collect();
    let mut waiting: Vec<_> = (0..self.nodes.len()).filter(|&at| self.heeds(&self.nodes[at])).collect();
    while let Some(at) = waiting.pop() {
      let imported = links[at].imported.iter().filter(|_| is_loose[at]);
      let named = links[at].named.iter().filter(|name| name.is_exact || self.nodes[at].is_sure);
      let named: Vec<_> = named.chain(imported).filter_map(|name| self.node_of[name.file]).collect();
      waiting.extend(named.into_iter().filter(|&other| !std::mem::replace(&mut is_loose[other], true)));
    }
    is_loose
  }

  fn files_loaded_as_code(&self) -> Vec<bool> {
    let mut is_loaded = vec![false; self.files.len()];
    for node in self.nodes.iter().filter(|node| node.is_page()) {
      for (load, id) in node.loads() {
        is_loaded[id] |= matches!(load.how, How::Code(_) | How::Imported);
      }
    }
    is_loaded
  }
}
