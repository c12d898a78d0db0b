//! The clues of one file, whatever its kind.

use std::{fs, io::Read, sync::Arc};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use xxhash_rust::xxh3::Xxh3;

use crate::{
  css::{self, Outline},
  graph::{ASKED, Graph, may_include},
  html::{self, Excerpt},
  js::{self, Reading},
  page::{Page, expanded},
  pins::{Clues, How, Kind, Offsets, Text, Usage},
  source::{Base, Charset, File, Memo, Result, Source, paths},
};

/// Larger files are data. They are read only when a name in them could save a file from `prune`.
const LARGEST: u64 = 32 << 20;
/// The count that bounds the memory of `alike`.
const MOST_EXCERPTS: usize = 4096;

/// Pages from one template often have the same excerpt, and then share their clues through `alike`.
pub fn page(graph: &Graph, file: &Arc<File>, alike: &Memo<u128, Option<Arc<Clues>>>) -> Result<Arc<Text>> {
  let written = file.read(html::decode)?;
  let scanned = match expanded(written.clone(), graph) {
    Ok(source) => {
      if let Some(clues) = clues_of_excerpt(graph, file, &source, alike) {
        let offsets = if Arc::ptr_eq(&source, &written) { Offsets::Excerpt } else { Offsets::Lost };
        return Ok(Text::new(file, Kind::Page, clues, offsets));
      }
      Page::scan_expanded(source, file.base(), graph)
    }
    Err(error) => Err(error),
  };
  let page = match scanned {
    // `check` goes on after a broken marker.
    Err(error) if error.code != ASKED => Page::scan_without_markers(written.clone(), file.base(), graph),
    page => page?,
  };
  let offsets = if Arc::ptr_eq(&written, &page.document.source) { Offsets::File } else { Offsets::Lost };
  Ok(Text::new(file, Kind::Page, Arc::new(page.clues(graph, true)), offsets))
}

fn clues_of_excerpt(
  graph: &Graph,
  file: &File,
  source: &Arc<Source>,
  alike: &Memo<u128, Option<Arc<Clues>>>,
) -> Option<Arc<Clues>> {
  let needs_all = graph.settings.guesses_names() || may_include(&source.text);
  let excerpt = (!needs_all).then(|| Excerpt::of(source))??;
  let read = || Some(Arc::new(Page::scan_if_plain(excerpt.source(), file.base(), graph)?.clues(graph, true)));
  if alike.len() > MOST_EXCERPTS { read() } else { alike.get(&key_of(file, source, &excerpt), read) }
}

/// All that the clues of an excerpt depend on.
fn key_of(file: &File, source: &Source, excerpt: &Excerpt) -> u128 {
  let is_index = if paths::file_name(&file.path).starts_with("index.") { "index" } else { "" };
  let mut hasher = Xxh3::new();
  for part in [paths::folder(&file.path), is_index, source.charset.encoding.name()] {
    hasher.update(part.as_bytes());
    hasher.update(b"\0");
  }
  excerpt.parts().for_each(|part| hasher.update(part.as_bytes()));
  hasher.digest128()
}

pub fn other(graph: &Graph, file: &Arc<File>, usage: Option<Usage>) -> Option<Arc<Text>> {
  let mut clues = graph.settings.new_clues();
  let kind = match usage {
    Some(Usage::Script(goal, encoding)) => {
      let script = graph.script(file, goal, encoding).ok()?;
      match script.known_facts() {
        Some(facts) => {
          clues.add_script(&facts.reading, 0);
          clues.add_properties(&script.source.text, 0);
        }
        None => add_script(&mut clues, &script.source.text),
      }
      Kind::Script
    }
    Some(Usage::Sheet(encoding)) => {
      let sheet = graph.sheet(file, encoding).ok()?;
      let place = |part: &str| sheet.offset_of(part);
      clues.add_sheet((&sheet.code.text, &sheet.outline), (graph.resolver, &sheet.base), How::Asset, place);
      Kind::Sheet
    }
    None => {
      clues = unused(graph, file, clues)?;
      Kind::of(&file.path)
    }
  };
  Some(Text::new(file, kind, Arc::new(clues), Offsets::File))
}

