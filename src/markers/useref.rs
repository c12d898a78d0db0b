//! `useref()`: replaces blocks by the tags of their bundles, reads no file, and writes what useref 1.4 writes.

use serde::{Deserialize, Serialize};

use super::{
  comment::Comment,
  header::{END_BUILD, Header},
  pairing::{Pairing, pair, unclosed_in_page},
};
use crate::{
  html::{Document, Kind, Tag},
  source::{Edits, Indents, Result, Source, Span, line_end_of},
};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct UserefOptions {
  noconcat: bool,
  /// An unclosed block stays as it is.
  lenient: bool,
  #[serde(rename = "hasHooks")]
  has_hooks: bool,
  /// What the caller's hooks said, block by block.
  answers: Vec<Answer>,
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "UserefAnswer"))]
#[serde(default)]
struct Answer {
  target: Option<String>,
  replacement: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct UserefBlock {
  kind: String,
  target: Option<String>,
  search_paths: Option<String>,
  attributes: Option<String>,
  /// The two bodies are only for hooks.
  body: String,
  /// The body without its comments.
  live_body: String,
  assets: Vec<String>,
}

/// The page and its blocks. Offsets in an error are the page's.
pub fn useref<'t>(source: &'t Source, options: &UserefOptions) -> Result<(String, Vec<UserefBlock>)> {
  let text = source.text.as_str();
  let line_end = line_end_of(text);
  let mut edits = Edits::default();
  let mut blocks = Vec::new();
  let mut indents = Indents::of(text);
  let all: Vec<_> = markers(text).collect();
  let header_of = |comment: Comment<'t>| comment.words.strip_prefix("build:").and_then(Header::parse);
  // An opener that lacks its own `-->` reaches over the next marker.
  let closes = |open: Comment, close: &Comment| close.words == END_BUILD && close.span.start() >= open.span.end();
  for pairing in pair(&all, header_of, |_, open, reach| reach.iter().position(|close| closes(open, close))) {
    if let (Pairing::Unclosed { open, next, .. }, false) = (&pairing, options.lenient) {
      return Err(unclosed_in_page(source, open.span, next.map(|next| next.span), END_BUILD));
    } else if let Pairing::Block { header, open, close } = pairing {
      let (open, close) = (open.span, close.span);
      let answer = options.answers.get(blocks.len());
      let body_span = between_lines(text, open, close);
      let body = Body::read(&text[body_span]);
      let target = answer.and_then(|answer| answer.target.as_deref()).or(header.output).unwrap_or("replace");
      let tag = built_in(&header, target, &body).or_else(|| answer?.replacement.clone());
      let indent = indents.at(open.start());
      match (tag, &body.condition) {
        (None, _) => {}
        (Some(_), _) if options.noconcat => {
          let starts_line = body_span.start() > open.end() && text[..open.start()].ends_with(indent);
          edits.remove(Span::new(open.start() - if starts_line { indent.len() } else { 0 }, body_span.start()));
          edits.remove(Span::new(body_span.end(), close.end()));
        }
        (Some(tag), Some((opener, closer))) => {
          edits.replace(open.to(close), &[opener.as_str(), &tag, closer].join(&format!("{line_end}{indent}")));
        }
        (Some(tag), None) => edits.replace(open.to(close), &tag),
      }
      let [target, search_paths, attributes] =
        [header.output, header.search, header.attributes].map(|part| part.map(String::from));
      let (body, live_body, assets) =
        if options.has_hooks { (&text[body_span], body.live, body.assets) } else { ("", String::new(), body.assets) };
      blocks.push(UserefBlock {
        kind: header.kind.into(),
        target,
        search_paths,
        attributes,
        body: body.into(),
        live_body,
        assets,
      });
    }
  }
  Ok((edits.apply(text), blocks))
}

/// Found by their text, since useref also serves Pug, and markers inside templates and other comments.
fn markers(text: &str) -> impl Iterator<Item = Comment<'_>> {
  let mut line_end = 0;
  memchr::memmem::find_iter(text.as_bytes(), b"build").filter_map(move |at| {
    let before = text[..at].strip_suffix("end").unwrap_or(&text[..at]).trim_ascii_end();
    let opener = ["<!--", "//-"].into_iter().find(|opener| before.ends_with(opener))?;
    if at > line_end {
      line_end = memchr::memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length);
    }
    Comment::at(&text[..line_end], before.len() - opener.len(), opener.len())
  })
}

