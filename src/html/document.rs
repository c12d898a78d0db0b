//! A scanned page, and what can be asked of its tags.

use std::{borrow::Cow, sync::Arc};

use encoding_rs::Encoding;

use super::{
  Attribute, Kind,
  lexer::is_doctype,
  name::Name,
  scan::{Scanned, scan},
  server_tags,
  token::Token,
};
use crate::source::{Source, Span, paths};

/// A scanned page. Its tokens cover every byte of the text, in order.
pub struct Document {
  pub source: Arc<Source>,
  pub tokens: Vec<Token>,
  pub server_tags: Vec<Span>,
  attributes: Vec<Attribute>,
  start_tags: Vec<u32>,
}

impl Document {
  pub fn scan(source: Arc<Source>) -> Self {
    let server_tags = server_tags::find(&source.text);
    let masked = server_tags::mask(&source.text, &server_tags);
    let Scanned { tokens, attributes, start_tags } = scan(&source.text, &masked, has_xml_name(&source));
    Self { source, tokens, server_tags, attributes, start_tags }
  }

  /// For markup that is no file.
  pub fn of_text(text: impl Into<String>) -> Self {
    Self::scan(Source::of_text("", text.into()))
  }

  pub fn text(&self) -> &str {
    &self.source.text
  }

  /// It may be served as XHTML, which needs its quotes, end tags and CDATA sections.
  pub fn is_xml(&self) -> bool {
    self.text().starts_with("<?xml") || has_xml_name(&self.source)
  }

  /// It has nothing that only a whole page has, and is not the page of its folder.
  pub fn is_fragment(&self) -> bool {
    let is_of_page = |token: usize| match self.tokens[token].kind {
      Kind::StartTag => ["html", "head", "body", "meta", "link", "script"].iter().any(|name| self.tag(token).is(name)),
      Kind::Other => is_doctype(&self.text()[self.tokens[token].span]),
      _ => false,
    };
    !(0..self.tokens.len()).any(is_of_page) && !paths::file_name(&self.source.name).starts_with("index.")
  }

  /// The start tags.
  pub fn tags(&self) -> impl Iterator<Item = Tag<'_>> {
    self.start_tags.iter().map(|&index| self.tag(index as usize))
  }

  /// The comments, and both ends of each conditional one.
  pub fn comment_spans(&self) -> impl Iterator<Item = Span> {
    let tokens = self.tokens.iter().filter(|token| matches!(token.kind, Kind::Comment | Kind::Other));
    tokens
      .map(|token| token.span)
      .filter(|&span| self.text()[span].starts_with("<!--") || self.text()[span].ends_with("-->"))
  }

  /// `index` is that of a start or end tag.
  pub fn tag(&self, index: usize) -> Tag<'_> {
    Tag { document: self, index }
  }

  /// The offset of the `body` tag, or of the first thing that implies it.
  pub fn start_of_body(&self) -> usize {
    let is_of_head = |tag: &Tag| {
      tag.token().is_dormant
        || ["html", "head", "title", "meta", "link", "base", "style", "script", "noscript"]
          .iter()
          .any(|name| tag.is(name))
    };
    self.tags().find(|tag| !is_of_head(tag)).map_or(self.text().len(), |tag| tag.span().start())
  }

  pub fn end_of_body(&self) -> usize {
    let is_end = |&index: &usize| {
      self.tokens[index].kind == Kind::EndTag && !self.tokens[index].is_dormant && self.tag(index).is("body")
    };
    // What is left open at the end of the page would swallow anything after it.
    let unclosed = || match &self.tokens[..] {
      [.., opener, last] if last.kind == Kind::RawText => Some(opener),
      [.., last] if last.kind == Kind::Comment && !self.text().ends_with('>') => Some(last),
      _ => None,
    };
    let before = (0..self.tokens.len()).rfind(is_end).map(|index| &self.tokens[index]).or_else(unclosed);
    before.map_or(self.text().len(), |token| token.span.start())
  }

  /// The index of the first token that starts at `offset` or later.
  pub fn index_at(&self, offset: usize) -> usize {
    self.tokens.partition_point(|token| token.span.start() < offset)
  }

  /// The server tags that overlap `span`.
  pub fn server_tags_in(&self, span: Span) -> &[Span] {
    let rest = &self.server_tags[self.server_tags.partition_point(|tag| tag.end() <= span.start())..];
    &rest[..rest.partition_point(|tag| tag.start() < span.end())]
  }

  #[inline]
  pub fn is_computed(&self, span: Span) -> bool {
    !self.server_tags.is_empty() && !self.server_tags_in(span).is_empty()
  }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScriptKind {
  Classic,
  Module,
  ImportMap,
  /// A template, JSON, or anything else that the browser does not run.
  Data,
}

