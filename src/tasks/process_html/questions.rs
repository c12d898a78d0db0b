//! What a run asks of the processor in JavaScript, which has the hooks, lodash and the `list` stream.

use serde::{Deserialize, Serialize};

use super::{found::Found, settings::ProcessorSettings};
use crate::caller::Question;

/// A block, as a hook gets it.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ProcessHtmlBlock {
  r#type: String,
  attr: Option<String>,
  targets: Option<Vec<String>>,
  inline: bool,
  scoped: bool,
  asset: Option<String>,
  indent: String,
  text: String,
}

impl From<&Found<'_>> for ProcessHtmlBlock {
  fn from(found: &Found) -> Self {
    let header = &found.header;
    Self {
      r#type: found.kind().to_owned(),
      attr: header.attribute().map(String::from),
      targets: header.environments.map(|list| list.split(',').map(String::from).collect()),
      inline: header.is_inline,
      scoped: header.is_scoped,
      asset: (!header.value.is_empty()).then(|| header.value.to_owned()),
      indent: found.indent.to_owned(),
      text: found.text.to_owned(),
    }
  }
}

/// The blocks of a page or an included file are about to run.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct EnterPage {
  /// Set for an included file.
  pub file: Option<String>,
  pub content: String,
  pub linefeed: &'static str,
  /// The URLs for the `list` file.
  pub listed: Vec<String>,
}

impl Question for EnterPage {
  const KIND: &'static str = "enterPage";
  type Answer = ();
}

/// The body of a `template` block.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct RenderBlock {
  pub body: String,
}

impl Question for RenderBlock {
  const KIND: &'static str = "renderBlock";
  type Answer = String;
}

/// A block of a type that a user has registered.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct RunBlockHook {
  /// Set for an included file.
  pub file: Option<String>,
  pub document: String,
  pub linefeed: &'static str,
  pub block: ProcessHtmlBlock,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct BlockHookOutcome {
  /// None if the hook gave no string.
  pub document: Option<String>,
  /// The hook may have changed its processor.
  pub settings: ProcessorSettings,
}

impl Question for RunBlockHook {
  const KIND: &'static str = "runBlockHook";
  type Answer = BlockHookOutcome;
}