/// What is between two markers, less the rest of their own lines where that is blank.
fn between_lines(text: &str, open: Span, close: Span) -> Span {
  let all = &text[open.end()..close.start()];
  let body = all.split_once('\n').filter(|(rest, _)| rest.trim().is_empty()).map_or(all, |(_, body)| body);
  let body = match body.rsplit_once('\n') {
    Some((body, indent)) if indent.trim().is_empty() => body.strip_suffix('\r').unwrap_or(body),
    _ if body.trim().is_empty() => &body[..0],
    _ => body,
  };
  Span::of(body, text)
}

fn built_in(header: &Header, target: &str, body: &Body) -> Option<String> {
  let attributes = header.attributes.map(|attributes| format!(" {attributes}")).unwrap_or_default();
  let has_own_rel =
    attributes.split_ascii_whitespace().any(|attribute| attribute.to_ascii_lowercase().starts_with("rel="));
  Some(match header.kind {
    "js" if body.has_script => format!("<script src=\"{target}\"{attributes}></script>"),
    "css" if body.has_link && has_own_rel => format!("<link href=\"{target}\"{attributes}>"),
    "css" if body.has_link => format!("<link rel=\"stylesheet\" href=\"{target}\"{attributes}>"),
    "js" | "css" | "remove" => String::new(),
    _ => return None,
  })
}

#[derive(Default)]
struct Body {
  assets: Vec<String>,
  live: String,
  has_script: bool,
  has_link: bool,
  /// The two ends of a conditional comment.
  condition: Option<(String, String)>,
}

impl Body {
  fn read(text: &str) -> Self {
    let lower = text.to_ascii_lowercase();
    // A tag that is commented out still earns the block its own.
    let has = |name: &str| lower.contains(&format!("<{name}")) || lower.contains(&format!("{name}("));
    let mut body = Self { has_script: has("script"), has_link: has("link"), ..Self::default() };
    let opener = text.find("<!--[if").and_then(|start| {
      let end = start + text[start..].find("]>")? + 2;
      Some(
        &text[start..end + ["<!-->", "-->"].into_iter().find(|more| text[end..].starts_with(more)).map_or(0, str::len)],
      )
    });
    let closer =
      text.find("<![endif]-->").map(|at| &text[text[..at].strip_suffix("<!--").map_or(at, str::len)..at + 12]);
    body.condition = opener.zip(closer).map(|(opener, closer)| (opener.to_owned(), closer.to_owned()));
    // A block lists tags, whatever a browser would make of a comment in a condition or of `<script/>`.
    let mut plain = Edits::default();
    for part in opener.zip(closer).map(<[_; 2]>::from).into_iter().flatten() {
      plain.replace(Span::of(part, text), &" ".repeat(part.len()));
    }
    let lacks_end_tag = |(tag, after): (&str, &str)| tag.ends_with('/') || after.trim_start().starts_with("<script");
    for (at, _) in
      lower.match_indices("<script").filter(|&(at, _)| lower[at..].split_once('>').is_some_and(lacks_end_tag))
    {
      plain.replace(Span::new(at, at + 7), "<source");
    }
    let document = Document::of_text(plain.apply(text));
    let mut comments = Edits::default();
    for (index, token) in document.tokens.iter().enumerate() {
      let own = &text[token.span];
      match token.kind {
        Kind::StartTag => body.assets.extend(asset(document.tag(index))),
        Kind::Text => body.assets.extend(own.lines().filter_map(pug_asset)),
        Kind::Comment => comments.remove(token.span),
        _ => {}
      }
    }
    body.live = comments.apply(text);
    body
  }
}

fn asset(tag: Tag) -> Option<String> {
  let named = |fits: fn(&str) -> bool| tag.attributes().iter().find(|attribute| fits(&tag.name_of(attribute)));
  // Thymeleaf has `th:src`.
  let prefixed = || named(|name| name.ends_with(":src") || name.ends_with(":href"));
  let attribute = named(|name| matches!(name, "src" | "href")).or_else(prefixed)?;
  let value = &tag.document.text()[attribute.value];
  // As in `{{ asset('app.js') }}`.
  let argument = value.split_once('(').and_then(|(_, call)| call.split(['\'', '"']).nth(1));
  Some(argument.unwrap_or(value).to_owned()).filter(|asset| !asset.is_empty())
}

/// Pug's `script(src="a.js")` holds the same attributes as the tag.
fn pug_asset(line: &str) -> Option<String> {
  let (name, rest) = line.trim().split_once('(').filter(|(name, _)| matches!(*name, "script" | "link"))?;
  let attributes = rest.rsplit_once(')')?.0.replace("\",", "\" ").replace("',", "' ");
  asset(Document::of_text(format!("<{name} {attributes}>")).tags().next()?)
}