#[derive(Clone, Copy)]
pub struct Tag<'d> {
  pub document: &'d Document,
  pub index: usize,
}

impl<'d> Tag<'d> {
  pub fn token(&self) -> &'d Token {
    &self.document.tokens[self.index]
  }

  pub fn span(&self) -> Span {
    self.token().span
  }

  /// In lower case.
  #[inline]
  pub fn name(&self) -> Cow<'d, str> {
    self.fixed_name().in_lower_case()
  }

  /// Up to any server tag in it.
  #[inline(always)]
  pub(super) fn fixed_name(&self) -> Name<'d> {
    let whole = self.whole_name();
    if !self.document.is_computed(whole.span) {
      return whole;
    }
    let end = self.document.server_tags_in(whole.span)[0].start().max(whole.span.start());
    Name::at(whole.text, Span::new(whole.span.start(), end))
  }

  #[inline(always)]
  fn whole_name(&self) -> Name<'d> {
    Name { text: self.document.text(), span: self.token().name_span(), gist: self.token().gist }
  }

  #[inline(always)]
  pub fn is(&self, name: &str) -> bool {
    self.whole_name().is(name)
  }

  pub fn attributes(&self) -> &'d [Attribute] {
    &self.document.attributes[self.token().attributes.range()]
  }

  /// In lower case.
  #[inline]
  pub fn name_of(&self, attribute: &Attribute) -> Cow<'d, str> {
    attribute.name_in(self.document.text()).in_lower_case()
  }

  /// With its entities decoded.
  pub fn value_of(&self, attribute: &Attribute) -> Cow<'d, str> {
    let raw = &self.document.text()[attribute.value];
    if raw.contains('&') { htmlize::unescape_attribute(raw) } else { raw.into() }
  }

  #[inline(always)]
  pub fn attribute(&self, name: &str) -> Option<&'d Attribute> {
    let wanted = Name::of(name);
    self.attributes().iter().find(|attribute| attribute.name_in(self.document.text()).equals(wanted))
  }

  pub fn value(&self, name: &str) -> Option<Cow<'d, str>> {
    self.attribute(name).map(|attribute| self.value_of(attribute))
  }

  pub fn value_is(&self, name: &str, expected: &str) -> bool {
    self.value(name).is_some_and(|value| value.trim_ascii().eq_ignore_ascii_case(expected))
  }

  pub fn has_rel(&self, wanted: &str) -> bool {
    self.value("rel").is_some_and(|rel| rel.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(wanted)))
  }

  /// The tag, or the opener of the conditional comment or `noscript` that holds it.
  pub fn outside_dormancy(&self) -> Span {
    self.document.tokens[..=self.index].iter().rfind(|token| !token.is_dormant).map_or(self.span(), |token| token.span)
  }

  /// In a conditional comment.
  pub fn is_in_comment(&self) -> bool {
    self.token().is_dormant && self.document.text()[self.outside_dormancy()].starts_with("<!--")
  }

  /// The text of a `script` or `style`, and the index of its end tag. None if it is not closed.
  pub fn content(&self) -> Option<(Span, usize)> {
    let tokens = &self.document.tokens;
    let has_text = matches!(tokens.get(self.index + 1)?.kind, Kind::RawText | Kind::Text);
    let end = self.index + 1 + usize::from(has_text);
    let closes = tokens.get(end)?.kind == Kind::EndTag && self.document.tag(end).is(&self.name());
    closes.then(|| (Span::new(self.span().end(), tokens[end].span.start()), end))
  }

  /// The tag, with its text and its end tag if those follow at once.
  pub fn outer_span(&self) -> Span {
    self.content().map_or(self.span(), |(_, end)| self.span().to(self.document.tokens[end].span))
  }

  /// <https://html.spec.whatwg.org/#prepare-the-script-element>
  pub fn script_kind(&self) -> ScriptKind {
    let language = || self.value("language").filter(|name| !name.is_empty()).map(|name| format!("text/{name}").into());
    let Some(kind) = self.value("type").or_else(language) else { return ScriptKind::Classic };
    let kind = kind.trim_ascii().to_ascii_lowercase();
    let subtype = kind.strip_prefix("text/").or_else(|| kind.strip_prefix("application/")).unwrap_or_default();
    match (kind.as_str(), subtype.trim_start_matches("x-")) {
      ("module", _) => ScriptKind::Module,
      ("importmap", _) => ScriptKind::ImportMap,
      ("" | "text/jscript" | "text/livescript", _) | (_, "javascript" | "ecmascript") => ScriptKind::Classic,
      (_, subtype) if matches!(subtype.strip_prefix("javascript1."), Some("0" | "1" | "2" | "3" | "4" | "5")) => {
        ScriptKind::Classic
      }
      _ => ScriptKind::Data,
    }
  }

  /// For `style` and `link`: whether its `type` lets it apply.
  pub fn is_css(&self) -> bool {
    self
      .value("type")
      .is_none_or(|kind| kind.is_empty() || kind.trim_ascii().to_ascii_lowercase().starts_with("text/css"))
  }

  /// A link that less.js or its like would follow in the browser.
  pub fn links_to_preprocessed(&self) -> bool {
    ["less", "scss", "sass"].iter().any(|name| {
      self.value("rel").is_some_and(|rel| rel.strip_prefix("stylesheet/") == Some(name))
        || (self.has_rel("stylesheet")
          && self.value("type").is_some_and(|kind| kind.strip_prefix("text/") == Some(name)))
    })
  }

  /// A link to a sheet that applies as soon as it is there.
  pub fn is_plain_sheet(&self) -> bool {
    self.value_is("rel", "stylesheet") || self.links_to_preprocessed()
  }

  pub fn declared_encoding(&self) -> Option<&'static Encoding> {
    let in_content = || {
      let content = self.value("content").filter(|_| self.value_is("http-equiv", "content-type"))?.to_ascii_lowercase();
      let label = content.split_once("charset")?.1.trim_start().strip_prefix('=')?.split(';').next()?;
      Some(label.trim_matches([' ', '"', '\'']).to_owned().into())
    };
    Encoding::for_label(self.is("meta").then(|| self.value("charset").or_else(in_content))??.as_bytes())
  }
}

