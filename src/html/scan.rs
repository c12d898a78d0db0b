//! The one scanner: lol_html's tokens, recorded as spans.

use std::{cell::RefCell, sync::LazyLock};

use lol_html::{
  DocumentContentHandlers, ElementContentHandlers, HtmlRewriter, MemorySettings, Selector, Settings,
  html_content::{Comment, Doctype, Element},
};

use super::{
  between::{next_token, raw_length},
  server_tags,
  token::{Attribute, Kind, Token},
};
use crate::source::{Diagnostic, Result, Span};

static EVERY_ELEMENT: LazyLock<Option<Selector>> = LazyLock::new(|| "*".parse().ok());

#[derive(Default)]
pub struct Scanned {
  pub tokens: Vec<Token>,
  pub attributes: Vec<Attribute>,
}

/// `text` has its server tags masked.
pub fn scan(text: &str) -> Result<Scanned> {
  let scan = |text: &str| {
    let (tokens, attributes) = (Vec::with_capacity(text.len() / 24), Vec::with_capacity(text.len() / 48));
    let mut scanned = Scanned { tokens, attributes };
    scan_part(text, Span::new(0, text.len()), false, &mut scanned).map(|()| scanned)
  };
  let scanned = scan(text)?;
  // lol_html stays in SVG after `<svg/>`, and would take the next script for markup. Under another name it does not.
  let is_root = |name: &Span| ["svg", "math"].iter().any(|root| root.eq_ignore_ascii_case(&text[*name]));
  let self_closing = scanned.tokens.iter().filter(|token| token.is_self_closing);
  let roots: Vec<_> = self_closing.map(Token::name_span).filter(is_root).collect();
  if roots.is_empty() { Ok(scanned) } else { scan(&server_tags::mask(text, &roots)) }
}

/// The names in `<script/>` and its like. XML ends the element there, where HTML takes what follows for its text.
pub fn empty_raw_elements(text: &str) -> Vec<Span> {
  let name_if_empty = |tag: &str| {
    let name = &tag[..name_length(tag.as_bytes()) as usize];
    raw_length(name, b"")?;
    let mut quote = None;
    let end = tag.bytes().position(|byte| {
      if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == byte) {
        quote = quote.xor(Some(byte));
      }
      byte == b'>' && quote.is_none()
    })?;
    tag[..end].ends_with('/').then(|| Span::of(name, text))
  };
  text.split('<').skip(1).filter_map(name_if_empty).collect()
}

fn scan_part(text: &str, part: Span, is_dormant: bool, scanned: &mut Scanned) -> Result<()> {
  let recorder =
    RefCell::new(Recorder { text, scanned, start: part.start(), end: part.end(), done: part.start(), is_dormant });
  let handlers = DocumentContentHandlers::default()
    .comments(|comment: &mut Comment| Ok(recorder.borrow_mut().comment(comment.source_location().bytes().into())?))
    .doctype(|doctype: &mut Doctype| {
      let mut recorder = recorder.borrow_mut();
      let span = Span::from(doctype.source_location().bytes()).shifted(recorder.start);
      Ok(recorder.push(Token::new(Kind::Other, span))?)
    });
  let elements =
    ElementContentHandlers::default().element(|element: &mut Element| Ok(recorder.borrow_mut().start_tag(element)?));
  let mut settings = Settings::new()
    .with_strict(false)
    .with_memory_settings(MemorySettings::new().with_preallocated_parsing_buffer_size(0))
    .append_document_content_handler(handlers);
  if let Some(selector) = &*EVERY_ELEMENT {
    settings = settings.append_element_content_handler((std::borrow::Cow::Borrowed(selector), elements));
  }
  let mut rewriter = HtmlRewriter::new(settings, |_: &[u8]| {});
  let outcome = rewriter.write(text[part].as_bytes()).and_then(|()| rewriter.end());
  outcome.map_err(|error| Diagnostic::new("syntax", format!("cannot scan the page: {error}")))?;
  recorder.borrow_mut().catch_up(part.end())
}

