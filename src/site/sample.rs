//! Chooses the pages that `verify` has to open. Pages have one shape if they load, or lack, the same scripts and sheets.
//! One is left out only if opened pages of its shape have all its kinds of element, and the build has done nothing to it
//! that it has not done to those.

use std::{
  hash::{BuildHasher, Hash},
  sync::Arc,
};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Deserialize;

use super::{
  pages::each,
  summary::Content,
  weigh::{Folder, Library},
};
use crate::{
  asset::hash,
  graph::{Graph, Settings},
  html::{Document, Kind, Role, ScriptKind, Tag},
  source::{File, Memo, Result},
};

/// So many of each shape are opened in any case.
const LEAST_OF_A_SHAPE: usize = 3;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Sampling"))]
pub struct Options {
  /// The source, and the target.
  sites: [Folder; 2],
  pages: Vec<String>,
}

struct Profile {
  shape: u64,
  traits: FxHashSet<u64>,
}

fn key(value: impl Hash) -> u64 {
  FxBuildHasher.hash_one(value)
}

/// For each page, the index of one that stands in for it, if there is one.
pub fn sample(options: &Options) -> Result<Vec<Option<usize>>> {
  let (settings, resolvers) = (Settings::default(), options.sites.each_ref().map(Folder::resolver));
  let graphs = resolvers.each_ref().map(|resolver| Graph::without_outputs(&settings, resolver));
  let (libraries, digests) = (graphs.each_ref().map(Library::new), Memo::default());
  let digest_of = |file: &Arc<File>| digests.get(&file.disk, || hash::of_file(&file.disk).ok());
  let profiles = each(&options.pages, |name| {
    let [Some(was), Some(now)] = libraries.each_ref().map(|library| library.page(name)) else { return Ok(None) };
    let [old, new] = [(0, &was), (1, &now)].map(|(side, (own, page))| {
      let files = libraries[side].downloads(own, page).into_iter().filter(|file| file != own);
      files.map(|file| (Content::of(&file.path), file.path.clone(), digest_of(&file))).collect::<Vec<_>>()
    });
    let code = old.iter().chain(&new).filter(|(content, ..)| matches!(content, Content::Scripts | Content::Styles));
    let is_code = |role| matches!(role, Role::Script | Role::Module | Role::Sheet);
    let lacking = was.1.links().filter(|(role, link, _)| is_code(*role) && link.file().is_none());
    let shape = key((code.collect::<Vec<_>>(), lacking.map(|(_, link, _)| &link.path).collect::<Vec<_>>()));
    let mut traits = kinds_in(&was.1.document);
    traits.extend(changes(&pieces(&was.1.document), &pieces(&now.1.document), name));
    let [old_files, new_files] = [&old, &new].map(|files| files.iter().map(key).collect::<Vec<_>>());
    traits.extend(changes(&old_files, &new_files, name));
    Ok(Some(Profile { shape, traits }))
  })?;
  let mut shapes = FxHashMap::<u64, (Vec<usize>, FxHashSet<u64>)>::default();
  let stand_in = |(index, profile): (usize, Option<Profile>)| {
    let Profile { shape, traits } = profile?;
    let (opened, seen) = shapes.entry(shape).or_default();
    if opened.len() >= LEAST_OF_A_SHAPE && traits.is_subset(seen) {
      return Some(opened[0]);
    }
    opened.push(index);
    seen.extend(traits);
    None
  };
  Ok(profiles.into_iter().enumerate().map(stand_in).collect())
}

fn kind_of(tag: Tag) -> u64 {
  key((tag.name(), tag.value("class").unwrap_or_default().split_ascii_whitespace().collect::<Vec<_>>()))
}

/// Its kinds of element, and its inline code.
fn kinds_in(document: &Document) -> FxHashSet<u64> {
  let mut kinds = FxHashSet::default();
  for tag in document.tags() {
    let names: Vec<_> = tag.attributes().iter().map(|attribute| tag.name_of(attribute)).collect();
    let handlers: Vec<_> = names.iter().filter(|name| name.starts_with("on")).map(|name| tag.value(name)).collect();
    let is_code = tag.is("style") || (tag.is("script") && tag.script_kind() != ScriptKind::Data);
    let code = tag.content().filter(|_| is_code).map(|(span, _)| &document.text()[span]);
    kinds.insert(key((kind_of(tag), &names, handlers, code)));
  }
  kinds
}

/// A page as tags, attributes, words and the gaps between them. How those are spelled does not count.
fn pieces(document: &Document) -> Vec<u64> {
  let (mut pieces, mut last_tag) = (Vec::new(), 0);
  for (index, token) in document.tokens.iter().enumerate() {
    let text = &document.text()[token.span];
    match token.kind {
      Kind::StartTag => {
        let tag = document.tag(index);
        last_tag = kind_of(tag);
        pieces.push(last_tag);
        pieces.extend(tag.attributes().iter().map(|one| key((tag.name(), tag.name_of(one), tag.value_of(one)))));
      }
      Kind::EndTag => {
        last_tag = key(("/", document.tag(index).name()));
        pieces.push(last_tag);
      }
      Kind::Text => {
        let text = htmlize::unescape(text);
        let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_whitespace() == b.is_ascii_whitespace());
        // Whether a gap matters depends on where it stands, but not on how long it is.
        let pieces_of = |run: &[u8]| match run[0].is_ascii_whitespace() {
          true => vec![key((last_tag, "gap")), key((last_tag, run.len() > 1, run.contains(&b'\n')))],
          false => vec![key(run)],
        };
        pieces.extend(runs.flat_map(pieces_of));
      }
      Kind::Comment => pieces.push(key("<!--")),
      Kind::RawText | Kind::Other => pieces.push(key(text)),
    }
  }
  pieces
}

/// Each piece that has become more or fewer. If the rest are in another order, that is the page's very own change.
fn changes(was: &[u64], now: &[u64], page: &str) -> Vec<u64> {
  let mut gains = FxHashMap::<u64, isize>::default();
  for (pieces, gain) in [(was, -1), (now, 1)] {
    pieces.iter().for_each(|&piece| *gains.entry(piece).or_default() += gain);
  }
  gains.retain(|_, gain| *gain != 0);
  let is_kept = |piece: &&u64| !gains.contains_key(piece);
  let is_reordered = !was.iter().filter(is_kept).eq(now.iter().filter(is_kept));
  gains.iter().map(|(piece, gain)| key((piece, gain.signum()))).chain(is_reordered.then(|| key(page))).collect()
}

#[cfg(test)]
mod tests {
  use super::*;

  fn changed(was: &str, now: &str) -> FxHashSet<u64> {
    let [old, new] = [was, now].map(|text| pieces(&Document::of_text(text)));
    changes(&old, &new, was).into_iter().collect()
  }

  #[test]
  fn the_same_work_on_other_words_is_the_same_change() {
    let known = changed("<p class=\"a\">\n  One  two</p><!-- x -->", "<p class=a>\nOne two</p>");
    assert!(changed("<p class='a'>\n    &#84;ea  pot</p>", "<p class=a>\nTea pot</p>").is_subset(&known));
    for spoiled in
      ["<p class=a>\nTea</p>", "<p class=a>\npot Tea</p>", "<p>\nTea pot</p>", "<p class=a id=b>\nTea pot</p>"]
    {
      assert!(!changed("<p class=a>\n  Tea  pot</p>", spoiled).is_subset(&known), "{spoiled}");
    }
  }
}
