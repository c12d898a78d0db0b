//! `htmlReplace`, and the blocks that the drop-ins of usemin and applymin work on.

use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  caller::Caller,
  html,
  markers::{Header, TextBlock, applymin, reloaded, usemin},
  source::{Range, Result, Span, Units},
  tasks::html_replace::{self, FormatTasks, HtmlReplaceSettings},
};

jobs! {
  "findBlocks" => brief(find);
  "htmlReplace" => asking(replace, FormatTasks);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct BlockSearch {
  /// What messages call the text.
  filename: String,
  dialect: BlockDialect,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "name", rename_all = "camelCase")]
enum BlockDialect {
  /// With the matches of any patterns that the user has given for the markers.
  GulpUsemin {
    openers: Option<Vec<Range>>,
    closers: Option<Vec<Range>>,
  },
  Reloaded {
    rules: reloaded::Rules,
  },
  GruntUsemin,
  Applymin,
}

/// A block, with the parts of `ACTION:KIND(SEARCH) OUTPUT ATTRIBUTES` in its opener. Those that it lacks are empty.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct MarkedBlock {
  action: String,
  kind: String,
  search: String,
  output: String,
  attributes: String,
  range: Range,
  open: Range,
  body: Range,
  close: Range,
}

fn find(search: BlockSearch, input: Input) -> Result<Vec<MarkedBlock>> {
  let source = input.source(&search.filename, html::decode)?;
  blocks_in(&source.text, &search.dialect).map_err(|error| error.locate(&source))
}

fn blocks_in(text: &str, dialect: &BlockDialect) -> Result<Vec<MarkedBlock>> {
  let units = Units::new(text);
  let span = |range: &Range| Span::new(units.offset(range.start), units.offset(range.end));
  let spans = |ranges: &Option<Vec<Range>>| ranges.as_ref().map(|ranges| ranges.iter().map(span).collect::<Vec<_>>());
  Ok(match dialect {
    BlockDialect::GulpUsemin { openers, closers } => {
      let blocks = usemin::gulp_blocks(text, spans(openers).as_deref(), spans(closers).as_deref())?;
      describe(&blocks, &units, |header| ("build", header))
    }
    BlockDialect::Reloaded { rules } => describe(&reloaded::blocks(text, rules)?, &units, |opener| opener),
    BlockDialect::GruntUsemin => describe(&usemin::grunt_blocks(text)?, &units, |header| ("build", header)),
    BlockDialect::Applymin => {
      describe(&applymin::blocks(text)?, &units, |url| ("beginmin", Header { output: Some(url), ..Header::default() }))
    }
  })
}

fn describe<'t, H: Copy>(
  blocks: &[TextBlock<H>],
  units: &Units,
  opener_of: impl Fn(H) -> (&'t str, Header<'t>),
) -> Vec<MarkedBlock> {
  let describe_one = |block: &TextBlock<H>| {
    let (action, Header { kind, search, output, attributes }) = opener_of(block.header);
    let [search, output, attributes] = [search, output, attributes].map(|part| part.unwrap_or_default().to_owned());
    let [range, open, body, close] =
      [block.span(), block.open, block.body(), block.close].map(|span| units.range(span));
    MarkedBlock { action: action.into(), kind: kind.into(), search, output, attributes, range, open, body, close }
  };
  blocks.iter().map(describe_one).collect()
}

async fn replace(settings: HtmlReplaceSettings, input: Input, caller: Caller) -> Result<WithText<Nothing>> {
  let page = input.source(&settings.filename, html::decode)?;
  Ok(WithText { text: html_replace::replace(&page, &settings, &caller).await?, rest: Nothing {} })
}