struct Recorder<'r> {
  text: &'r str,
  scanned: &'r mut Scanned,
  /// Where the part being scanned starts and ends.
  start: usize,
  end: usize,
  done: usize,
  is_dormant: bool,
}

impl Recorder<'_> {
  fn record(&mut self, token: Token) {
    self.done = token.span.end();
    self.scanned.tokens.push(Token { is_dormant: self.is_dormant, ..token });
  }

  fn push(&mut self, token: Token) -> Result<()> {
    self.catch_up(token.span.start())?;
    self.record(token);
    Ok(())
  }

  fn catch_up(&mut self, to: usize) -> Result<()> {
    let bytes = self.text.as_bytes();
    let opener = self.scanned.tokens.last().filter(|last| {
      last.kind == Kind::StartTag && !last.is_foreign && last.span.end() == self.done && self.done > self.start
    });
    // In the `title` of an SVG, lol_html goes on finding tags.
    let is_raw = |&length: &usize| length > 0 && (self.done + length < to || to == self.end);
    if let Some(length) =
      opener.and_then(|opener| raw_length(&self.text[opener.name_span()], &bytes[self.done..to])).filter(is_raw)
    {
      self.record(Token::new(Kind::RawText, Span::new(self.done, self.done + length)));
    }
    while self.done < to {
      let rest = &bytes[self.done..to];
      let (kind, length) = next_token(rest);
      let mut token = Token::new(kind, Span::new(self.done, self.done + length));
      if kind == Kind::EndTag {
        self.look_into_noscript()?;
        token.name_length = name_length(&rest[2..]);
      }
      self.record(token);
    }
    Ok(())
  }

  /// Its content is text to a browser that runs scripts, and markup to one that does not.
  fn look_into_noscript(&mut self) -> Result<()> {
    if let [.., start, content] = self.scanned.tokens[..]
      && content.kind == Kind::RawText
      && !self.is_dormant
      && self.text[start.name_span()].eq_ignore_ascii_case("noscript")
    {
      self.scanned.tokens.pop();
      scan_part(self.text, content.span, true, self.scanned)?;
    }
    Ok(())
  }

  /// The inside of a conditional comment is markup to old Internet Explorer.
  fn comment(&mut self, span: Span) -> Result<()> {
    let span = span.shifted(self.start);
    let text = &self.text[span];
    let inside = text.starts_with("<!--[if").then(|| text.strip_suffix("<![endif]-->")?.split_once("]>")).flatten();
    let Some((_, inside)) = inside.filter(|_| !self.is_dormant) else {
      return self.push(Token::new(Kind::Comment, span));
    };
    let inside = Span::of(inside, self.text);
    self.push(Token::new(Kind::Other, Span::new(span.start(), inside.start())))?;
    scan_part(self.text, inside, true, self.scanned)?;
    self.record(Token::new(Kind::Other, Span::new(inside.end(), span.end())));
    Ok(())
  }

  fn start_tag(&mut self, element: &Element) -> Result<()> {
    let span = Span::from(element.source_location().bytes()).shifted(self.start);
    self.catch_up(span.start())?;
    let first = self.scanned.attributes.len();
    for attribute in element.attributes() {
      let Some(name) = attribute.name_source_location() else { continue };
      let name = Span::from(name.bytes()).shifted(self.start);
      let value = attribute.value_source_location().map(|value| Span::from(value.bytes()).shifted(self.start));
      self.scanned.attributes.push(Attribute::new(self.text, name, value));
    }
    self.record(Token {
      name_length: name_length(&self.text.as_bytes()[span.start() + 1..]),
      attributes: Span::new(first, self.scanned.attributes.len()),
      is_foreign: !element.namespace_uri().ends_with("xhtml"),
      is_self_closing: element.is_self_closing(),
      ..Token::new(Kind::StartTag, span)
    });
    Ok(())
  }
}

fn name_length(bytes: &[u8]) -> u32 {
  bytes.iter().take_while(|&&byte| !byte.is_ascii_whitespace() && byte != b'/' && byte != b'>').count() as u32
}

