//! `processHtml`.

use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  caller::Caller,
  html,
  source::Result,
  tasks::process_html::{self, EnterPage, ProcessHtmlBlock, ProcessorSettings, RenderBlock, RunBlockHook},
};

jobs! {
  "processHtml" => asking(process, EnterPage, RenderBlock, RunBlockHook);
  "processHtmlIfPlain" => brief(process_if_plain);
  "processHtmlBlocks" => brief(blocks);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct ProcessHtmlRequest {
  /// The page's path, which may be empty.
  filename: String,
  settings: ProcessorSettings,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct BlocksRequest {
  filename: String,
  comment_marker: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct PlainOutcome {
  /// If not, there is no text: the page needs the disk or JavaScript.
  is_plain: bool,
}

async fn process(request: ProcessHtmlRequest, input: Input, caller: Caller) -> Result<WithText<Nothing>> {
  let page = input.source(&request.filename, html::decode)?;
  Ok(WithText { text: process_html::process(page, request.settings, caller).await?, rest: Nothing {} })
}

/// Most pages take less time than a trip to the pool would.
fn process_if_plain(request: ProcessHtmlRequest, input: Input) -> Result<WithText<PlainOutcome>> {
  let text = process_html::process_if_plain(input.source(&request.filename, html::decode)?, &request.settings)?;
  Ok(WithText { rest: PlainOutcome { is_plain: text.is_some() }, text: text.unwrap_or_default() })
}

fn blocks(request: BlocksRequest, input: Input) -> Result<Vec<ProcessHtmlBlock>> {
  process_html::describe_blocks(&*input.source(&request.filename, html::decode)?, &request.comment_marker)
}
