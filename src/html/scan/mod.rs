//! The one scanner: cuts a page where a browser cuts it, and records the pieces as spans.

#[cfg(test)]
mod tests;

use super::{
  foreign::Namespaces,
  lexer::{self, Markup},
  name::{Name, is_any},
  token::{Attribute, Kind, Token},
};
use crate::source::Span;

#[derive(Default)]
pub struct Scanned {
  pub tokens: Vec<Token>,
  pub attributes: Vec<Attribute>,
  /// The indexes of the start tags.
  pub start_tags: Vec<u32>,
}

/// `masked` is `text` with its server tags masked. In XML, `<script/>` and its like end where they stand.
pub fn scan(text: &str, masked: &str, is_xml: bool) -> Scanned {
  let mut scanned = Scanned {
    tokens: Vec::with_capacity(text.len() / 16),
    attributes: Vec::with_capacity(text.len() / 48),
    start_tags: Vec::with_capacity(text.len() / 48),
  };
  let (page, namespaces) = (masked.as_bytes(), Namespaces::default());
  Scanner { text, page, is_xml, is_dormant: false, namespaces, done: 0, scanned: &mut scanned }.run();
  scanned
}

struct Scanner<'s> {
  text: &'s str,
  /// The masked text, up to the end of the part that is being scanned.
  page: &'s [u8],
  is_xml: bool,
  is_dormant: bool,
  namespaces: Namespaces,
  done: usize,
  scanned: &'s mut Scanned,
}

impl Scanner<'_> {
  fn run(&mut self) {
    while let Some((markup, start)) = lexer::next_markup(self.page, self.done) {
      self.record_up_to(start, Kind::Text);
      match markup {
        Markup::StartTag => self.start_tag().unwrap_or_else(|| self.break_off()),
        Markup::EndTag => self.end_tag().unwrap_or_else(|| self.break_off()),
        Markup::Comment => self.comment(),
        Markup::Declaration => self.declaration(),
      }
    }
    self.record_up_to(self.page.len(), Kind::Text);
  }

  #[inline]
  fn record(&mut self, token: Token) {
    self.done = token.span.end();
    self.scanned.tokens.push(Token { is_dormant: self.is_dormant, ..token });
  }

  #[inline]
  fn record_up_to(&mut self, end: usize, kind: Kind) {
    if end > self.done {
      self.record(Token::new(kind, Span::new(self.done, end)));
    }
  }

  fn break_off(&mut self) {
    self.record_up_to(self.page.len(), Kind::Other);
  }

  /// For what is markup to some browsers, and text or a comment to the others.
  fn scan_dormant(&mut self, end: usize) {
    let (page, namespaces) = (&self.page[..end], Namespaces::default());
    Scanner { page, is_dormant: true, namespaces, scanned: self.scanned, ..*self }.run();
    self.done = end;
  }

  #[inline]
  fn tag(&self, kind: Kind, name: Name, end: usize) -> Token {
    Token { name_length: name.span.len() as u32, gist: name.gist, ..Token::new(kind, Span::new(self.done, end)) }
  }

  /// None if it breaks off.
  fn start_tag(&mut self) -> Option<()> {
    let (text, name) = (self.text, Name::at(self.text, lexer::tag_name(self.page, self.done + 1)));
    let (all, page) = (&mut self.scanned.attributes, self.page);
    let first = all.len();
    let end = lexer::attributes(page, name.span.end(), |name, value| all.push(Attribute::new(text, name, value)))?;
    let (attributes, is_self_closing) = (Span::new(first, all.len()), end.is_self_closing);
    let mut token = Token { attributes, is_self_closing, ..self.tag(Kind::StartTag, name, end.offset) };
    let was_foreign = self.namespaces.is_foreign();
    if self.namespaces.is_followed() || is_any!(name, "svg" | "math") {
      let own = &self.scanned.attributes[first..];
      let value_of = |wanted: &str| own.iter().find(|one| one.name_in(text).is(wanted)).map(|one| &text[one.value]);
      token.is_foreign = self.namespaces.open(&name.in_lower_case(), is_self_closing, value_of);
    }
    self.scanned.start_tags.push(self.scanned.tokens.len() as u32);
    self.record(token);
    if token.is_foreign || (self.is_xml && is_self_closing) {
      return Some(());
    }
    if was_foreign && name.is("title") && self.namespaces.is_in_title() {
      self.title_of_drawing();
    } else if let Some(end) = lexer::raw_end(page, name, self.done) {
      // Its content is text to a browser that runs scripts, and markup to one that does not.
      match name.is("noscript") && !self.is_dormant && lexer::end_tag(page, end).is_some() {
        true => self.scan_dormant(end),
        false => self.record_up_to(end, Kind::RawText),
      }
    }
    Some(())
  }

  /// It may hold markup. Without any it counts as raw, as the title of a page does.
  fn title_of_drawing(&mut self) {
    let end = lexer::next_markup(self.page, self.done).map(|(_, end)| end);
    if let Some(end) = end.filter(|&end| lexer::starts_with_tag(&self.page[end..], b"</", "title")) {
      self.record_up_to(end, Kind::RawText);
    }
  }

  /// None if it breaks off.
  fn end_tag(&mut self) -> Option<()> {
    let (name, end) = lexer::end_tag(self.page, self.done)?;
    let name = Name::at(self.text, name);
    let token = self.tag(Kind::EndTag, name, end);
    if self.namespaces.is_followed() {
      self.namespaces.close(&name.in_lower_case());
    }
    self.record(token);
    Some(())
  }

  /// The inside of a conditional comment is markup to old Internet Explorer.
  fn comment(&mut self) {
    const CLOSER: &[u8] = b"<![endif]-->";
    let end = lexer::comment_end(self.page, self.done).unwrap_or(self.page.len());
    let comment = &self.page[self.done..end];
    let conditional = comment.strip_suffix(CLOSER).filter(|_| !self.is_dormant && comment.starts_with(b"<!--[if"));
    let Some(condition) = conditional.and_then(|start| memchr::memmem::find(start, b"]>")) else {
      return self.record_up_to(end, Kind::Comment);
    };
    self.record_up_to(self.done + condition + 2, Kind::Other);
    self.scan_dormant(end - CLOSER.len());
    self.record_up_to(end, Kind::Other);
  }

  /// A browser takes what is neither a doctype nor CDATA for a comment.
  fn declaration(&mut self) {
    let rest = &self.page[self.done..];
    let (kind, closer) = match rest {
      _ if rest.starts_with(b"<![CDATA[") && self.namespaces.is_foreign() => (Kind::Other, "]]>"),
      _ if lexer::is_doctype(&self.text[self.done..self.page.len()]) || rest.starts_with(b"</>") => (Kind::Other, ">"),
      _ => (Kind::Comment, ">"),
    };
    self.record_up_to(lexer::end_after(self.page, self.done, closer), kind);
  }
}
