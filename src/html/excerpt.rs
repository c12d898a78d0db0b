//! The parts of a page that can say anything of the site's other files. All pages are read before any is planned, and
//! this spares the scanner most of that first reading. A tag is left out only if each of its attributes is inert.

use std::sync::Arc;

use memchr::memmem;

use super::{between::raw_length, hydration::is_marking_attribute, server_tags};
use crate::source::{Source, Span, Stitch};

pub struct Excerpt<'e> {
  page: &'e Arc<Source>,
  parts: Vec<Span>,
}

/// Its value is for people or for the layout, and no script takes it for a URL.
pub fn is_inert_attribute(name: &[u8]) -> bool {
  matches!(name, b"class" | b"alt" | b"title" | b"type" | b"placeholder" | b"download" | b"d" | b"points" | b"xmlns")
    || name.starts_with(b"aria-")
}

impl<'e> Excerpt<'e> {
  /// None if the page has to be read whole.
  pub fn of(page: &'e Arc<Source>) -> Option<Self> {
    let bytes = page.text.as_bytes();
    let mut parts: Vec<Span> = Vec::with_capacity(64);
    let mut at = 0;
    while let Some(distance) = memchr::memchr(b'<', &bytes[at..]) {
      let start = at + distance;
      let (length, is_kept) = markup(&bytes[start..])?;
      at = start + length;
      parts.extend(is_kept.then(|| Span::new(start, at)));
    }
    server_tags::find(&page.text).is_empty().then_some(Self { page, parts })
  }

  pub fn parts(&self) -> impl Iterator<Item = &str> {
    self.parts.iter().map(|&part| &self.page.text[part])
  }

  /// A place in it is reported in the page.
  pub fn source(&self) -> Arc<Source> {
    let mut stitch = Stitch::of(self.page);
    let ends = std::iter::once(0).chain(self.parts.iter().map(|part| part.end()));
    let starts = self.parts.iter().map(|part| part.start()).chain([self.page.text.len()]);
    ends
      .zip(starts)
      .filter(|(end, start)| end < start)
      .for_each(|(end, start)| stitch.replace(Span::new(end, start), ""));
    stitch.finish()
  }
}

/// The length of what starts at this `<`, and whether it is kept. None if it is out of the ordinary.
fn markup(bytes: &[u8]) -> Option<(usize, bool)> {
  match bytes {
    [_, b'!', b'-', b'-', rest @ ..] => {
      let length = memmem::find(&bytes[2..], b"-->")? + 5;
      let ends_early = memchr::memchr_iter(b'!', &rest[..length - 4]).any(|at| rest[..=at].ends_with(b"--!"));
      (!ends_early).then_some((length, true))
    }
    [_, b'!', b'[', ..] | [_, b'?', ..] => None,
    [_, b'!', ..] => Some((memchr::memchr(b'>', bytes)? + 1, true)),
    [_, b'/', rest @ ..] => {
      let name = &rest[..name_length(rest)];
      (rest.get(name.len()) == Some(&b'>')).then(|| (name.len() + 3, changes_namespace(name)))
    }
    [_, b'a'..=b'z' | b'A'..=b'Z', ..] => element(bytes),
    _ => Some((1, false)),
  }
}

fn name_length(bytes: &[u8]) -> usize {
  bytes.iter().position(|&byte| byte <= b' ' || matches!(byte, b'/' | b'>' | b'=')).unwrap_or(bytes.len())
}

fn is_any(name: &[u8], names: &[&str]) -> bool {
  names.iter().any(|other| other.len() == name.len() && other.as_bytes().eq_ignore_ascii_case(name))
}

fn changes_namespace(name: &[u8]) -> bool {
  is_any(name, &["svg", "math", "foreignObject"])
}