fn add_script(clues: &mut Clues, text: &str) {
  clues.add_properties(text, 0);
  match Reading::of_text(text) {
    Some(reading) => clues.add_script(&reading, 0),
    None => clues.add_text(text, 0),
  }
}

/// A file that no page has the build compile.
fn unused(graph: &Graph, file: &Arc<File>, mut clues: Clues) -> Option<Clues> {
  let (is_server, extension) = (Kind::of(&file.path) == Kind::Server, paths::extension(&file.path));
  let mut bytes = text_bytes(file, is_server, graph.settings.guesses_names())?;
  // Its outputs depend on nothing that it names.
  let base = Base { owner: None, ..file.base() };
  if extension == "css" {
    let (text, _) = css::decode(bytes, UTF_8);
    clues.add_sheet((&text, &Outline::of_sheet(&text)), (graph.resolver, &base), How::Asset, |_| 0);
    return Some(clues);
  }
  if is_server && Encoding::for_bom(&bytes).is_none() {
    // What matters in it is ASCII, which this leaves of UTF-16.
    bytes.retain(|&byte| byte != 0);
  }
  let (text, charset) = Charset::decode(bytes, None, WINDOWS_1252);
  match &*extension {
    "js" | "mjs" | "cjs" => {
      clues.injects = js::reads_parameter_names(&text);
      add_script(&mut clues, &text);
    }
    // A script may put a drawing into a page, with its classes.
    "svg" if !["href", "url(", "<script", "@import"].iter().any(|sign| text.contains(sign)) => {
      clues.vocabulary.iter_mut().filter(|_| !text.contains("<font")).for_each(|words| words.add_names(&text))
    }
    "html" | "htm" | "xhtml" | "svg" => {
      let page = Page::scan_without_markers(Source::new(file.name(), (text, charset)), base, graph);
      return Some(page.clues(graph, false));
    }
    _ if file.path == "CNAME" => clues.hosts.push(text.trim().to_owned()),
    _ => {
      let text = without_comments(text, is_server || matches!(&*extension, "yml" | "yaml" | "toml"));
      clues.add_text(&text, 0);
      if is_server || extension == "php" {
        clues.add_policy(&text, 0);
      }
    }
  }
  Some(clues)
}

/// None for a file that is binary, or too large.
fn text_bytes(file: &File, is_text: bool, reads_all: bool) -> Option<Vec<u8>> {
  let is_binary = |start: &[u8]| !is_text && Encoding::for_bom(start).is_none() && start.contains(&0);
  if file.size > 1 << 16 {
    let mut start = [0; 512];
    fs::File::open(&file.disk).and_then(|mut open| open.read_exact(&mut start)).ok()?;
    (!is_binary(&start) && (reads_all || file.size <= LARGEST)).then_some(())?;
  }
  file.read_bytes().ok().filter(|bytes| !is_binary(&bytes[..bytes.len().min(512)]))
}

/// With spaces in their place, so that offsets hold.
fn without_comments(mut text: String, has_hash_comments: bool) -> String {
  let mut comments = Vec::new();
  if text.trim_start().starts_with('<') {
    let mut done = 0;
    while let Some(start) = text[done..].find("<!--").map(|at| done + at) {
      done = text[start..].find("-->").map_or(text.len(), |length| start + length);
      // A server-side include is no comment.
      comments.extend((!text[start..].starts_with("<!--#")).then_some(start..done));
    }
  } else if has_hash_comments {
    let lines = text.lines().filter(|line| line.trim_start().starts_with('#'));
    comments.extend(lines.map(|line| crate::source::Span::of(line, &text).range()));
  }
  comments.into_iter().for_each(|range| text.replace_range(range.clone(), &" ".repeat(range.len())));
  text
}
