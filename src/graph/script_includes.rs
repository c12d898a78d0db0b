//! `__inline("path")`, and a `document.write` of a marked script tag.

use std::sync::Arc;

use encoding_rs::UTF_8;

use super::Graph;
use crate::{
  asset::media_type,
  html::Document,
  inline::is_marked_url,
  js::{self, Call},
  source::{Base, Charset, Expansion, File, Result, Source, Span, Stitch, paths},
};

/// Whether a text is worth parsing for these markers.
pub fn may_include(text: &str) -> bool {
  memchr::memmem::find(text.as_bytes(), b"_inline").is_some()
}

impl Graph<'_> {
  pub(super) fn with_includes(&self, file: &File, source: Arc<Source>, expansion: &Expansion) -> Result<Arc<Source>> {
    if !may_include(&source.text) {
      return Ok(source);
    }
    expansion.enter(source.name.clone(), || {
      let mut stitch = Stitch::of(&source);
      for (call, code) in
        self.script_includes(&source.text, &file.base(), expansion).map_err(|error| error.locate(&source))?
      {
        stitch.include(call, code);
      }
      Ok(stitch.finish())
    })
  }

  /// The calls in `text`, and the code that takes the place of each.
  pub fn script_includes(&self, text: &str, base: &Base, expansion: &Expansion) -> Result<Vec<(Span, Arc<Source>)>> {
    let markers = js::markers(text)?.unwrap_or_default();
    let written =
      markers.writes.iter().filter(|call| call.is_statement).filter_map(|call| Some((call, marked_script(call)?)));
    let calls = markers.inlines.iter().map(|call| (call, call.argument.clone())).chain(written);
    let mut includes = Vec::new();
    for (call, url) in calls {
      let Some(link) = self.resolver.resolve(base, &url) else { continue };
      let code = link.require().and_then(|file| self.included_code(file, call.is_statement, expansion));
      let code = code.and_then(|code| expansion.grow(code.text.len()).map(|()| code));
      includes.push((call.span, code.map_err(|error| error.at(call.span.start()))?));
    }
    Ok(includes)
  }

  /// A script that is a statement stays code. Any other text is a string, and any other file a `data:` URL.
  fn included_code(&self, file: &Arc<File>, is_statement: bool, expansion: &Expansion) -> Result<Arc<Source>> {
    let is_media = |found: &str| ["image/", "font/", "audio/", "video/"].iter().any(|kind| found.starts_with(kind));
    if media_type::by_name(&file.path).is_some_and(is_media) {
      return Ok(Source::of_text(file.name(), js::quoted(&self.data_url(file)?)));
    }
    let source = self.read(file, |bytes| Charset::decode(bytes, None, UTF_8))?;
    if !is_statement || paths::extension(&file.path) != "js" {
      return Ok(Source::of_text(file.name(), js::quoted(&source.text)));
    }
    let source = self.with_includes(file, source, expansion)?;
    let mut closed = Stitch::of(&source);
    closed.replace(Span::at(0), ";");
    closed.replace(Span::at(source.text.len()), "\n;");
    Ok(closed.finish())
  }
}

fn marked_script(call: &Call) -> Option<String> {
  let document = Document::of_text(call.argument.trim());
  let tag = document.tags().next().filter(|tag| tag.is("script") && tag.outer_span().len() == document.text().len())?;
  tag.value("src").filter(|url| is_marked_url(url)).map(String::from)
}
