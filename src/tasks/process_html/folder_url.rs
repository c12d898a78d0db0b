//! The value of an `[attr]` block that names a folder, into which each old file name moves.

use std::fmt::Write;

use crate::{
  markers::words::split_while,
  source::{is_js_space, paths, url},
};

/// The schemes whose URLs have a host only after `//`.
const SLASHED: [&str; 7] = ["http:", "https:", "ftp:", "gopher:", "file:", "ws:", "wss:"];

pub fn has_server_tag(text: &str) -> bool {
  text.contains(['<', '{'])
}

/// What the block's `value` makes of an attribute that was `old`.
pub fn value_for(value: &str, old: &str) -> String {
  let name = paths::file_name(old.trim_end_matches('/'));
  if !is_folder(value) {
    value.to_owned()
  } else if has_server_tag(value) || has_server_tag(name) {
    // Resolving would percent-encode it.
    [value.trim_end_matches(|letter| letter != '/'), name].concat()
  } else {
    resolve(value, name)
  }
}

fn is_folder(value: &str) -> bool {
  let is_bare_host = value.split_once("//").is_some_and(|(scheme, host)| {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    (scheme.is_empty() || scheme.strip_suffix(':').is_some_and(is_word))
      && !host.is_empty()
      && !host.contains(['/', '?', '#'])
  });
  let name = paths::file_name(value);
  let has_extension = name != ".." && name.rfind('.').is_some_and(|dot| dot > 0);
  value.ends_with('/') || is_bare_host || (value.contains('/') && !value.contains(is_js_space) && !has_extension)
}

/// As Node's `url.resolve` does. Unlike a browser, it takes a relative base, and leaves all but ASCII as it is.
fn resolve(base: &str, name: &str) -> String {
  let ((base_origin, base), (origin, name)) = (parse(base), parse(name));
  if !origin.is_empty() {
    return origin + &name;
  }
  let (base, name) = (url::split(&base), url::split(&name));
  let path = match name.path {
    "" if name.query.is_empty() && !name.fragment.is_empty() => without_dots(base.path),
    "" => base.path.to_owned(),
    path if path.starts_with('/') => without_dots(path),
    path if base.path.is_empty() && !base_origin.is_empty() => without_dots(&format!("/{path}")),
    path => without_dots(&[base.path.trim_end_matches(|letter| letter != '/'), path].concat()),
  };
  let query = if name.path.is_empty() && name.query.is_empty() { base.query } else { name.query };
  [&base_origin, &path, query, name.fragment].concat()
}

/// The scheme with the host, in lower case, and the rest, escaped.
fn parse(written: &str) -> (String, String) {
  let written = written.trim_matches(|letter| letter <= ' ' || letter == '\u{A0}' || letter == '\u{FEFF}');
  let (path, more) = split_while(written, |letter| !"?#".contains(letter));
  let text = path.replace('\\', "/") + more;
  let (word, rest) = split_while(&text, |letter| letter.is_ascii_alphanumeric() || ".+-".contains(letter));
  let (scheme, rest) = text.split_at(if !word.is_empty() && rest.starts_with(':') { word.len() + 1 } else { 0 });
  let mut origin = scheme.to_ascii_lowercase();
  if origin == "javascript:" {
    return (origin, rest.to_owned());
  }
  let is_slashed = SLASHED.contains(&&*origin);
  let slashes = if rest.starts_with("//") { "//" } else { "" };
  if slashes.is_empty() && (is_slashed || origin.is_empty()) {
    return (origin, escaped(rest));
  }
  let rest = &rest[slashes.len()..];
  let user_length = split_while(rest, |letter| !"/?#".contains(letter)).0.rfind('@').map_or(0, |at| at + 1);
  let (user, rest) = rest.split_at(user_length);
  let (host, rest) = split_while(rest, |letter| !"/?# \"%';<>^`{|}".contains(letter));
  origin.extend([slashes, user, &ascii_host(host)]);
  let has_path = (is_slashed && !host.is_empty()) || (!slashes.is_empty() && !url::split(rest).path.is_empty());
  let root = if has_path && !rest.starts_with('/') { "/" } else { "" };
  (origin, [root, &escaped(rest)].concat())
}

fn ascii_host(host: &str) -> String {
  let (name, port) = split_while(host, |letter| letter != ':');
  let encoded = (!name.is_ascii()).then(|| ::url::Host::parse(name).ok()).flatten();
  encoded.map_or_else(|| host.to_lowercase(), |name| format!("{name}{port}"))
}

fn escaped(text: &str) -> String {
  let mut escaped = String::with_capacity(text.len());
  for letter in text.chars() {
    if "\t\n\r \"'<>\\^`{|}".contains(letter) {
      _ = write!(escaped, "%{:02X}", letter as u32);
    } else {
      escaped.push(letter);
    }
  }
  escaped
}

/// Unlike `paths::join`, it keeps empty parts.
fn without_dots(path: &str) -> String {
  let (root, rest) = path.split_at(usize::from(path.starts_with('/')));
  let mut parts = Vec::new();
  for part in rest.split('/').filter(|&part| part != ".") {
    match (part, parts.last()) {
      ("..", Some(&last)) if last != ".." => _ = parts.pop(),
      ("..", _) if !root.is_empty() => {}
      _ => parts.push(part),
    }
  }
  let path = [root, &parts.join("/")].concat();
  let is_folder = !rest.is_empty() && matches!(paths::file_name(rest), "" | "." | "..");
  let lacks_slash = is_folder && !parts.is_empty() && !path.ends_with('/');
  if lacks_slash { path + "/" } else { path }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_folder_keeps_the_old_name() {
    for (value, expected) in [
      ("lib/", "lib/a.png"),
      ("/lib", "/a.png"),
      ("../x/../b/", "../b/a.png"),
      ("HTTPS://CDN.example", "https://cdn.example/a.png"),
      ("//bücher.example:81/é/", "//xn--bcher-kva.example:81/é/a.png"),
      ("{{ cdn }}/", "{{ cdn }}/a.png"),
      ("lib/b.png", "lib/b.png"),
      ("and/or else", "and/or else"),
    ] {
      assert_eq!(value_for(value, "x/a.png"), expected);
    }
  }

  #[test]
  fn the_old_name_is_read_as_a_url() {
    let olds = ["a b.png?c=d#e", "#top", "", "mailto:a@b.example", "javascript:f('a b')"];
    let news = ["lib/a%20b.png?c=d#e", "lib/#top", "lib/", "mailto:a@b.example", "javascript:f('a b')"];
    assert_eq!(olds.map(|old| value_for("lib/", old)), news);
    assert_eq!(["#top", "a.png"].map(|old| value_for("//host", old)), ["//host#top", "//host/a.png"]);
    assert_eq!([value_for("./", "#top"), value_for("a//b/", "..")], ["/#top", "a/"]);
  }
}
