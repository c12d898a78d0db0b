//! `minifyHtml`, `minifyCss` and `minifyJs`.

use encoding_rs::UTF_8;
use serde::{Deserialize, Serialize};

use super::Input;
use crate::{
  css,
  graph::{Graph, Settings},
  html,
  js::{self, Goal},
  page::Page,
  source::{Base, Charset, Code, Diagnostic, Resolver, Result, Source, paths},
};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  filename: String,
  module: bool,
  shortens_colours: bool,

  #[serde(flatten)]
  settings: Settings,
}

#[derive(Serialize)]
pub struct Minified {
  pub code: String,
  map: Option<String>,
  warnings: Vec<Diagnostic>,
}

fn finish(code: Code, problem: Option<Diagnostic>, source: &Source, options: &Options) -> Minified {
  let name = if source.name.is_empty() { "input" } else { &source.name };
  let map = options.settings.source_maps.then(|| code.source_map(paths::file_name(name), |_| name.to_owned()));
  Minified { code: code.text, map, warnings: problem.map(|problem| problem.locate(source)).into_iter().collect() }
}

pub fn css(input: Input, options: &Options) -> Result<Minified> {
  let (settings, source) = (&options.settings, input.source(&options.filename, |bytes| css::decode(bytes, UTF_8))?);
  let compiled = css::compile(Code::of(&source, settings.source_maps), settings.css_options(settings.minify.css)?);
  let (mut code, problem) = compiled.map_err(|error| error.locate(&source))?;
  if options.shortens_colours && problem.is_none() {
    code = code.edited(css::shorten_colour_names(&code.text));
  }
  Ok(finish(code, problem, &source, options))
}

pub fn js(input: Input, options: &Options) -> Result<Minified> {
  let (settings, source) =
    (&options.settings, input.source(&options.filename, |bytes| Charset::decode(bytes, None, UTF_8))?);
  let goal = if options.module { Goal::Module } else { Goal::Classic };
  let input = Code::of(&source, settings.source_maps);
  let compiled = js::compile_without_facts(&input, settings.js_options(goal, settings.minify.js)?)
    .map_err(|error| error.locate(&source))?;
  Ok(finish(compiled.code.unwrap_or(input), compiled.facts.err(), &source, options))
}

/// A build of one page that has no files round it, and whose markers are just comments that are code.
pub fn html(input: Input, options: &Options) -> Result<Minified> {
  let resolver = Resolver::without_files();
  let graph = Graph::without_outputs(&options.settings, &resolver);
  let page = Page::scan_without_markers(input.source(&options.filename, html::decode)?, Base::default(), &graph)?;
  Ok(Minified { code: page.render(&graph)?.text, map: None, warnings: graph.take_warnings() })
}
