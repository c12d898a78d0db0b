//! Each source is bundled by itself. The bundles are joined, and then lowered and minified together.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{
  js::{self, Engines, Format, Goal, Linked, Linking, ModuleSummary},
  source::{Code, Level, Result, paths},
};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct ScriptOptions {
  pub sources: Vec<PathBuf>,
  /// To ES2015.
  lowers: bool,
  minifies: bool,
  #[serde(flatten)]
  linking: Linking,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Script {
  pub code: String,
  /// Those of each source.
  pub modules: Vec<Vec<ModuleSummary>>,
}

/// With `text`, that is the one source.
pub fn script(options: &ScriptOptions, text: Option<String>) -> Result<Script> {
  let link = |path: &Path, text| js::link(path, text, &options.linking);
  let mut linked = match text {
    Some(text) => vec![link(Path::new("input.js"), Some(text))?],
    None => options.sources.iter().map(|path| link(path, None)).collect::<Result<Vec<_>>>()?,
  };
  let goal = if options.linking.format == Format::Es { Goal::Module } else { Goal::Classic };
  let mut code = linked.iter().map(|one| one.code.as_str()).collect::<Vec<_>>().join(";\n");
  if linked.len() > 1 && js::inspect(&code, goal)?.facts.is_err() {
    // They declare the same names, which only one bundle of them all can tell apart.
    let folder = paths::absolute(Path::new("."));
    let export = |path: &PathBuf| {
      format!("export * from {};", js::quoted(&format!("./{}", paths::from_root(&folder, &paths::absolute(path)))))
    };
    let Linked { code: whole, .. } =
      link(Path::new("entries.mjs"), Some(options.sources.iter().map(export).collect()))?;
    code = whole;
  }
  let modules = linked.drain(..).map(|one| one.modules).collect();
  let level = if options.minifies { Level::Safe } else { Level::Off };
  let engines = options.lowers.then(Engines::es2015);
  let compiled = js::compile_without_facts(
    &Code::new(&code),
    js::Options {
      goal,
      level,
      compresses: true,
      engines: engines.as_ref(),
      drops_logging: false,
      keeps_parameters: false,
    },
  )?;
  let first = options.sources.first().map(|path| paths::display(path)).unwrap_or_default();
  compiled.facts.map_err(|problem| problem.into_error().in_file(&first))?;
  Ok(Script { code: compiled.code.map_or(code, |compiled| compiled.text), modules })
}
