//! Finds the blocks of every dialect. Each dialect's file knows its own words, and this one pairs them.

use super::{
  Action, Block, Choices, Language, applymin, brackets,
  comment::{Comment, comments},
  data_build, glob, h5bp, html_replace, near_miss, processhtml, reloaded, usemin,
};
use crate::{
  html::{Document, Kind},
  source::{Diagnostic, Result, Span},
};

/// A block whose meaning is still to be read.
pub struct Draft<'d> {
  pub document: &'d Document,
  pub choices: &'d Choices,
  pub open: Comment<'d>,
  pub close: Comment<'d>,
  warn: &'d dyn Fn(Diagnostic),
}

pub struct Dialect {
  pub opens: fn(&str) -> bool,
  pub closes: fn(&str) -> bool,
  /// A closing marker, for hints.
  pub closer: &'static str,
  pub action: fn(&Draft) -> Action,
}

/// Four dialects share the opener `build:`, and are told apart by what follows it.
const BUILD: Dialect = Dialect {
  opens: |words| {
    after_build(words)
      .is_some_and(|rest| rest.starts_with(|letter: char| letter.is_alphabetic() || "[_".contains(letter)))
  },
  closes: |words| words.eq_ignore_ascii_case("endbuild") || words == processhtml::CLOSER,
  closer: "endbuild",
  action: |draft| {
    html_replace::action(draft).or_else(|| processhtml::action(draft)).unwrap_or_else(|| usemin::action(draft))
  },
};

const DIALECTS: [&Dialect; 6] =
  [&BUILD, &applymin::DIALECT, &h5bp::CONCAT, &h5bp::OLD_CONCAT, &h5bp::LESS_SCRIPT, &brackets::DIALECT];

pub fn after_build(words: &str) -> Option<&str> {
  words.split_at_checked(6).filter(|(start, _)| start.eq_ignore_ascii_case("build:")).map(|(_, rest)| rest)
}

pub fn unclosed(open: Span, before: &str, closer: &str) -> Diagnostic {
  Diagnostic::new("unclosed-block", format!("this block is not closed before {before}"))
    .hint(format!("End it with <!-- {closer} -->."))
    .at(open.start())
}

/// The blocks of a page, in order. Offsets in the diagnostics are the page's.
pub fn blocks(document: &Document, choices: &Choices, warn: &dyn Fn(Diagnostic)) -> Result<Vec<Block>> {
  let all: Vec<_> = comments(document).flat_map(processhtml::split).collect();
  let opener = |comment: &Comment| DIALECTS.into_iter().find(|dialect| (dialect.opens)(comment.words));
  let mut blocks = Vec::new();
  let mut rest = &all[..];
  while let Some(&open) = rest.split_off_first() {
    let Some(dialect) = opener(&open) else {
      if DIALECTS.iter().any(|dialect| (dialect.closes)(open.words)) {
        warn(Diagnostic::new("stray-marker", "this marker closes no block").at(open.span.start()));
      }
      near_miss::warning(open.words).into_iter().for_each(|warning| warn(warning.at(open.span.start())));
      continue;
    };
    let reach = &rest[..rest.iter().position(|comment| opener(comment).is_some()).unwrap_or(rest.len())];
    let loosely =
      || reach.iter().position(|close| dialect.closer == BUILD.closer && reloaded::closes(document, open, *close));
    let Some(index) = reach.iter().position(|comment| (dialect.closes)(comment.words)).or_else(loosely) else {
      let before = match rest.get(reach.len()) {
        Some(next) => format!("the next one opens at {}", document.source.place(next.span.start())),
        None => format!("the page ends at {}", document.source.place(document.text().len())),
      };
      return Err(unclosed(open.span, &before, dialect.closer));
    };
    let close = rest[index];
    near_miss::warning(close.words).into_iter().for_each(|warning| warn(warning.at(close.span.start())));
    let action = (dialect.action)(&Draft { document, choices, open, close, warn });
    blocks.push(Block { open: open.span, close: close.span, action });
    rest = &rest[index + 1..];
  }
  Ok(with_marked_tags(document, blocks))
}

/// A glob is expanded wherever it is. Any other marked tag belongs to the block that it is in, if there is one.
fn with_marked_tags(document: &Document, mut blocks: Vec<Block>) -> Vec<Block> {
  let holder = |span: Span| {
    blocks[..blocks.partition_point(|block| block.open.start() <= span.start())]
      .last()
      .filter(|block| block.span().contains(span))
  };
  let marked = document.tags().filter(|tag| !tag.attributes().is_empty()).filter_map(|tag| {
    glob::pattern_block(tag, || holder(tag.span()).is_some_and(|block| matches!(block.action, Action::Join(_))))
      .or_else(|| data_build::block(tag).or_else(|| glob::group_block(tag)).filter(|_| holder(tag.span()).is_none()))
  });
  let marked: Vec<_> = marked.collect();
  blocks.extend(marked);
  blocks.sort_by_key(|block| block.open.start());
  blocks
}

impl Draft<'_> {
  pub fn body(&self) -> Span {
    Span::new(self.open.span.end(), self.close.span.start())
  }

  /// Whether the body has a tag that names a file of `language`.
  pub fn has_sources(&self, language: Language) -> bool {
    let (document, body) = (self.document, self.body());
    let tags = (document.index_at(body.start())..document.index_at(body.end()))
      .filter(|&index| document.tokens[index].kind == Kind::StartTag);
    let (name, attribute) = if language == Language::Js { ("script", "src") } else { ("link", "href") };
    tags.map(|index| document.tag(index)).any(|tag| tag.is(name) && tag.attribute(attribute).is_some())
  }

  pub fn warn(&self, code: &'static str, message: String, hint: &str) {
    (self.warn)(Diagnostic::new(code, message).hint(hint).at(self.open.span.start()));
  }

  /// Leaves the block as it is, and says why.
  pub fn keep(&self, code: &'static str, reason: &str, hint: &str) -> Action {
    self.warn(code, format!("{reason}, so the block's body is kept"), hint);
    Action::Keep
  }
}
