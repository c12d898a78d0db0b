//! The `compress` of `optimize`: a `.br` and a `.gz` beside each text that visitors get, for the server to send.

use std::{
  cmp::Reverse,
  fmt::Write,
  fs,
  path::Path,
  sync::{Arc, atomic::Ordering},
};

use rustc_hash::FxHashSet;

use super::own_rules::OwnRules;
use crate::{
  asset::{
    compress::{self, Effort},
    media_type, wire,
  },
  graph::{Graph, Output, Part},
  html::{self, Document, Latitude},
  site::pages::{Progress, each_slow},
  source::{File, Level, Result, Source, paths},
};

/// The extensions that no server runs. The twin of a script of the server's would give its source away.
const TEXTS: [&str; 14] =
  ["html", "htm", "css", "js", "mjs", "json", "webmanifest", "svg", "xml", "txt", "wasm", "ttf", "otf", "ico"];
/// Each ending with its content coding, the better first.
const CODINGS: [(&str, &str); 2] = [("br", "br"), ("gz", "gzip")];
/// A smaller file fits into one packet with its headers anyway, and a larger one is data.
const SIZES: std::ops::RangeInclusive<u64> = 150..=(32 << 20);
/// The best compression takes seconds for each megabyte.
const MOST_BYTES_WITH_CARE: u64 = 2 << 20;
/// It is in the rules, and so tells a later build that the target has twins.
const VARIABLE: &str = "GROUNDUP_TWIN";

fn is_text(place: &str) -> bool {
  TEXTS.contains(&&*paths::extension(place))
}

fn twins_of(place: &str) -> impl Iterator<Item = String> {
  CODINGS.iter().filter(move |_| is_text(place)).map(move |(ending, _)| format!("{place}.{ending}"))
}

/// Whether a file of the source is a twin that another tool has made, and that no text of the site names.
pub fn is_old_twin(graph: &Graph, file: &File) -> bool {
  let is_twin = file.path.rsplit_once('.').is_some_and(|(plain, _)| twins_of(plain).any(|twin| twin == file.path));
  is_twin && !graph.pins.of(file).has_cause()
}

/// For all the outputs so far.
pub fn write_twins(graph: &Graph, progress: &Progress) -> Result<()> {
  let optimize = &graph.settings.optimize;
  if !optimize.compress {
    return Ok(());
  }
  let is_sure =
    |sources: &[Arc<File>]| sources.iter().map(|file| graph.pins.of(file).is_sure()).max().unwrap_or(Some(true));
  let mut outputs = graph.outputs.so_far();
  let rule_files = outputs.iter().filter(|(place, ..)| paths::file_name(place) == ".htaccess");
  let read = |(place, _, own): &(String, u64, Vec<Arc<File>>)| {
    Some(OwnRules::read(place, &String::from_utf8_lossy(&own.first()?.read_bytes().ok()?)))
  };
  let own_rules: Vec<_> = rule_files.filter_map(read).collect();
  outputs.retain(|(place, size, sources)| {
    let is_ordinary = || !own_rules.iter().any(|rules| rules.single_out(place));
    let is_free = || !optimize.spares(place) && !twins_of(place).any(|twin| graph.outputs.is_claimed(&twin));
    // Apache would read a name with one of these as a URL again, once it is rewritten.
    is_text(place)
      && !place.contains(['%', '?', '#'])
      && SIZES.contains(size)
      && is_sure(sources).is_some()
      && is_free()
      && is_ordinary()
  });
  outputs.sort_unstable_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
  progress.total.fetch_add(outputs.len() as u32, Ordering::Relaxed);
  let write = |(place, size, sources): &(String, u64, Vec<Arc<File>>)| {
    let effort = match paths::extension(place) == "css" {
      _ if is_sure(sources) != Some(true) || *size > MOST_BYTES_WITH_CARE => Effort::Low,
      // A sheet is ready only after its photos, so the whole build waits for it, on one core.
      true => Effort::High,
      false => Effort::Utmost,
    };
    write_both(graph, place, effort, sources).inspect(|()| _ = progress.done.fetch_add(1, Ordering::Relaxed))
  };
  each_slow(&outputs, write).map(drop)
}