#[cfg(test)]
mod tests {
  use super::Kind::*;
  use super::*;
  use crate::testing::Dice;

  fn tokens(text: &str) -> Vec<(Kind, &str)> {
    scan(text).unwrap().tokens.iter().map(|token| (token.kind, &text[token.span])).collect()
  }

  fn tokens_that(text: &str, has: fn(&Token) -> bool) -> Vec<&str> {
    scan(text).unwrap().tokens.into_iter().filter(has).map(|token| &text[token.span]).collect()
  }

  #[test]
  fn a_page_is_cut_where_a_browser_cuts_it() {
    assert_eq!(
      tokens("<!DOCTYPE html><P title='a>b'>1 < 2<!-- <b> --></p ></stray><img src=\"a"),
      [
        (Other, "<!DOCTYPE html>"),
        (StartTag, "<P title='a>b'>"),
        (Text, "1 < 2"),
        (Kind::Comment, "<!-- <b> -->"),
        (EndTag, "</p >"),
        (EndTag, "</stray>"),
        (Other, "<img src=\"a"),
      ]
    );
  }

  #[test]
  fn raw_text_ends_only_at_its_own_end_tag() {
    for (page, raw) in [
      ("<script>'<b></scripts>'</SCRIPT >a", "'<b></scripts>'"),
      ("<script><!--<script></script>--></script>", "<!--<script></script>-->"),
      ("<script><!--</script>-->", "<!--"),
      ("<textarea><!--</textarea>-->", "<!--"),
      ("<style/>a<b>", "a<b>"),
      ("<plaintext></plaintext>", "</plaintext>"),
      ("<svg/><script>a<b</script>", "a<b"),
    ] {
      assert_eq!(tokens_that(page, |token| token.kind == RawText), [raw], "{page}");
    }
  }

  #[test]
  fn noscript_and_conditional_comments_hold_dormant_markup() {
    let page = "<noscript><img></noscript><!--[if IE]><script>a</script><![endif]--><!--<br>--><hr>";
    assert_eq!(tokens_that(page, |token| token.is_dormant), ["<img>", "<script>", "a", "</script>"]);
  }

  #[test]
  fn svg_is_foreign_until_it_ends() {
    let page = "<p><svg><style><path/></style></svg><br/>";
    assert_eq!(tokens_that(page, |token| token.is_foreign), ["<svg>", "<style>", "<path/>"]);
  }

  #[test]
  fn an_attribute_knows_its_value_its_quotes_and_its_extent() {
    let page = "<a one two=2/ six = '\u{e9}\"' ten=\"\">";
    let parts = |one: &Attribute| (&page[one.name], &page[one.value], one.quote, &page[one.assignment()]);
    assert_eq!(
      scan(page).unwrap().attributes.iter().map(parts).collect::<Vec<_>>(),
      [
        ("one", "", None, ""),
        ("two", "2/", None, "=2/"),
        ("six", "\u{e9}\"", Some('\''), " = '\u{e9}\"'"),
        ("ten", "", Some('"'), "=\"\""),
      ]
    );
  }

  #[test]
  fn the_tokens_cover_every_byte_of_any_text() {
    let pieces = "<|</|>|/>|<p|<a b=|'|\"|=| |\r\n|\0|\u{e9}|\u{1f600}|<!--|-->|<!|<?|<![CDATA[|]]>|<!doctype|<script>|\
      </script>|<svg>|<svg/>|</svg>|<title>|</title>|<noscript>|</noscript>|<!--[if IE]>|<![endif]-->";
    let pieces: Vec<_> = pieces.split('|').collect();
    for mut dice in Dice::for_cases(3000) {
      let text = dice.text(&pieces, 16);
      let mut done = 0;
      for token in scan(&text).unwrap().tokens {
        assert!(token.span.start() == done && !text[token.span].is_empty(), "{text:?} at {done}");
        done = token.span.end();
      }
      assert_eq!(done, text.len(), "{text:?}");
    }
  }
}
