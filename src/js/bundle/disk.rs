//! Bundles the entry of an application map. Relative imports and `require()` calls are followed, and no others.

use std::{
  borrow::Cow,
  collections::BTreeMap,
  path::{Path, PathBuf},
  sync::{Arc, Mutex},
};

use encoding_rs::WINDOWS_1252;
use oxc::{
  allocator::Allocator,
  ast::ast::{ArrayExpression, Expression, Statement},
  ast_visit::Visit,
  parser::Parser,
  span::{GetSpan, SourceType},
};
use rolldown::{
  BundlerOptions, InputItem, ModuleType, OutputFormat, TreeshakeOptions,
  plugin::{
    HookLoadArgs, HookLoadOutput, HookLoadReturn, HookResolveIdArgs, HookResolveIdOutput, HookResolveIdReturn,
    HookUsage, Plugin, PluginContext, SharedLoadPluginContext,
  },
};
use rolldown_common::{
  AttachDebugInfo, EsModuleFlag, ExperimentalOptions, OutputExports, RawMinifyOptions, ResolvedExternal, StrictMode,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Failure, Format, common_options, externals, generate};
use crate::{
  js::{
    Goal, nesting,
    parse::{analyse, parse},
  },
  source::{Charset, Diagnostic, Result, Source, Units, lock, paths},
};

const ENDINGS: [&str; 6] = ["", ".js", ".mjs", ".cjs", ".json", "/index.js"];

#[derive(Clone, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Linking {
  pub format: Format,
  pub external: Vec<String>,
  pub globals: FxHashMap<String, String>,
  /// The global that holds the exports of `iife` and `umd`.
  pub global_name: Option<String>,
  /// Only change the format: follow no import, and drop no code.
  pub converts: bool,
  /// As GroundUp's rollup does: a script without imports is strict too, and an external needs no `__esModule` mark.
  pub follows_rollup: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct ModuleSummary {
  pub path: PathBuf,
  original_length: usize,
  rendered_length: usize,
  rendered_exports: Vec<String>,
  removed_exports: Vec<String>,
}

pub struct Linked {
  pub code: String,
  /// Dependencies first.
  pub modules: Vec<ModuleSummary>,
}

