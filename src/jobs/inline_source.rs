//! `inlineSource`: a whole page in one job, and each step by itself for the calls that have hooks.

use std::{path::PathBuf, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  caller::Caller,
  source::{Diagnostic, Range, Result, Source, Units},
  tasks::inline_source::{self, Attributes, Content, Found, Frame, MarkedSource, Options, SupplySources},
};

jobs! {
  "inlineSource" => asking(inline, SupplySources);
  "findSources" => plain(find);
  "readSource" => plain(read);
  "embedSource" => plain(embed);
  "wrapSource" => brief(wrap);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Page {
  /// A file to read in place of the input.
  path: Option<PathBuf>,
  settings: Options,
}

impl Page {
  fn load(&self, input: Input) -> Result<Arc<Source>> {
    self.path.as_deref().map_or_else(|| input.text(), inline_source::read_page)
  }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Inlined {
  swallowed: Vec<Diagnostic>,
}

async fn inline(page: Page, input: Input, caller: Caller) -> Result<WithText<Inlined>> {
  let (text, swallowed) = inline_source::inline(&page.load(input)?, &page.settings, &caller).await?;
  Ok(WithText { text, rest: Inlined { swallowed } })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct FoundSource {
  source: MarkedSource,
  url: Option<String>,
  is_remote: bool,
  extension: String,
  props: Attributes,
  start_tag: Range,
  /// The start tag, with the end tag if only whitespace comes between.
  matched: Range,
  /// The same, or the whole element if it has a body.
  whole: Range,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Sources {
  sources: Vec<FoundSource>,
}

/// The text is the page.
fn find(page: Page, input: Input) -> Result<WithText<Sources>> {
  let loaded = page.load(input)?;
  let units = Units::new(&loaded.text);
  let describe = |Found { source, place, url, is_remote, extension, props }| {
    let [start_tag, matched, whole] = [place.start_tag, place.matched, place.whole].map(|span| units.range(span));
    FoundSource { source, url, is_remote, extension, props, start_tag, matched, whole }
  };
  let sources = inline_source::find(&loaded, &page.settings)?.into_iter().map(describe).collect();
  Ok(WithText { text: loaded.text.clone(), rest: Sources { sources } })
}

/// The text is the content, in base64 for a raster image.
fn read(source: MarkedSource, _: Input) -> Result<WithText<Nothing>> {
  let text = match inline_source::read(&source)? {
    Content::Text(text) => text,
    Content::Bytes(bytes) => base64_simd::STANDARD.encode_to_string(bytes),
  };
  Ok(WithText { text, rest: Nothing {} })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Embedding {
  source: MarkedSource,
  settings: Options,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Embedded {
  source: MarkedSource,
  /// Set where the content goes into an attribute, and is not to be wrapped.
  frame: Option<Frame>,
}

/// From the content of the file, which is the input, to that of the tag.
fn embed(Embedding { mut source, settings }: Embedding, input: Input) -> Result<WithText<Embedded>> {
  let embedded = inline_source::embed(&mut source, Content::Bytes(input.bytes()), &settings)?;
  let (text, frame) = embedded.map(|embedded| (embedded.content, embedded.frame)).unwrap_or_default();
  Ok(WithText { text, rest: Embedded { source, frame } })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct Wrapping {
  source: MarkedSource,
  marker: String,
  /// The source has an error, and no content.
  has_failed: bool,
}

/// The text is the input, indented. Content that is to stay as it is need not cross.
fn wrap(Wrapping { source, marker, has_failed }: Wrapping, input: Input) -> Result<WithText<Frame>> {
  let rest = if has_failed { Frame::of_failure(&source, &marker) } else { Frame::of_body(&source, &marker) };
  Ok(WithText { text: inline_source::indented(&input.text()?.text, &source.padding), rest })
}
