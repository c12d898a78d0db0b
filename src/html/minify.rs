//! Plans the edits that make a page smaller. Its scripts and styles are not its concern.

use super::{
  Document, Kind, Tag,
  comments::{is_for_people, is_plain_prose},
  omissions,
  template::is_template,
  whitespace::{Tracker, is_block, is_void, preserves},
};
use crate::{
  css::{self, Layout},
  source::{Edits, Level, Span, is_licence, search},
};

/// How much of a page may be touched.
#[derive(Clone, Copy)]
pub struct Latitude {
  pub level: Level,
  /// Only prose comments go, and whitespace between two tags.
  pub is_template: bool,
  pub keeps_body: bool,
  pub keeps_tags: bool,
  pub keeps_comments: bool,
  /// A policy may allow `style` attributes by their hashes.
  pub keeps_styles: bool,
}

impl Latitude {
  /// What a page allows by itself, whatever its scripts and its site may add.
  pub fn of(document: &Document, level: Level) -> Self {
    let is_template = is_template(document);
    Self {
      level: if is_template && level == Level::Max { Level::Safe } else { level },
      is_template,
      keeps_body: false,
      keeps_tags: is_template || document.is_xml(),
      keeps_comments: false,
      keeps_styles: false,
    }
  }
}

/// Adds to `edits`, and leaves alone what they already replace. `layouts` are those of the page's sheets.
pub fn minify(document: &Document, latitude: Latitude, layouts: &[&Layout], edits: &mut Edits) {
  if latitude.level == Level::Off {
    return;
  }
  let is_max = latitude.level == Level::Max;
  let end = if latitude.keeps_body { document.index_at(document.start_of_body()) } else { document.tokens.len() };
  let taken = edits.spans();
  edits.reserve_edits(end);
  edits.reserve(document.text().len() / 8);
  let mut minifier = Minifier {
    document,
    is_max,
    latitude,
    preserving: Tracker::new(layouts.iter().map(|layout| &layout.preserving)),
    inline: Tracker::new(layouts.iter().filter(|_| is_max).map(|layout| &layout.inline)),
    in_body: false,
    gap: Gap::default(),
    edits,
  };
  let mut taken = &taken[..];
  for (index, token) in document.tokens[..end].iter().enumerate() {
    let mut span = token.span;
    while taken.split_first().is_some_and(|((first, _), _)| first.end() <= span.start() && first.start() < span.start())
    {
      taken = &taken[1..];
    }
    let mut is_untouched =
      !token.is_dormant && (!latitude.is_template || token.kind != Kind::Text || is_between_tags(document, index));
    for &(edit, is_removal) in taken.iter().take_while(|(edit, _)| edit.start() < token.span.end()) {
      if token.kind == Kind::Text && is_untouched {
        minifier.text(Span::new(span.start(), edit.start().max(span.start())));
        span = Span::new(edit.end().clamp(span.start(), span.end()), span.end());
      } else if edit.contains(token.span) {
        span = Span::at(span.end());
      } else if token.kind == Kind::Comment && !edit.is_empty() {
        is_untouched = false;
      }
      if !is_removal {
        minifier.gap = Gap::default();
      }
    }
    match token.kind {
      _ if span.is_empty() => {}
      _ if !is_untouched => minifier.gap = Gap::default(),
      Kind::Text => minifier.text(span),
      Kind::Comment => minifier.comment(index),
      Kind::StartTag | Kind::EndTag => minifier.tag(document.tag(index)),
      Kind::RawText | Kind::Other => minifier.gap = Gap::default(),
    }
  }
}

fn is_between_tags(document: &Document, index: usize) -> bool {
  index > 0 && document.text()[document.tokens[index].span].trim_ascii().is_empty()
}

/// Up to the first whitespace other than a single space between two words, which would stay anyway.
fn words_length(bytes: &[u8]) -> usize {
  let ends = |at: usize| {
    bytes[at].is_ascii_whitespace() && (bytes[at] != b' ' || bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace))
  };
  (0..bytes.len()).find(|&at| ends(at)).unwrap_or(bytes.len())
}

