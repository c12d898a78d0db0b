//! The rules for servers. `cacheHeaders` gives a year's expiry to the files that have a hash in their name, and to no
//! others.

use std::{collections::BTreeSet, fmt::Write, sync::Arc};

use super::{
  host_rules::{self, Served},
  twins,
};
use crate::{
  graph::Graph,
  source::{Base, Charset, Diagnostic, File, Result, line_end_of, paths},
};

const EXPIRY: &str = "public, max-age=31536000, immutable";
const BEGIN: &str = "# BEGIN groundup-native";
const END: &str = "# END groundup-native";
/// Apache reads lines of up to 8 kB.
const NAMES_IN_A_RULE: usize = 6;

/// `copies` are the outputs that are still to be written, and lose the user's own rule files. Returns what `_headers` falls short in.
pub fn write_server_rules(graph: &Graph, sets_expiry: bool, copies: &mut Vec<Arc<File>>) -> Result<Vec<Diagnostic>> {
  let (has_twins, mut warnings) = (graph.settings.optimize.compress, Vec::new());
  if !sets_expiry && !has_twins {
    return Ok(warnings);
  }
  let (hashed, written) = (graph.outputs.hashed(), graph.outputs.fingerprints());
  let rules = [sets_expiry.then(|| apache_rules(&hashed, has_twins)), has_twins.then(twins::apache_rules)];
  let apache = merge(graph, ".htaccess", |_| rules.into_iter().flatten().collect())?;
  if !sets_expiry {
    copies.retain(|file| !apache.contains(file));
    return Ok(warnings);
  }
  let places = written.keys().map(String::as_str).chain(copies.iter().map(|file| file.place()));
  let files: Vec<_> = places.map(|place| Served { place, is_hashed: hashed.contains(place) }).collect();
  let hosts = merge(graph, "_headers", |own| {
    let patterns = host_rules::patterns(&files, own, graph.resolver.base(), &mut warnings);
    patterns.iter().map(|pattern| format!("{pattern}\n  Cache-Control: {EXPIRY}\n")).collect()
  })?;
  copies.retain(|file| !apache.contains(file) && !hosts.contains(file));
  Ok(warnings)
}

fn apache_rules(hashed: &BTreeSet<String>, has_twins: bool) -> String {
  let ending = if has_twins { "(\\.br|\\.gz)?" } else { "" };
  let pattern = |place: &String| {
    paths::file_name(place).bytes().fold(String::new(), |mut pattern, byte| {
      _ = match byte {
        b'.' => write!(pattern, "\\."),
        b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => write!(pattern, "{}", char::from(byte)),
        _ => write!(pattern, "\\x{byte:02x}"),
      };
      pattern
    })
  };
  let patterns: Vec<_> = hashed.iter().map(pattern).collect();
  let rule = |names: &[String]| {
    // Apache keeps the headers that are set with `always` in a table of their own, and would send both.
    let actions = format!("    Header always unset Cache-Control\n    Header set Cache-Control \"{EXPIRY}\"\n");
    format!("  <FilesMatch \"^({}){ending}$\">\n{actions}  </FilesMatch>\n", names.join("|"))
  };
  format!("<IfModule mod_headers.c>\n{}</IfModule>\n", patterns.chunks(NAMES_IN_A_RULE).map(rule).collect::<String>())
}

/// After the user's own rules, which `rules` is given, and in place of any that an earlier build left there.
/// Returns the user's file, if there is one.
fn merge(graph: &Graph, name: &str, rules: impl FnOnce(&str) -> String) -> Result<Vec<Arc<File>>> {
  let root = Base::root();
  let own: Vec<Arc<_>> =
    graph.resolver.resolve(&root, name).and_then(|link| link.file().cloned()).into_iter().collect();
  let source =
    own.first().map(|file| file.read(|bytes| Charset::decode(bytes, None, encoding_rs::UTF_8))).transpose()?;
  let (text, charset) = source.as_ref().map_or(("", Charset::UTF8), |source| (&source.text, source.charset));
  let (before, after) = text
    .split_once(BEGIN)
    .and_then(|(before, rest)| Some((before, rest.split_once(END)?.1.trim_start())))
    .unwrap_or((text, ""));
  let rules = rules(&[before, after].join("\n"));
  let gap = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
  let section = format!("{gap}{BEGIN}\n{rules}{END}\n").replace('\n', line_end_of(text));
  graph.outputs.write(name, &charset.encode(format!("{before}{section}{after}")), &own).map(|()| own)
}
