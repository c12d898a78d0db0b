//! Links modules into one with rolldown. They are found and read beforehand, so it never touches the disk.

use std::{
  borrow::Cow,
  sync::{Arc, OnceLock},
};

use rolldown::{
  Bundler, BundlerOptions, CodeSplittingMode, CommentsOptions, InputItem, ModuleType, OutputFormat, Platform,
  SourceMapType, TsConfig,
  plugin::{
    HookLoadArgs, HookLoadOutput, HookLoadReturn, HookResolveIdArgs, HookResolveIdOutput, HookResolveIdReturn,
    HookUsage, Plugin, PluginContext, SharedLoadPluginContext,
  },
};
use rolldown_common::{Output, ResolvedExternal};
use tokio::runtime::{Builder, Runtime};

use crate::source::{Code, Diagnostic, Result, limits};

const ID_PREFIX: &str = "groundup-module-";

pub struct Module {
  pub code: Code,
  /// Each specifier with the index of its module, or with the URL that the bundle should go on importing.
  pub imports: Vec<(String, std::result::Result<usize, String>)>,
}

/// The first module is the entry.
pub fn bundle(modules: Vec<Module>) -> Result<Code> {
  let modules = Arc::new(Modules(modules));
  let options = BundlerOptions {
    input: Some(vec![InputItem { name: Some("bundle".into()), import: id_of(0) }]),
    format: Some(OutputFormat::Esm),
    platform: Some(Platform::Neutral),
    code_splitting: Some(CodeSplittingMode::Bool(false)),
    sourcemap: modules.0.iter().any(|module| module.code.is_traced()).then_some(SourceMapType::Hidden),
    comments: Some(CommentsOptions { legal: true, annotation: true, jsdoc: false }),
    keep_names: Some(true),
    polyfill_require: Some(false),
    tsconfig: Some(TsConfig::Auto(false)),
    ..BundlerOptions::default()
  };
  let plugin = modules.clone();
  let generate = move || {
    runtime()?.block_on(async {
      let failed = |errors: Vec<_>| errors.first().map(ToString::to_string).unwrap_or_default();
      let mut bundler = Bundler::with_plugins(options, vec![plugin]).map_err(|errors| failed(errors.into_vec()))?;
      bundler.generate().await.map_err(|errors| failed(errors.into_vec()))
    })
  };
  // rolldown uses rayon, so it must not run on one of our workers: see `Memo`.
  let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(generate);
  let output =
    thread.map_err(|error| error.to_string()).and_then(|thread| thread.join().map_err(|_| "it failed".to_owned())?);
  let output = output
    .map_err(|reason: String| Diagnostic::new("not-bundled", format!("cannot bundle these modules: {reason}")))?;
  match output.assets.first() {
    Some(Output::Chunk(chunk)) => {
      Ok(Code::printed(chunk.code.clone(), chunk.map.as_ref(), |id| modules.get(id).map(|module| &module.code)))
    }
    _ => Ok(Code::default()),
  }
}

fn runtime() -> std::result::Result<&'static Runtime, String> {
  static RUNTIME: OnceLock<std::io::Result<Runtime>> = OnceLock::new();
  let runtime = RUNTIME.get_or_init(|| {
    _ = rayon::ThreadPoolBuilder::new().stack_size(limits::STACK_BYTES).build_global();
    Builder::new_multi_thread().thread_stack_size(limits::STACK_BYTES).build()
  });
  runtime.as_ref().map_err(ToString::to_string)
}

/// Ids hold no path, so that the bundle is the same wherever the site is.
fn id_of(index: usize) -> String {
  format!("{ID_PREFIX}{index}.mjs")
}

struct Modules(Vec<Module>);

impl Modules {
  fn get(&self, id: &str) -> Option<&Module> {
    self.0.get(id.rsplit_once(ID_PREFIX)?.1.strip_suffix(".mjs")?.parse::<usize>().ok()?)
  }
}

impl std::fmt::Debug for Modules {
  fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
    formatter.write_str("Modules")
  }
}

impl Plugin for Modules {
  fn name(&self) -> Cow<'static, str> {
    "groundup".into()
  }

  fn register_hook_usage(&self) -> HookUsage {
    HookUsage::ResolveId | HookUsage::Load
  }

  async fn resolve_id(&self, _: &PluginContext, args: &HookResolveIdArgs<'_>) -> HookResolveIdReturn {
    let Some(importer) = args.importer else { return Ok(Some(HookResolveIdOutput::from_id(args.specifier))) };
    let import = self.get(importer).and_then(|module| module.imports.iter().find(|(name, _)| name == args.specifier));
    Ok(import.map(|(_, target)| match target {
      Ok(index) => HookResolveIdOutput::from_id(id_of(*index)),
      Err(url) => HookResolveIdOutput {
        external: Some(ResolvedExternal::Bool(true)),
        normalize_external_id: Some(false),
        ..HookResolveIdOutput::from_id(url.as_str())
      },
    }))
  }

  async fn load(&self, _: SharedLoadPluginContext, args: &HookLoadArgs<'_>) -> HookLoadReturn {
    Ok(self.get(args.id).map(|module| HookLoadOutput {
      // With an export, a UMD library is not taken for CommonJS, and sets its global as it does in a browser.
      code: format!("{}\nexport {{}};", module.code.text).into(),
      module_type: Some(ModuleType::Js),
      ..HookLoadOutput::default()
    }))
  }
}