/// `text` stands in for the content of `entry`.
pub fn link(entry: &Path, text: Option<String>, linking: &Linking) -> Result<Linked> {
  let id = paths::absolute(entry).to_string_lossy().into_owned();
  let loader = Arc::new(Loader {
    linking: linking.clone(),
    entry: (id.clone(), text),
    loaded: Mutex::default(),
    problems: Mutex::default(),
  });
  // A module is strict, whatever the format that it ends up in.
  let is_module = loader.read(&id).is_ok_and(|source| {
    Parser::new(&Allocator::default(), &source.text, SourceType::mjs()).parse().module_record.has_module_syntax
  });
  let is_strict = is_module || linking.converts || linking.follows_rollup;
  let globals: FxHashMap<_, _> =
    linking.globals.iter().map(|(specifier, name)| (externals::stand_in(specifier), name.clone())).collect();
  let format = match linking.format {
    Format::Cjs => OutputFormat::Cjs,
    Format::Es => OutputFormat::Esm,
    Format::Iife => OutputFormat::Iife,
    Format::Umd | Format::Amd => OutputFormat::Umd,
  };
  let options = BundlerOptions {
    input: Some(vec![InputItem { name: Some("bundle".into()), import: id }]),
    format: Some(format),
    name: Some(linking.global_name.clone().unwrap_or_else(|| "bundle".to_owned())),
    globals: Some(globals.into()),
    es_module: Some(if linking.format == Format::Iife { EsModuleFlag::IfDefaultProp } else { EsModuleFlag::Always }),
    // Babel puts even a lone default export on `exports`.
    exports: linking.converts.then_some(OutputExports::Named),
    minify: Some(RawMinifyOptions::Bool(false)),
    strict: Some(if is_strict { StrictMode::Always } else { StrictMode::Auto }),
    treeshake: TreeshakeOptions::Boolean(!linking.converts),
    // Its comments would hold the paths of this machine.
    experimental: Some(ExperimentalOptions {
      attach_debug_info: Some(AttachDebugInfo::None),
      ..ExperimentalOptions::default()
    }),
    ..common_options()
  };
  let outcome = generate(options, loader.clone());
  if let Some(problem) = lock(&loader.problems).iter().min() {
    return Err(problem.clone());
  }
  let loaded = lock(&loader.loaded);
  let chunk = outcome.map_err(|Failure { message, place }| {
    match place.and_then(|(id, offset)| Some((loaded.get(&id)?, offset))) {
      Some((source, offset)) => located(message, source, offset),
      None => Diagnostic::new("syntax", message).in_file(&paths::display(entry)),
    }
  })?;
  let rendered = || chunk.modules.keys.iter().map(|id| id.as_str()).zip(&chunk.modules.values);
  let dropped = loaded.keys().map(String::as_str).filter(|id| rendered().all(|(kept, _)| kept != *id));
  let summary = |(id, module): (&str, Option<&Arc<rolldown_common::RenderedModule>>)| {
    let text = &loaded.get(id)?.text;
    let rendered_exports: Vec<_> =
      module.iter().flat_map(|module| &module.rendered_exports).map(ToString::to_string).collect();
    Some(ModuleSummary {
      path: id.into(),
      original_length: text.encode_utf16().count(),
      rendered_length: module.map_or(0, |module| module.rendered_length()),
      removed_exports: exports_of(text).into_iter().filter(|name| !rendered_exports.contains(name)).collect(),
      rendered_exports,
    })
  };
  let modules =
    dropped.map(|id| (id, None)).chain(rendered().map(|(id, module)| (id, Some(module)))).filter_map(summary).collect();
  let mut code = externals::without_stand_ins(&chunk.code);
  if linking.follows_rollup && linking.format != Format::Es {
    code = externals::with_unmarked_defaults(code, linking.format);
  }
  let amd = if linking.format == Format::Amd { as_amd(&code) } else { None };
  Ok(Linked { code: amd.unwrap_or(code), modules })
}

/// Of an error with two places, such as a name that is declared twice, rolldown tells only the first, which is not at
/// fault. Our own parse tells the last.
fn located(message: String, source: &Source, units: usize) -> Diagnostic {
  let own = [Goal::Module, Goal::Classic].into_iter().find_map(|goal| {
    let allocator = Allocator::default();
    let problem = parse(&allocator, &source.text, goal).and_then(|program| analyse(&program).map(drop)).err()?;
    problem.offset().filter(|_| problem.message.starts_with(message.trim_end_matches('.')))
  });
  Diagnostic::new("syntax", message).at(own.unwrap_or_else(|| Units::new(&source.text).offset(units))).locate(source)
}

fn exports_of(text: &str) -> Vec<String> {
  let allocator = Allocator::default();
  let parsed = Parser::new(&allocator, text, SourceType::mjs()).parse();
  let mut names: Vec<_> = parsed.module_record.exported_bindings.keys().map(ToString::to_string).collect();
  names.extend(
    parsed
      .module_record
      .local_export_entries
      .iter()
      .any(|entry| entry.export_name.is_default())
      .then(|| "default".to_owned()),
  );
  names.sort();
  names.dedup();
  names
}

