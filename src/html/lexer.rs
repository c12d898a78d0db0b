//! Where each piece of markup ends. <https://html.spec.whatwg.org/#tokenization>
//!
//! The functions take a page and an offset in it, and give offsets.

use memchr::memmem;

use super::name::{Name, is_any};
use crate::source::{Span, search};

/// What a `<` opens, where it is not text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
  StartTag,
  EndTag,
  Comment,
  /// A doctype, a CDATA section, or whatever else a browser passes over up to its `>`.
  Declaration,
}

/// The next markup at `from` or later, and where it starts.
#[inline(always)]
pub fn next_markup(page: &[u8], mut from: usize) -> Option<(Markup, usize)> {
  loop {
    let at = search::any_of(page, from, [b'<']);
    let markup = match page.get(at + 1..)? {
      [first, ..] if first.is_ascii_alphabetic() => Markup::StartTag,
      [b'/', first, ..] if first.is_ascii_alphabetic() => Markup::EndTag,
      [b'!', b'-', b'-', ..] => Markup::Comment,
      [b'!' | b'?', ..] | [b'/', _, ..] => Markup::Declaration,
      _ => {
        from = at + 1;
        continue;
      }
    };
    return Some((markup, at));
  }
}

pub struct TagEnd {
  /// After its `>`.
  pub offset: usize,
  pub is_self_closing: bool,
}

/// The name of the tag whose first letter is at `start`.
#[inline(always)]
pub fn tag_name(page: &[u8], start: usize) -> Span {
  Span::new(start, search::space_or_any_of(page, start, *b"/>"))
}

/// The name of the end tag that opens at `start`, and the offset after the tag. None if the page ends within it.
#[inline(always)]
pub fn end_tag(page: &[u8], start: usize) -> Option<(Span, usize)> {
  let name = tag_name(page, start + 2);
  Some((name, attributes(page, name.end(), |_, _| {})?.offset))
}

/// Gives `visit` the name and the value of each attribute from `at` on. None if the page ends within the tag.
#[inline(always)]
pub fn attributes(page: &[u8], mut at: usize, mut visit: impl FnMut(Span, Span)) -> Option<TagEnd> {
  loop {
    match *page.get(at)? {
      b'>' => return Some(TagEnd { offset: at + 1, is_self_closing: false }),
      b'/' if page.get(at + 1) == Some(&b'>') => return Some(TagEnd { offset: at + 2, is_self_closing: true }),
      byte if byte == b'/' || byte.is_ascii_whitespace() => at = search::non_space(page, at + 1),
      _ => {
        let name = Span::new(at, search::space_or_any_of(page, at + 1, *b"/>="));
        let value;
        (value, at) = value_after(page, name.end())?;
        visit(name, value);
      }
    }
  }
}

/// Without its quotes, and empty at `name_end` if there is none. Also gives the offset after it.
#[inline(always)]
fn value_after(page: &[u8], name_end: usize) -> Option<(Span, usize)> {
  let sign = search::non_space(page, name_end);
  if *page.get(sign)? != b'=' {
    return Some((Span::at(name_end), sign));
  }
  let start = search::non_space(page, sign + 1);
  Some(match *page.get(start)? {
    b'>' => (Span::at(name_end), start),
    quote @ (b'"' | b'\'') => {
      let end = search::any_of(page, start + 1, [quote]);
      page.get(end).map(|_| (Span::new(start + 1, end), end + 1))?
    }
    _ => {
      let end = search::space_or_any_of(page, start, [b'>']);
      (Span::new(start, end), end)
    }
  })
}

/// The offset after the comment that opens at `start`. None if it is never closed.
pub fn comment_end(page: &[u8], start: usize) -> Option<usize> {
  let mut at = start + 4;
  loop {
    let end = search::any_of(page, at, [b'>']);
    page.get(end)?;
    // The dashes of `<!-->` open it and close it.
    if page[start..end].ends_with(b"--") || page[start + 4..end].ends_with(b"--!") {
      return Some(end + 1);
    }
    at = end + 1;
  }
}

/// Whether the markup that `text` starts with is a doctype.
pub fn is_doctype(text: &str) -> bool {
  text.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype"))
}

/// The offset after the first `closer` from `start` on, or the page's end.
pub fn end_after(page: &[u8], start: usize, closer: &str) -> usize {
  memmem::find(&page[start..], closer.as_bytes()).map_or(page.len(), |at| start + at + closer.len())
}

pub fn starts_with_tag(bytes: &[u8], opener: &[u8], name: &str) -> bool {
  let rest = bytes.strip_prefix(opener).and_then(|rest| rest.split_at_checked(name.len()));
  rest.is_some_and(|(own, after)| {
    own.eq_ignore_ascii_case(name.as_bytes())
      && after.first().is_some_and(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte))
  })
}

/// Where the raw text ends of the HTML element `name`, whose start tag ends at `start`. None if it holds markup.
#[inline(always)]
pub fn raw_end(page: &[u8], name: Name, start: usize) -> Option<usize> {
  if is_any!(name, "script" | "style" | "textarea" | "title" | "noscript" | "iframe" | "xmp" | "noembed" | "noframes") {
    return Some(start + raw_length(&name.in_lower_case(), &page[start..]));
  }
  name.is("plaintext").then_some(page.len())
}

/// <https://html.spec.whatwg.org/#script-data-escaped-state>
fn raw_length(name: &str, rest: &[u8]) -> usize {
  let (mut is_escaped, mut is_doubly) = (false, false);
  for at in memchr::memchr2_iter(b'<', b'>', rest) {
    if rest[..=at].ends_with(b"-->") {
      (is_escaped, is_doubly) = (false, false);
    } else if starts_with_tag(&rest[at..], b"</", name) && !std::mem::take(&mut is_doubly) {
      return at;
    }
    is_doubly |= is_escaped && starts_with_tag(&rest[at..], b"<", name);
    is_escaped |= name == "script" && rest[at..].starts_with(b"<!--");
  }
  rest.len()
}