/// What lies between the last thing that stays and the present place.
#[derive(Default)]
struct Gap {
  /// The one character of whitespace that was kept.
  space: Option<Span>,
  /// The tag before it, if that is a block's, and whether a rule may make that block inline.
  after_block: Option<(usize, bool)>,
}

struct Minifier<'d> {
  document: &'d Document,
  is_max: bool,
  latitude: Latitude,
  preserving: Tracker<'d>,
  inline: Tracker<'d>,
  in_body: bool,
  gap: Gap,
  edits: &'d mut Edits,
}

impl<'d> Minifier<'d> {
  #[inline]
  fn text(&mut self, span: Span) {
    if span.is_empty() {
      return;
    }
    if self.preserving.is_inside() {
      self.gap = Gap::default();
      return;
    }
    let bytes = self.document.text().as_bytes();
    let mut at = span.start();
    while at < span.end() {
      let is_space = bytes[at].is_ascii_whitespace();
      let end =
        if is_space { search::non_space(&bytes[..span.end()], at) } else { at + words_length(&bytes[at..span.end()]) };
      let run = Span::new(at, end);
      at = end;
      // Template engines trim next to their tags, each in its own way.
      if !is_space || self.document.is_computed(Span::new(run.start().saturating_sub(1), run.end() + 1)) {
        self.gap = Gap::default();
      } else if self.gap.space.is_some() {
        self.edits.remove(run);
      } else {
        // A line end is kept as one, for scripts that read text by the line.
        let kept = run.start() + bytes[run.range()].iter().position(|&byte| byte == b'\n').unwrap_or(0);
        self.edits.remove(Span::new(run.start(), kept));
        self.edits.remove(Span::new(kept + 1, run.end()));
        self.gap.space = Some(Span::new(kept, kept + 1));
      }
    }
  }