/// rolldown has no AMD output, but its UMD holds both the list of dependencies and the factory.
fn as_amd(umd: &str) -> Option<String> {
  struct FirstArray(Option<oxc::span::Span>);
  impl<'a> Visit<'a> for FirstArray {
    fn visit_array_expression(&mut self, array: &ArrayExpression<'a>) {
      self.0.get_or_insert(array.span);
    }
  }
  let allocator = Allocator::default();
  let program = parse(&allocator, umd, Goal::Classic).ok()?;
  let Statement::ExpressionStatement(statement) = program.body.first()? else { return None };
  let Expression::CallExpression(call) = &statement.expression else { return None };
  let mut dependencies = FirstArray(None);
  dependencies.visit_expression(&call.callee);
  let (before, factory) = (&umd[..statement.span.start as usize], call.arguments.last()?.span().source_text(umd));
  Some(format!("{before}define({}, {factory});\n", dependencies.0.map_or("[]", |span| span.source_text(umd))))
}

struct Loader {
  linking: Linking,
  entry: (String, Option<String>),
  loaded: Mutex<BTreeMap<String, Arc<Source>>>,
  problems: Mutex<Vec<Diagnostic>>,
}

impl Loader {
  fn read(&self, id: &str) -> Result<Arc<Source>> {
    let source = match &self.entry {
      (entry, Some(text)) if entry == id => Source::of_text("", text.clone()),
      _ => Source::read(Path::new(id), |bytes| Charset::decode(bytes, None, WINDOWS_1252))?,
    };
    nesting::check(&source.text).map_err(|error| error.locate(&source))?;
    lock(&self.loaded).insert(id.to_owned(), source.clone());
    Ok(source)
  }

  fn missing(&self, importer: &str, specifier: &str, tried: &Path) -> Diagnostic {
    let error = Diagnostic::new("missing-file", format!("cannot find {specifier} (tried {})", paths::display(tried)));
    match lock(&self.loaded).get(importer) {
      Some(source) => error.at(source.text.find(specifier).unwrap_or(0)).locate(source),
      None => error,
    }
  }
}

impl std::fmt::Debug for Loader {
  fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
    formatter.write_str("Loader")
  }
}

impl Plugin for Loader {
  fn name(&self) -> Cow<'static, str> {
    "groundup".into()
  }

  fn register_hook_usage(&self) -> HookUsage {
    HookUsage::ResolveId | HookUsage::Load
  }

  async fn resolve_id(&self, _: &PluginContext, args: &HookResolveIdArgs<'_>) -> HookResolveIdReturn {
    let (Some(importer), specifier) = (args.importer, args.specifier) else {
      return Ok(Some(HookResolveIdOutput::from_id(args.specifier)));
    };
    let is_relative = matches!(specifier.split('/').next(), Some("." | ".."));
    if is_relative && !self.linking.converts && !self.linking.external.iter().any(|name| name == specifier) {
      let path = paths::absolute(&Path::new(importer).with_file_name(specifier));
      let found =
        ENDINGS.iter().map(|ending| format!("{}{ending}", path.display())).find(|path| Path::new(path).is_file());
      if let Some(found) = found {
        return Ok(Some(HookResolveIdOutput::from_id(found)));
      }
      // A `require()` may be for an optional file, or one that is there only when the bundle runs.
      if !matches!(args.kind, rolldown_common::ImportKind::Require) {
        let problem = self.missing(importer, specifier, &path);
        lock(&self.problems).push(problem);
      }
    }
    Ok(Some(HookResolveIdOutput {
      external: Some(ResolvedExternal::Bool(true)),
      normalize_external_id: Some(false),
      ..HookResolveIdOutput::from_id(externals::stand_in(specifier))
    }))
  }

  async fn load(&self, _: SharedLoadPluginContext, args: &HookLoadArgs<'_>) -> HookLoadReturn {
    let text =
      self.read(args.id).map(|source| source.text.clone()).map_err(|problem| lock(&self.problems).push(problem));
    let module_type = if paths::extension(args.id) == "json" { ModuleType::Json } else { ModuleType::Js };
    Ok(Some(HookLoadOutput {
      code: text.unwrap_or_default().into(),
      module_type: Some(module_type),
      ..HookLoadOutput::default()
    }))
  }
}
