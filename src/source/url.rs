//! URLs as pages and sheets write them. <https://url.spec.whatwg.org/#concept-basic-url-parser>

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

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
  let (rest, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
  let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
  Parts { path, query, fragment }
}

/// Without the whitespace that a browser ignores.
pub fn clean(url: &str) -> Cow<'_, str> {
  let url = url.trim_matches(|letter| letter <= ' ');
  let is_broken = memchr::memchr3(b'\t', b'\n', b'\r', url.as_bytes()).is_some();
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
  let decoded = percent_decode_str(path).decode_utf8().unwrap_or(Cow::Borrowed(path));
  if decoded.contains('\\') { decoded.replace('\\', "/").into() } else { decoded }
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
