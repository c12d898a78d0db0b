//! `cacheHeaders`: a year's expiry for the files that have a hash in their name, and for no others.

use std::{collections::BTreeSet, fmt::Write, sync::Arc};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
  graph::Graph,
  source::{Base, Charset, Result, paths},
};

const EXPIRY: &str = "public, max-age=31536000, immutable";
const BEGIN: &str = "# BEGIN groundup-native";
const END: &str = "# END groundup-native";
/// Apache reads lines of up to 8 kB.
const NAMES_IN_A_RULE: usize = 6;
/// In `_headers`, `*` and `:` are wildcards.
const ESCAPED: &AsciiSet =
  &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b'@');

pub fn write_cache_headers(graph: &Graph) -> Result<()> {
  let hashed = graph.outputs.hashed();
  merge(graph, ".htaccess", &apache_rules(&hashed))?;
  let rule = |place: &String| {
    format!("{}\n  Cache-Control: {EXPIRY}\n", utf8_percent_encode(&[graph.resolver.base(), place].concat(), ESCAPED))
  };
  merge(graph, "_headers", &hashed.iter().map(rule).collect::<String>())
}

fn apache_rules(hashed: &BTreeSet<String>) -> String {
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
    format!("  <FilesMatch \"^({})$\">\n    Header set Cache-Control \"{EXPIRY}\"\n  </FilesMatch>\n", names.join("|"))
  };
  format!("<IfModule mod_headers.c>\n{}</IfModule>\n", patterns.chunks(NAMES_IN_A_RULE).map(rule).collect::<String>())
}

/// After the user's own rules, so that ours win, and in place of any that an earlier build left there.
fn merge(graph: &Graph, name: &str, rules: &str) -> Result<()> {
  let root = Base { folder: Some(String::new()), ..Base::default() };
  let own: Vec<Arc<_>> =
    graph.resolver.resolve(&root, name).and_then(|link| link.file().cloned()).into_iter().collect();
  let source =
    own.first().map(|file| file.read(|bytes| Charset::decode(bytes, None, encoding_rs::UTF_8))).transpose()?;
  let (text, charset) = source.as_ref().map_or(("", Charset::UTF8), |source| (&source.text, source.charset));
  let (before, after) = text
    .split_once(BEGIN)
    .and_then(|(before, rest)| Some((before, rest.split_once(END)?.1.trim_start())))
    .unwrap_or((text, ""));
  let gap = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
  let section =
    format!("{gap}{BEGIN}\n{rules}{END}\n").replace('\n', if text.contains("\r\n") { "\r\n" } else { "\n" });
  graph.outputs.write(name, &charset.encode(format!("{before}{section}{after}")), &own)
}