  fn comment(&mut self, index: usize) {
    let span = self.document.tokens[index].span;
    let text = self.document.text();
    // Without the comment, its neighbours could form a tag or an entity, or a `pre` could lose its first line end.
    let before = text[..span.start()].trim_end_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '#');
    let separates =
      before.ends_with(['&', '<']) || (self.preserving.is_inside() && text[span.end()..].starts_with(['\n', '\r']));
    let may_go = if self.latitude.is_template {
      // Nor may they form a tag of the template's language.
      let is_edge = |letter: char| letter.is_ascii_whitespace() || letter == '>';
      is_plain_prose(&text[span]) && (span.start() == 0 || text[..span.start()].ends_with(is_edge))
    } else {
      is_for_people(&text[span])
    };
    if !may_go
      || self.latitude.keeps_comments
      || separates
      || is_licence(&text[span], index < 3)
      || self.document.is_computed(span)
    {
      self.gap = Gap::default();
    } else {
      self.edits.remove(span);
    }
  }

  fn tag(&mut self, tag: Tag<'d>) {
    let opens = tag.token().kind == Kind::StartTag;
    let (was_preserving, is_known) = (self.preserving.is_inside(), opens && preserves(tag));
    match opens {
      _ if self.preserving.is_idle() && !is_known => {}
      true => _ = self.preserving.open(tag, &tag.name(), is_known),
      false => _ = self.preserving.close(&tag.name()),
    }
    let gap = std::mem::take(&mut self.gap);
    let is_plain = !self.latitude.keeps_tags && !self.document.is_computed(tag.span());
    if self.is_max && is_plain {
      self.between_blocks(tag, &tag.name(), gap, was_preserving);
    }
    if is_plain && opens {
      self.start_tag(tag);
    } else if is_plain {
      self.tighten(Span::new(tag.token().name_span().end(), tag.span().end() - 1), "");
    }
  }

  fn between_blocks(&mut self, tag: Tag<'d>, name: &str, gap: Gap, was_preserving: bool) {
    let opens = tag.token().kind == Kind::StartTag;
    let is_styled = || tag.value("style").is_some_and(|style| style.contains("inline"));
    let may_be_inline = if opens { self.inline.open(tag, name, is_styled()) } else { self.inline.close(name) };
    let is_unseen = matches!(name, "link" | "script" | "style");
    self.in_body |= !is_unseen && !matches!(name, "html" | "head" | "title" | "meta" | "base");
    if tag.token().is_foreign || !(is_block(name) || (is_unseen && !self.in_body)) {
      return;
    }
    self.gap.after_block = Some((tag.index, may_be_inline));
    let Some((previous, previous_may_be_inline)) = gap.after_block else { return };
    let previous = self.document.tag(previous);
    if was_preserving || (may_be_inline && previous_may_be_inline) {
      return;
    }
    self.edits.remove(gap.space.unwrap_or_default());
    if self.document.server_tags.is_empty() && omissions::can_omit(previous, tag) {
      self.edits.remove(previous.span());
    }
  }

  fn start_tag(&mut self, tag: Tag) {
    let text = self.document.text();
    let mut done = tag.token().name_span().end();
    let mut ends_unquoted = false;
    // Link previews read these with patterns that expect quotes.
    let keeps_quotes = tag.is("meta") && tag.attribute("property").is_some();
    // A brace among the names belongs to a template language, such as Dust or Smarty, to which the spelling matters.
    if tag.attributes().iter().any(|one| text.as_bytes()[one.name.start()] == b'=' || one.name_in(text).has_any(*b"{}"))
    {
      return;
    }
    let name_at_max = self.is_max.then(|| tag.name());
    for attribute in tag.attributes() {
      let value = &text[attribute.value];
      let gap = Span::new(done, attribute.name.start());
      done = attribute.span().end();
      if name_at_max.as_ref().is_some_and(|name| omissions::is_default(tag, name, attribute)) {
        self.edits.remove(gap.to(attribute.span()));
        continue;
      }
      self.tighten(gap, " ");
      if value.is_empty() || name_at_max.as_ref().is_some_and(|name| omissions::is_boolean(tag, name, attribute)) {
        self.edits.remove(attribute.assignment());
        ends_unquoted = false;
        continue;
      }
      if self.is_max && !self.latitude.keeps_styles && tag.name_of(attribute) == "style" && !value.contains('&') {
        let quote = attribute.quote.map(String::from).unwrap_or_default();
        self.edits.replace(attribute.assignment(), &format!("={quote}{}{quote}", css::minify_declarations(value)));
      }
      // A placeholder, with `{` or `$`, may be filled with several words.
      let is_plain = |byte: u8| byte > b' ' && !matches!(byte, b'"' | b'\'' | b'=' | b'<' | b'>' | b'`' | b'{' | b'$');
      // What takes the place of a placeholder may have a space in it.
      let is_placeholder = value.starts_with(['%', '@', '[']) || value.starts_with("__");
      ends_unquoted = attribute.quote.is_none()
        || (!keeps_quotes && !is_placeholder && value.bytes().all(is_plain) && !value.ends_with('/'));
      if ends_unquoted && attribute.assignment().len() > value.len() + 1 {
        // One edit for the whole of it, so that an edit of the same attribute planned earlier wins.
        self.edits.replace_parts(attribute.assignment(), &["=", value]);
      } else if attribute.assignment().len() > value.len() + 3 {
        let quoted = Span::new(attribute.value.start() - 1, done);
        self.edits.replace_parts(attribute.assignment(), &["=", &text[quoted]]);
      }
    }
    let keeps_slash = tag.token().is_self_closing && (tag.token().is_foreign || !is_void(&tag.name()));
    let ending = if !keeps_slash {
      ""
    } else if ends_unquoted {
      " /"
    } else {
      "/"
    };
    self.tighten(Span::new(done, tag.span().end() - 1), ending);
  }

  #[inline(always)]
  fn tighten(&mut self, span: Span, wanted: &str) {
    if !self.document.text().as_bytes()[span.range()].iter().eq(wanted.as_bytes()) {
      self.edits.replace(span, wanted);
    }
  }
}
