//! The parts of a page that can say anything of the site's other files. All pages are read before any is planned, and
//! this spares the scanner most of that first reading. A tag is left out only if each of its attributes is inert.

use std::sync::Arc;

use super::{
  hydration::is_marking_attribute,
  lexer::{self, Markup},
  name::{Name, is_any},
  server_tags,
};
use crate::source::{Source, Span, Stitch, search};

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
    let mut parts: Vec<Span> = Vec::with_capacity(64);
    let mut at = 0;
    while let Some((kind, start)) = lexer::next_markup(page.text.as_bytes(), at) {
      let is_kept;
      (at, is_kept) = markup(&page.text, kind, start)?;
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

/// The offset after the markup at `start`, and whether it is kept. None if it is out of the ordinary.
fn markup(text: &str, kind: Markup, start: usize) -> Option<(usize, bool)> {
  let page = text.as_bytes();
  match (kind, &page[start + 1..]) {
    (Markup::StartTag, _) => element(text, lexer::tag_name(page, start + 1)),
    (Markup::EndTag, _) => {
      lexer::end_tag(page, start).map(|(name, end)| (end, changes_namespace(Name::at(text, name))))
    }
    (Markup::Comment, _) => Some((lexer::comment_end(page, start)?, true)),
    (Markup::Declaration, [b'!', b'[', ..] | [b'?' | b'/', ..]) => None,
    (Markup::Declaration, _) => Some((start + memchr::memchr(b'>', &page[start..])? + 1, true)),
  }
}

/// A start tag, with its text and its end tag if that text is raw.
fn element(text: &str, span: Span) -> Option<(usize, bool)> {
  let (page, name) = (text.as_bytes(), Name::at(text, span));
  let mut is_kept =
    changes_namespace(name) || is_any!(name, "html" | "head" | "body" | "meta" | "link" | "base" | "inline");
  let visit =
    |attribute, value: Span| is_kept = is_kept || may_tell(name, Name::at(text, attribute), &page[value.range()]);
  let start = lexer::attributes(page, span.end(), visit)?.offset;
  let Some(raw_end) = lexer::raw_end(page, name, start) else { return Some((start, is_kept)) };
  let end = raw_end + memchr::memchr(b'>', &page[raw_end..])? + 1;
  // In SVG, a title holds markup.
  let is_prose = is_any!(name, "title" | "textarea") && !page[start..raw_end].contains(&b'<');
  Some((end, is_kept || !is_prose))
}

#[inline]
fn changes_namespace(name: Name) -> bool {
  is_any!(name, "svg" | "math" | "foreignObject")
}

#[inline]
fn may_tell(element: Name, name: Name, value: &[u8]) -> bool {
  match name.written().as_bytes() {
    name if is_inert_attribute(name) => false,
    // Pages keep their URLs whoever names them.
    b"href" if element.is("a") && !search::has_any(value, *b"(&%") => {
      let last = value[..search::any_of(value, 0, *b"?#")].rsplit(|&byte| byte == b'/').next();
      last.is_some_and(|last| last.contains(&b'.') && !last.ends_with(b".html")) || value.contains(&b'?')
    }
    written => {
      search::has_any(value, *b"./(&%")
        || is_any!(name, "src" | "srcset" | "data" | "poster" | "background")
        || is_marking_attribute(written, value)
        || (written.len() > 4 && value.starts_with(b"sha"))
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
      "<!-- a --!>",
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
    for page in ["{{ a }}", "<?xml ?>", "<![CDATA[a]]>", "<!-- a", "<p a='", "</p a"] {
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
