//! A page or an included file: its blocks, and what each of them needs.

use std::sync::Arc;

use super::{
  attribute::{escaped, with_attribute},
  draft::Draft,
  found::Found,
  questions::ProcessHtmlBlock,
  settings::ProcessorSettings,
};
use crate::{
  markers::{
    Language,
    processhtml::{self, Instruction, Keyword},
  },
  source::{Diagnostic, Result, Source},
};

const SYSTEM_LINE_END: &str = if cfg!(windows) { "\r\n" } else { "\n" };

pub struct Page {
  /// Its name is its path, as given.
  pub source: Arc<Source>,
  pub linefeed: &'static str,
}

/// What a block needs from the disk or from JavaScript.
pub enum Need<'t> {
  Hook,
  Template,
  Include(&'t str),
  Embed(Language, Option<&'t str>),
}

impl Page {
  pub fn new(source: Arc<Source>, settings: &ProcessorSettings) -> Self {
    let text = source.text.as_str();
    if settings.is_drop_in {
      let is_uniform = SYSTEM_LINE_END == "\n" && !text.contains('\r');
      let uniform = || text.replace("\r\n", "\n").replace(['\r', '\n'], SYSTEM_LINE_END);
      let source = if is_uniform { source } else { Source::of_text(&source.name, uniform()) };
      return Self { source, linefeed: SYSTEM_LINE_END };
    }
    let rest = memchr::memchr2(b'\r', b'\n', text.as_bytes()).map_or("", |at| &text[at..]);
    let linefeed = ["\r\n", "\r"].into_iter().find(|line_end| rest.starts_with(line_end)).unwrap_or("\n");
    Self { source, linefeed }
  }

  pub fn blocks(&self, settings: &ProcessorSettings) -> Result<Vec<Found<'_>>> {
    blocks_of(&self.source, &settings.comment_marker)
  }

  /// Runs the block, unless it has a need.
  pub fn run_alone<'t>(
    &self,
    found: &Found<'t>,
    settings: &ProcessorSettings,
    draft: &mut Draft,
  ) -> Result<Option<Need<'t>>> {
    let Found { header, text, indent, .. } = *found;
    let is_hooked = settings.hooked.contains(found.kind());
    let runs = (is_hooked || settings.is_built_in(found.kind())) && settings.selects(&header);
    let replacement = match header.instruction() {
      _ if !runs && settings.strip => found.body(),
      _ if !runs => text.to_owned(),
      _ if is_hooked => return Ok(Some(Need::Hook)),
      Instruction::Template => return Ok(Some(Need::Template)),
      Instruction::Include(url) => return Ok(Some(Need::Include(url))),
      Instruction::Embed(language, url) => return Ok(Some(Need::Embed(language, url))),
      Instruction::Link(language, url) => [indent, &language.tag(&escaped(url, '"'), "")].concat(),
      Instruction::SetAttribute { name, value } => with_attribute(&found.body(), name, value),
      Instruction::Replace(words) => unquoted(words).to_owned(),
      Instruction::Remove => {
        if draft.replace_next(text, "") && found.fills_lines {
          draft.join_lines();
        }
        return Ok(None);
      }
      Instruction::LacksValue | Instruction::Unknown if settings.is_drop_in => text.to_owned(),
      Instruction::LacksValue | Instruction::Unknown => {
        let problem = Diagnostic::new("unknown-block", "this block has no value");
        return Err(self.placed(found, problem.hint("Write one before the end of the marker.")));
      }
    };
    draft.replace_next(text, &replacement);
    Ok(None)
  }

  pub fn placed(&self, found: &Found, problem: Diagnostic) -> Diagnostic {
    problem.at(found.offset).locate(&self.source)
  }
}

fn blocks_of<'t>(source: &'t Source, comment_marker: &str) -> Result<Vec<Found<'t>>> {
  let blocks =
    processhtml::blocks(&source.text, &Keyword::new(comment_marker)?).map_err(|error| error.locate(source))?;
  Ok(blocks.iter().map(|block| Found::new(&source.text, block)).collect())
}

/// For a processor's `parser.getBlocks`.
pub fn describe_blocks(source: &Source, comment_marker: &str) -> Result<Vec<ProcessHtmlBlock>> {
  Ok(blocks_of(source, comment_marker)?.iter().map(ProcessHtmlBlock::from).collect())
}

fn unquoted(words: &str) -> &str {
  let rest = words.strip_prefix(['"', '\'']).unwrap_or(words);
  rest.strip_suffix(['"', '\'']).unwrap_or(rest)
}