fn write_both(graph: &Graph, place: &str, effort: Effort, sources: &[Arc<File>]) -> Result<()> {
  let bytes = graph.outputs.read(place)?;
  if is_for_server(place, &bytes) {
    return Ok(());
  }
  for (ending, _) in CODINGS {
    let pack = || if ending == "br" { compress::brotli(&bytes, effort) } else { compress::gzip(&bytes, effort) };
    let twin = graph.settings.cache.get(|| format!("{ending} {effort:?}"), &bytes, pack);
    let Some(twin) = twin.filter(|twin| twin.len() < bytes.len()) else { continue };
    graph.outputs.write(&format!("{place}.{ending}"), &twin, sources)?;
    if ending == "br" && effort != Effort::Low && !sources.iter().any(|file| graph.gains.is_spare(&file.path)) {
      graph.gains.note(Part::Compress, place, wire::size_of(place, &bytes), twin.len() as u64);
    }
  }
  Ok(())
}

/// Whether the server may be going to fill it in, which it would not do for a twin.
fn is_for_server(place: &str, bytes: &[u8]) -> bool {
  let is_template = |source| Latitude::of(&Document::scan(source), Level::Off).is_template;
  match &*paths::extension(place) {
    "html" | "htm" => is_template(Source::new(place, html::decode(bytes.to_vec()))),
    _ => bytes.starts_with(b"---") || memchr::memmem::find(bytes, b"<?php").is_some(),
  }
}

/// A request that is rewritten goes through the rules again, with `REDIRECT_` before the names of its variables.
pub fn apache_rules() -> String {
  let (mut choices, mut headers, texts) = (String::new(), String::new(), TEXTS.join("|"));
  for (ending, coding) in CODINGS {
    _ = writeln!(choices, "  RewriteCond %{{HTTP:Accept-Encoding}} \\b{coding}\\b");
    _ = writeln!(choices, "  RewriteCond %{{REQUEST_FILENAME}}.{ending} -f");
    _ = writeln!(
      choices,
      "  RewriteRule \\.({texts})$ %{{REQUEST_URI}}.{ending} [L,E={VARIABLE}_{ending}:1,E={VARIABLE}:1]"
    );
    _ = writeln!(headers, "  Header set Content-Encoding {coding} env=REDIRECT_{VARIABLE}_{ending}");
  }
  for extension in TEXTS {
    let kind = media_type::by_name(&format!(".{extension}")).unwrap_or(media_type::UNKNOWN);
    _ = writeln!(choices, "  RewriteCond %{{ENV:REDIRECT_{VARIABLE}}} =1");
    _ = writeln!(choices, "  RewriteRule \\.{extension}\\.(br|gz)$ - [L,T={kind},E=no-gzip:1,E=no-brotli:1]");
  }
  let matching = format!(
    "  <FilesMatch \"\\.({texts})(\\.br|\\.gz)?$\">\n    Header merge Vary Accept-Encoding\n    RemoveLanguage .br\n  </FilesMatch>\n"
  );
  let rules = format!("  RewriteEngine On\n{choices}{headers}{matching}");
  format!("<IfModule mod_rewrite.c>\n<IfModule mod_headers.c>\n{rules}</IfModule>\n</IfModule>\n")
}

/// The twins that an earlier build has left beside `outputs`. A server would go on sending them.
pub fn stale_twins(target: &Path, outputs: &[Output]) -> Vec<String> {
  let rules = fs::read(target.join(".htaccess")).unwrap_or_default();
  if memchr::memmem::find(&rules, VARIABLE.as_bytes()).is_none() {
    return Vec::new();
  }
  let current: FxHashSet<_> = outputs.iter().map(|output| &output.path).collect();
  let twins = outputs.iter().flat_map(|output| twins_of(&output.path));
  twins.filter(|twin| !current.contains(twin) && target.join(twin).is_file()).collect()
}