/// A start tag, with its text and its end tag if that text is raw.
fn element(bytes: &[u8]) -> Option<(usize, bool)> {
  let name = &bytes[1..=name_length(&bytes[1..])];
  let is_common = matches!(name, b"div" | b"a" | b"span" | b"i" | b"p" | b"li" | b"td" | b"tr");
  let mut is_kept = !is_common
    && (changes_namespace(name) || is_any(name, &["html", "head", "body", "meta", "link", "base", "inline"]));
  let mut at = 1 + name.len();
  loop {
    at += bytes[at..].iter().position(|&byte| byte > b' ' && byte != b'/')?;
    if bytes[at] == b'>' {
      break;
    }
    let (attribute, value, length) = attribute(&bytes[at..])?;
    is_kept = is_kept || may_tell(name, attribute, value);
    at += length;
  }
  at += 1;
  let raw = (!is_common).then(|| raw_length(str::from_utf8(name).ok()?, &bytes[at..])).flatten();
  let Some(raw) = raw else { return Some((at, is_kept)) };
  let end = at + raw + memchr::memchr(b'>', &bytes[at + raw..])? + 1;
  // In SVG, a title holds markup.
  let is_prose = is_any(name, &["title", "textarea"]) && !bytes[at..at + raw].contains(&b'<');
  Some((end, is_kept || !is_prose))
}

/// The name, the value, and the length of both.
fn attribute(bytes: &[u8]) -> Option<(&[u8], &[u8], usize)> {
  let (name, rest) = bytes.split_at(1 + name_length(&bytes[1..]));
  let Some(rest) = rest.trim_ascii_start().strip_prefix(b"=") else { return Some((name, b"", name.len())) };
  let (value, rest) = match rest.trim_ascii_start() {
    [quote @ (b'"' | b'\''), rest @ ..] => memchr::memchr(*quote, rest).map(|end| (&rest[..end], &rest[end + 1..]))?,
    rest => rest.split_at(rest.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b'>')?),
  };
  Some((name, value, bytes.len() - rest.len()))
}

fn may_tell(element: &[u8], name: &[u8], value: &[u8]) -> bool {
  let has = |marks: &[u8]| value.iter().any(|byte| marks.contains(byte));
  match name {
    _ if is_inert_attribute(name) => false,
    // Pages keep their URLs whoever names them.
    b"href" if element == b"a" && !has(b"(&%") => {
      let last =
        value.split(|byte| b"?#".contains(byte)).next().and_then(|path| path.rsplit(|&byte| byte == b'/').next());
      last.is_some_and(|last| last.contains(&b'.') && !last.ends_with(b".html")) || has(b"?")
    }
    _ => {
      has(b"./(&%")
        || is_any(name, &["src", "srcset", "data", "poster", "background"])
        || is_marking_attribute(name, value)
        || (name.len() > 4 && value.starts_with(b"sha"))
    }
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn excerpt(text: &str) -> Option<String> {
    Excerpt::of(&Source::of_text("", text.to_owned())).map(|excerpt| excerpt.parts().collect())
  }

  #[test]
  fn text_and_tags_that_name_no_file_are_left_out() {
    for page in [
      "<div class='a.b' id=main>See a.png, as 1 < 2</div>",
      "<img alt='a.png' aria-label='b/c'>",
      "<a href='/docs/a.html#b.c'></a><a href=/about></a>",
      "<title>a.js</title>",
    ] {
      assert_eq!(excerpt(page).unwrap(), "", "{page}");
    }
  }

  #[test]
  fn whatever_may_name_a_file_or_change_the_scan_is_kept() {
    for part in [
      "<!doctype html>",
      "<!-- build:js a -->",
      "<BODY>",
      "<img SRC=a>",
      "<a href=a.pdf>",
      "<a href='b.html?file=a'>",
      "<div data-image = 'a.png'>",
      "<div id=__next>",
      "<script>a < b</script>",
      "<svg></svg>",
    ] {
      assert_eq!(excerpt(&format!("<p>one{part}two</p>")).unwrap(), part);
    }
  }

  #[test]
  fn a_page_that_is_out_of_the_ordinary_has_no_excerpt() {
    for page in ["{{ a }}", "<?xml ?>", "<![CDATA[a]]>", "<!-- a", "<!-- a --!><img src=a> -->", "<p a='", "</p a>"] {
      assert_eq!(excerpt(page), None, "{page}");
    }
  }

  #[test]
  fn a_place_in_the_excerpt_is_reported_in_the_page() {
    let page = Source::of_text("a.html", "<p>one\ntwo <img src=a>\nsix".to_owned());
    let source = Excerpt::of(&page).unwrap().source();
    assert_eq!((&*source.text, &*source.place(5)), ("<img src=a>", "a.html:2:10"));
  }
}
