//! useref and usemin: `<!-- build:TYPE(ALT) OUT ATTRS -->`. To usemin, TYPE is any name for a pipeline.

use super::{
  block::{Action, Join, Language},
  comment::comments_in_text,
  dialect::Draft,
  header::{END_BUILD, Header, after_build},
  near_miss, reloaded,
  text::{Marker, TextBlock, comment_blocks, text_blocks},
  words::last_word,
};
use crate::source::{Result, Span, is_js_space};

pub(super) fn action(draft: &Draft) -> Action {
  let Some(header) = after_build(draft.open.words).and_then(Header::parse) else {
    return draft.keep("unknown-block", "this marker is not understood", "Write it as <!-- build:TYPE OUTPUT -->.");
  };
  let kind = header.kind.to_ascii_lowercase();
  if kind == "remove" {
    return Action::Remove;
  }
  let embeds = kind.contains("inline");
  let by_output = header.output.and_then(Language::of_url).filter(|&language| draft.has_sources(language));
  let by_body = || [Language::Js, Language::Css].into_iter().find(|&language| embeds && draft.has_sources(language));
  let Some(language) = Language::named(kind.trim_start_matches("inline")).or(by_output).or_else(by_body) else {
    let meant =
      near_miss::kind(&kind).map_or("Use js, css or remove.".to_owned(), |meant| format!("Did you mean {meant}?"));
    return draft.keep("unknown-block", &format!("\"{}\" is no kind of block", header.kind), &meant);
  };
  if let Some(meant) = near_miss::kind(&kind) {
    draft.warn("unknown-block", format!("\"{kind}\" is taken to mean {}", language.name()), &format!("Write {meant}."));
  }
  let attributes = reloaded::attributes(header.attributes.unwrap_or_default()).to_owned();
  Action::Join(Join { search_paths: header.search_paths(), attributes, embeds, ..Join::to(language, header.output) })
}

/// The blocks of gulp-usemin. A user's own patterns may have found the `openers`, whose headers are then empty, or the
/// `closers`.
pub fn gulp_blocks<'t>(
  text: &'t str,
  openers: Option<&[Span]>,
  closers: Option<&[Span]>,
) -> Result<Vec<TextBlock<Header<'t>>>> {
  let own_openers = openers.into_iter().flatten().map(|&span| Marker { span, header: Some(Header::default()) });
  let own_closers = closers.into_iter().flatten().map(|&span| Marker { span, header: None });
  let comments = comments_in_text(text).filter_map(|comment| {
    let header = gulp_header(comment.words).filter(|_| openers.is_none());
    let closes = closers.is_none() && comment.words.eq_ignore_ascii_case(END_BUILD);
    (header.is_some() || closes).then_some(Marker { span: comment.span, header })
  });
  let mut markers: Vec<_> = own_openers.chain(comments).chain(own_closers).collect();
  markers.sort_by_key(|marker| marker.span.start());
  text_blocks(text, &markers, END_BUILD)
}

/// It has no attributes.
fn gulp_header(words: &str) -> Option<Header<'_>> {
  let (header, rest) = Header::start(after_build(words)?).filter(|(header, _)| header.search != Some(""))?;
  let output = if rest.is_empty() { None } else { Some(last_word(rest.strip_prefix(is_js_space)?)?) };
  Some(Header { output, ..header })
}

/// The blocks of grunt-usemin.
pub fn grunt_blocks(text: &str) -> Result<Vec<TextBlock<Header<'_>>>> {
  comment_blocks(text, grunt_header, END_BUILD)
}

/// The output is required, but not the space before it. So `build:remove` alone is a block of an unknown type.
fn grunt_header(words: &str) -> Option<Header<'_>> {
  let text = words.strip_prefix("build:")?;
  let (header, rest) = Header::start(text)?;
  let with_output = |header, rest| last_word(rest).map(|output| Header { output: Some(output), ..header });
  let cut_at = |length| with_output(Header { kind: &text[..length], ..Header::default() }, &text[length..]);
  with_output(header, rest)
    .filter(|header| header.search != Some(""))
    .or_else(|| cut_at(header.kind.len()))
    .or_else(|| cut_at(header.kind.len() - 1).filter(|header| !header.kind.is_empty()))
}

#[cfg(test)]
mod tests {
  use super::*;

  fn parts(header: Option<Header<'_>>) -> Option<[&str; 3]> {
    header.map(|header| [header.kind, header.search.unwrap_or_default(), header.output.unwrap_or_default()])
  }

  #[test]
  fn gulp_takes_an_opener_with_no_output_but_none_with_attributes() {
    assert_eq!(parts(gulp_header("BUILD:js(app) /a.js")), Some(["js", "app", "/a.js"]));
    assert_eq!(parts(gulp_header("build:remove")), Some(["remove", "", ""]));
    assert_eq!(["build:js a.js async", "build:js() a.js", "build:js(app)a.js"].map(gulp_header), [None; 3]);
  }

  #[test]
  fn grunt_finds_an_output_wherever_it_can() {
    assert_eq!(parts(grunt_header("build:js(app)a.js")), Some(["js", "app", "a.js"]));
    assert_eq!(parts(grunt_header("build:js(app)")), Some(["js", "", "(app)"]));
    assert_eq!(parts(grunt_header("build:remove")), Some(["remov", "", "e"]));
    assert_eq!(["build:a", "BUILD:js a.js", "build:js a.js async"].map(grunt_header), [None; 3]);
  }
}