fn has_xml_name(source: &Source) -> bool {
  matches!(&*paths::extension(&source.name), "xhtml" | "xht" | "svg")
}

#[cfg(test)]
mod tests {
  use super::*;

  fn scanned(name: &str, text: &str) -> Document {
    Document::scan(Source::of_text(name, text.to_owned()))
  }

  #[test]
  fn attributes_are_found_in_any_case_and_decoded_as_a_browser_does() {
    let document = scanned("", "<A HREF='?a&amp;b&copy=1&#x41;' href=second>");
    assert_eq!(document.tag(0).name(), "a");
    assert_eq!(document.tag(0).value("href").unwrap(), "?a&b&copy=1A");
  }

  #[test]
  fn a_server_tag_neither_ends_a_tag_nor_opens_one() {
    let document = scanned("", r#"<a href="<?= $a->url("b") ?>" id=c><% "<p>" %>"#);
    assert_eq!(document.tags().count(), 1);
    let is_computed = |name| document.is_computed(document.tag(0).attribute(name).unwrap().value);
    assert_eq!([is_computed("href"), is_computed("id")], [true, false]);
  }

  #[test]
  fn a_script_closes_itself_in_xml_alone() {
    let count = |name| scanned(name, "<script src='a.js'/><p/>").tags().count();
    assert_eq!([count("a.xhtml"), count("a.html")], [2, 1]);
  }

  #[test]
  fn the_type_of_a_script_says_how_it_is_run() {
    for (attributes, expected) in [
      ("", ScriptKind::Classic),
      ("type=''", ScriptKind::Classic),
      ("type=' Application/X-JavaScript '", ScriptKind::Classic),
      ("language=JavaScript1.2", ScriptKind::Classic),
      ("type=MODULE", ScriptKind::Module),
      ("type=importmap", ScriptKind::ImportMap),
      ("type='text/javascript; charset=utf-8'", ScriptKind::Data),
      ("language=vbscript", ScriptKind::Data),
    ] {
      assert_eq!(scanned("", &format!("<script {attributes}>")).tag(0).script_kind(), expected, "{attributes}");
    }
  }

  #[test]
  fn the_body_ends_before_anything_that_would_swallow_an_addition() {
    for (page, rest) in [
      ("<body>a</body><!--</body>-->", "</body><!--</body>-->"),
      ("a<script>b", "<script>b"),
      ("a<!-- b", "<!-- b"),
      ("<p>a", ""),
    ] {
      assert_eq!(&page[scanned("", page).end_of_body()..], rest);
    }
  }
}
