//! URLs as pages and sheets write them. <https://url.spec.whatwg.org/#concept-basic-url-parser>

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::search;

/// What would end a path, a `srcset` candidate, an attribute or a CSS `url()`.
const RESERVED: &AsciiSet = &CONTROLS
  .add(b' ')
  .add(b'"')
  .add(b'#')
  .add(b'%')
  .add(b'\'')
  .add(b'(')
  .add(b')')
  .add(b',')
  .add(b':')
  .add(b'<')
  .add(b'>')
  .add(b'?')
  .add(b'\\');

/// The parts of a URL as written. `query` and `fragment` keep their `?` and `#`.
#[derive(Clone, Copy)]
pub struct Parts<'u> {
  pub path: &'u str,
  pub query: &'u str,
  pub fragment: &'u str,
}

pub fn split(url: &str) -> Parts<'_> {
  let (rest, fragment) = url.split_at(search::any_of(url.as_bytes(), 0, *b"#"));
  let (path, query) = rest.split_at(search::any_of(rest.as_bytes(), 0, *b"?"));
  Parts { path, query, fragment }
}

/// Without the whitespace that a browser ignores.
pub fn clean(url: &str) -> Cow<'_, str> {
  let url = url.trim_matches(|letter| letter <= ' ');
  let is_broken = search::has_any(url.as_bytes(), *b"\t\n\r");
  if is_broken { url.replace(['\t', '\n', '\r'], "").into() } else { url.into() }
}

pub fn scheme(url: &str) -> Option<&str> {
  let length = url.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte))?;
  (url.as_bytes()[length] == b':' && url.as_bytes()[0].is_ascii_alphabetic()).then(|| &url[..length])
}

/// On another host, as opposed to local or self-contained like `data:`.
pub fn is_remote(url: &str) -> bool {
  match scheme(url) {
    Some(scheme) => ["http", "https", "ftp"].iter().any(|remote| remote.eq_ignore_ascii_case(scheme)),
    None => matches!(url.as_bytes(), [b'/' | b'\\', b'/' | b'\\', ..]),
  }
}

/// Names a file of this site, other than the document it stands in.
pub fn is_local(url: &str) -> bool {
  !url.is_empty() && !url.starts_with(['#', '?']) && scheme(url).is_none() && !is_remote(url)
}

/// The path of a remote URL.
pub fn after_host(url: &str) -> &str {
  let host = url[scheme(url).map_or(0, |scheme| scheme.len() + 1)..].trim_start_matches(['/', '\\']);
  &host[host.find('/').unwrap_or(host.len())..]
}

pub fn decode_path(path: &str) -> Cow<'_, str> {
  if !search::has_any(path.as_bytes(), *b"%\\") {
    return path.into();
  }
  let decoded = percent_decode_str(path).decode_utf8().unwrap_or(Cow::Borrowed(path));
  if decoded.contains('\\') { decoded.replace('\\', "/").into() } else { decoded }
}

/// As the replaced tools decode: if one percent-escape is malformed, or the result is no UTF-8, none is decoded.
pub fn decode_all_or_nothing(path: &str) -> Cow<'_, str> {
  let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
  let decoded = percent_decode_str(path).decode_utf8().ok().filter(|_| path.split('%').skip(1).all(is_escape));
  decoded.unwrap_or(Cow::Borrowed(path))
}

pub fn encode_path(path: &str) -> Cow<'_, str> {
  utf8_percent_encode(path, RESERVED).into()
}

/// `path` as written, with another file name.
pub fn with_file_name(path: &str, name: &str) -> String {
  format!("{}{}", &path[..path.rfind(['/', '\\']).map_or(0, |slash| slash + 1)], encode_path(name))
}

/// The host of a remote URL, with its port.
pub fn host(url: &str) -> &str {
  let rest = url[scheme(url).map_or(0, |scheme| scheme.len() + 1)..].trim_start_matches(['/', '\\']);
  rest.split(['/', '?', '#']).next().unwrap_or_default()
}

/// Starts from the folder of whatever resolves it.
pub fn is_relative(url: &str) -> bool {
  is_local(url) && !url.starts_with(['/', '\\'])
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_question_mark_in_the_fragment_starts_no_query() {
    let parts = |url| [split(url).path, split(url).query, split(url).fragment];
    assert_eq!(parts("a.css?v=1?2#b#c"), ["a.css", "?v=1?2", "#b#c"]);
    assert_eq!(parts("a.eot#b?c"), ["a.eot", "", "#b?c"]);
  }

  #[test]
  fn cleaning_drops_line_ends_anywhere_but_spaces_only_at_the_ends() {
    assert_eq!(clean(" \0a\tb\r\n c.png\x0c"), "ab c.png");
    assert_eq!(clean("\u{a0}a"), "\u{a0}a");
  }

  #[test]
  fn a_url_is_remote_or_local_or_neither() {
    let kind = |url| (is_remote(url), is_local(url), is_relative(url));
    for url in ["https://a.test/b", "HTTP://a.test", "//a.test/b", r"\\a.test\b", r"/\a.test"] {
      assert_eq!(kind(url), (true, false, false), "{url}");
    }
    for url in ["/a.js", r"\a.js"] {
      assert_eq!(kind(url), (false, true, false), "{url}");
    }
    for url in ["a.js", "../a.js", "a/b:c.js", "1:2.png", ":a", "a?b=https://c"] {
      assert_eq!(kind(url), (false, true, true), "{url}");
    }
    for url in ["", "#top", "?page=2", "data:,a", "mailto:a@b.test", "web+app:a"] {
      assert_eq!(kind(url), (false, false, false), "{url}");
    }
  }

  #[test]
  fn a_remote_url_has_a_host_and_a_path() {
    let parts = |url| (host(url), after_host(url));
    assert_eq!(parts("https://a.test:8080/b/c"), ("a.test:8080", "/b/c"));
    assert_eq!(parts("//a.test?b"), ("a.test", ""));
  }

  #[test]
  fn a_path_is_decoded_unless_that_gives_no_text() {
    assert_eq!(decode_path(r"a%20b\caf%C3%A9+100%"), "a b/caf\u{e9}+100%");
    assert_eq!(decode_path("caf%E9%20"), "caf%E9%20");
  }

  #[test]
  fn an_encoded_path_can_stand_in_any_attribute_or_sheet() {
    assert_eq!(encode_path("a b/(1),'\u{e9}'#?:%.png"), "a%20b/%281%29%2C%27%C3%A9%27%23%3F%3A%25.png");
    assert_eq!(with_file_name(r"..\a b/c.js", "d e.js"), r"..\a b/d%20e.js");
  }
}
