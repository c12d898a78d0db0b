//! `minifyHtml`, `minifyCss` and `minifyJs`.

use encoding_rs::UTF_8;
use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  css,
  graph::Settings,
  html::{self, Document},
  inline::minify_svg,
  js::{self, Goal},
  site::minify_page,
  source::{Charset, Code, Diagnostic, Result, Source, paths},
};

jobs! {
  "minifyHtml" => plain(html);
  "minifyCss" => plain(css);
  "minifyJs" => plain(js);
  "minifySvg" => plain(|_: Nothing, input: Input| Ok(minify_svg(&Document::scan(input.text()?))));
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  filename: String,
  module: bool,
  shortens_colours: bool,

  #[serde(flatten)]
  settings: Settings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Minified {
  map: Option<String>,
  warnings: Vec<Diagnostic>,
}

fn finish(code: Code, problem: Option<Diagnostic>, source: &Source, options: &Options) -> WithText<Minified> {
  let name = if source.name.is_empty() { "input" } else { &source.name };
  let map = options.settings.source_maps.then(|| code.source_map(paths::file_name(name), |_| name.to_owned()));
  let warnings = problem.map(|problem| problem.locate(source)).into_iter().collect();
  WithText { text: code.text, rest: Minified { map, warnings } }
}

fn css(options: Options, input: Input) -> Result<WithText<Minified>> {
  let (settings, source) = (&options.settings, input.source(&options.filename, |bytes| css::decode(bytes, UTF_8))?);
  let compiled = css::compile(Code::of(&source, settings.source_maps), settings.css_options(settings.minify.css)?);
  let (mut code, problem) = compiled.map_err(|error| error.locate(&source))?;
  if options.shortens_colours && problem.is_none() {
    code = code.edited(css::shorten_colour_names(&code.text));
  }
  Ok(finish(code, problem, &source, &options))
}

fn js(options: Options, input: Input) -> Result<WithText<Minified>> {
  let (settings, source) =
    (&options.settings, input.source(&options.filename, |bytes| Charset::decode(bytes, None, UTF_8))?);
  let goal = if options.module { Goal::Module } else { Goal::Classic };
  let input = Code::of(&source, settings.source_maps);
  let compiled = js::compile_without_facts(&input, settings.js_options(goal, settings.minify.js)?)
    .map_err(|error| error.locate(&source))?;
  Ok(finish(compiled.code.unwrap_or(input), compiled.facts.err().or(compiled.warning), &source, &options))
}

fn html(options: Options, input: Input) -> Result<WithText<Minified>> {
  let (text, warnings) = minify_page(input.source(&options.filename, html::decode)?, &options.settings)?;
  Ok(WithText { text, rest: Minified { map: None, warnings } })
}
