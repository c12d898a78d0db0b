//! The blocks that `processHtml` meets, in plain text. An opener may lack its `-->`, and a closer its `<!--`.

use super::{
  super::{
    header::END_BUILD,
    text::{Marker, TextBlock, text_blocks},
    words::{BLANKS, is_word, split_while, trim},
  },
  header::Header,
  keyword::{Keyword, spans},
};
use crate::source::{Result, Span, is_js_space};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
  Opener,
  Closer,
  /// `endbuild`, which closes a block of another tool.
  ForeignCloser,
}

/// Offsets in an error are those of `text`.
pub fn blocks<'t>(text: &'t str, keyword: &Keyword) -> Result<Vec<TextBlock<Header<'t>>>> {
  text_blocks(text, &own_markers(&markers(text, keyword)), &format!("/{}", keyword.written))
}

fn markers<'t>(text: &'t str, keyword: &Keyword) -> Vec<(Role, Marker<Header<'t>>)> {
  let closers = keyword.closers(text);
  let foreign = spans(text, "<!--", |rest| {
    rest.trim_start_matches(is_js_space).strip_prefix(END_BUILD)?.trim_start_matches(is_js_space).strip_prefix("-->")
  });
  let mut candidates: Vec<_> = (keyword.openers(text).into_iter().map(|span| (Role::Opener, span)))
    .chain(closers.iter().map(|&span| (Role::Closer, span)))
    .chain(foreign.into_iter().map(|span| (Role::ForeignCloser, span)))
    .collect();
  candidates.sort_by_key(|(_, span)| span.start());
  let (mut markers, mut done) = (Vec::new(), 0);
  for (role, span) in candidates {
    if span.start() < done {
      continue;
    }
    let plain = |span: Span| Some((Marker { span, header: None }, span.end()));
    let found = match role {
      Role::Opener => opener(text, span, closers.get(closers.partition_point(|closer| closer.start() < span.end()))),
      Role::Closer => plain(Span::new(comment_start(text, done, span).unwrap_or(span.start()), span.end())),
      Role::ForeignCloser => plain(span),
    };
    if let Some((marker, end)) = found {
      markers.push((role, marker));
      done = end;
    }
  }
  markers
}

/// Where the `<!--` of a closer is, if it has one that starts at `from` or later.
fn comment_start(text: &str, from: usize, closer: Span) -> Option<usize> {
  Some(from + text.get(from..closer.start())?.trim_end_matches(BLANKS).strip_suffix("<!--")?.len())
}

/// The opener that starts with `lead`, and where the search for markers goes on.
fn opener<'t>(text: &'t str, lead: Span, next_closer: Option<&Span>) -> Option<(Marker<Header<'t>>, usize)> {
  let (kind, environments, rest) = head(&text[lead.end()..])?;
  let start = text.len() - rest.len();
  let ends_words = |at: &usize| rest[*at..].starts_with("-->") || !rest[*at..].starts_with('-');
  let mut stops = rest.match_indices(['-', '\n', '\r', '\u{2028}', '\u{2029}']).map(|(at, _)| at);
  let limit = start + stops.find(ends_words).unwrap_or(rest.len());
  // A block may be one comment on one line.
  let closer_start = next_closer.filter(|closer| closer.start() < limit).and_then(|&closer| {
    let mut starts = comment_start(text, start, closer).into_iter().chain([closer.start()]);
    starts.find(|&at| at >= start && text[..at].ends_with(is_js_space))
  });
  let words_end = closer_start.unwrap_or(limit);
  let is_shut = text[words_end..].starts_with("-->");
  let end = if is_shut { words_end + "-->".len() } else { words_end };
  // A template has no value, so its body may start on this line.
  let (words, own_end) = if kind == "template" && !is_shut { ("", start) } else { (&text[start..words_end], end) };
  let header = Header::new(kind, environments, trim(words), |rest| rest.strip_prefix(is_js_space).map(trim));
  Some((Marker { span: Span::new(lead.start(), own_end), header: Some(header) }, end))
}

/// The type, the environments and what follows them. None for usemin's `js(folder)` and its like.
fn head(text: &str) -> Option<(&str, Option<&str>, &str)> {
  let (kind, rest) = match text.strip_prefix('[') {
    Some(inside) => {
      let (name, rest) = split_while(inside, |letter| is_word(letter) || ":.-".contains(letter));
      (!name.is_empty() && rest.starts_with(']')).then(|| text.split_at(name.len() + 2))?
    }
    None => name(text, "-")?,
  };
  let (environments, rest) = match rest.strip_prefix(':') {
    Some(rest) if rest.starts_with(is_js_space) => (None, rest),
    Some(rest) => name(rest, ",.-").map(|(list, rest)| (Some(list), rest))?,
    None => (None, rest),
  };
  let is_whole = (kind.ends_with(']') && environments.is_none()) || !rest.starts_with([':', ',', '.', '(']);
  is_whole.then_some((kind, environments, rest))
}

/// A run of word letters and `marks`, which leaves the comment its `-->`, and the rest.
fn name<'t>(text: &'t str, marks: &str) -> Option<(&'t str, &'t str)> {
  let (run, rest) = split_while(text, |letter| is_word(letter) || marks.contains(letter));
  let name = run.strip_suffix("--").filter(|name| !name.is_empty() && rest.starts_with('>')).unwrap_or(run);
  (!name.is_empty()).then(|| text.split_at(name.len()))
}

/// Leaves out the blocks of other tools.
fn own_markers<'t>(all: &[(Role, Marker<Header<'t>>)]) -> Vec<Marker<Header<'t>>> {
  let mut own: Vec<Marker<_>> = Vec::new();
  for (index, &(role, marker)) in all.iter().enumerate() {
    if role != Role::ForeignCloser {
      own.push(marker);
      continue;
    }
    let open_count = own.iter().rev().take(2).take_while(|marker| marker.header.is_some()).count();
    // A stray one in the body of a block that is closed next ends nothing.
    let is_stray = open_count == 1 && matches!(all.get(index + 1), Some((Role::Closer, _)));
    if open_count > 0 && !is_stray {
      own.pop();
    }
  }
  own
}

#[cfg(test)]
mod tests {
  use super::*;

  /// The type, the value and the body of each block.
  fn outline(text: &str) -> Vec<[&str; 3]> {
    let found = blocks(text, &Keyword::new("build").unwrap()).unwrap();
    found.iter().map(|block| [block.header.kind, block.header.value, &text[block.body()]]).collect()
  }

  #[test]
  fn a_marker_needs_no_spaces() {
    assert_eq!(outline("<!--build:a-b-->é<!--/build-->"), [["a-b", "", "é"]]);
    assert_eq!(outline("<!--build:[x:y]:a,b z--><!--/build-->"), [["[x:y]", "z", ""]]);
  }

  #[test]
  fn a_block_may_be_one_comment() {
    assert_eq!(outline("<!-- build:js a.js\nb\n/build -->"), [["js", "a.js", "\nb\n"]]);
    assert_eq!(outline("<!-- build:include a.html /build -->"), [["include", "a.html", ""]]);
    assert_eq!(outline("<!-- build:template <%= a %> /build -->"), [["template", "", " <%= a %> "]]);
  }

  #[test]
  fn the_blocks_of_other_tools_are_passed_over() {
    let foreign = "<!-- build:js a.js --><!-- endbuild --><!-- build:js(app) b.js --><!-- endbuild -->";
    assert!(outline(foreign).is_empty());
    assert_eq!(outline(&format!("<!-- build:remove -->{foreign}<!-- /build -->")), [["remove", "", foreign]]);
  }
}
