//! What lies between the start tags and comments that lol_html reports: text and end tags.
//!
//! It reports an end tag only when that closes something, and its text handler is slow.

use memchr::memmem;

use super::Kind;

const RAW_ELEMENTS: [&str; 9] =
  ["script", "style", "textarea", "title", "noscript", "iframe", "xmp", "noembed", "noframes"];

fn starts_with_tag(bytes: &[u8], opener: &[u8], name: &str) -> bool {
  let rest = bytes.strip_prefix(opener).and_then(|rest| rest.split_at_checked(name.len()));
  rest.is_some_and(|(own, after)| {
    own.eq_ignore_ascii_case(name.as_bytes())
      && after.first().is_some_and(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte))
  })
}

/// How much of `gap` is the raw text of the HTML element `name`, which has just opened.
pub fn raw_length(name: &str, gap: &[u8]) -> Option<usize> {
  if name.eq_ignore_ascii_case("plaintext") {
    return Some(gap.len());
  }
  RAW_ELEMENTS.iter().find(|raw| raw.eq_ignore_ascii_case(name))?;
  // <https://html.spec.whatwg.org/#script-data-escaped-state>
  let (is_script, mut is_escaped, mut is_doubly) = (name.eq_ignore_ascii_case("script"), false, false);
  for at in memchr::memchr2_iter(b'<', b'>', gap) {
    if gap[..=at].ends_with(b"-->") {
      (is_escaped, is_doubly) = (false, false);
    } else if starts_with_tag(&gap[at..], b"</", name) && !std::mem::take(&mut is_doubly) {
      return Some(at);
    }
    is_doubly |= is_escaped && starts_with_tag(&gap[at..], b"<", name);
    is_escaped |= is_script && gap[at..].starts_with(b"<!--");
  }
  Some(gap.len())
}

/// The kind and the length of the token that `gap` starts with.
pub fn next_token(gap: &[u8]) -> (Kind, usize) {
  let is_markup = |&at: &usize| matches!(gap[at + 1..], [b'a'..=b'z' | b'A'..=b'Z' | b'!' | b'?', ..] | [b'/', _, ..]);
  if !(gap.starts_with(b"<") && is_markup(&0)) {
    return (Kind::Text, memchr::memchr_iter(b'<', gap).find(is_markup).unwrap_or(gap.len()));
  }
  if gap.starts_with(b"<![CDATA[") {
    return (Kind::Other, memmem::find(gap, b"]]>").map_or(gap.len(), |end| end + 3));
  }
  match (gap, tag_length(gap)) {
    ([b'<', b'/', b'a'..=b'z' | b'A'..=b'Z', ..], Some(length)) => (Kind::EndTag, length),
    (_, length) => (Kind::Other, length.unwrap_or(gap.len())),
  }
}

/// Up to the `>` that is in no quoted value.
fn tag_length(bytes: &[u8]) -> Option<usize> {
  let mut at = 0;
  loop {
    at += match *bytes.get(at)? {
      b'>' => return Some(at + 1),
      quote @ (b'"' | b'\'') if bytes[..at].trim_ascii_end().ends_with(b"=") => {
        memchr::memchr(quote, &bytes[at + 1..])? + 2
      }
      _ => 1,
    };
  }
}
