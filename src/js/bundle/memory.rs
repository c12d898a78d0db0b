//! Bundles a page's modules. They are found and read beforehand, so rolldown never touches the disk.

use std::{borrow::Cow, sync::Arc};

use rolldown::{
  BundlerOptions, InputItem, ModuleType, OutputFormat, SourceMapType,
  plugin::{
    HookLoadArgs, HookLoadOutput, HookLoadReturn, HookResolveIdArgs, HookResolveIdOutput, HookResolveIdReturn,
    HookUsage, Plugin, PluginContext, SharedLoadPluginContext,
  },
};
use rolldown_common::ResolvedExternal;

use super::{common_options, generate};
use crate::source::{Code, Diagnostic, Result};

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
    sourcemap: modules.0.iter().any(|module| module.code.is_traced()).then_some(SourceMapType::Hidden),
    keep_names: Some(true),
    ..common_options()
  };
  let chunk = generate(options, modules.clone())
    .map_err(|failure| Diagnostic::new("not-bundled", format!("cannot bundle these modules: {}", failure.message)))?;
  Ok(Code::printed(chunk.code.clone(), chunk.map.as_ref(), |id| modules.get(id).map(|module| &module.code)))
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
