//! Renames a script's locals and prints it without spaces. On request, oxc's compressor runs first.

use std::sync::LazyLock;

use oxc::{
  allocator::Allocator,
  ast::ast::Program,
  codegen::{Codegen, CodegenOptions},
  mangler::{MangleOptions, Mangler, ManglerReturn},
  minifier::{CompressOptions, CompressOptionsKeepNames, Compressor},
  semantic::{Scoping, Semantic, Stats},
};

use super::{
  Engines, Options, guards,
  hazards::Hazards,
  names::visible_names,
  spelling::{Spelling, spell},
};
use crate::source::{Code, Level};

/// On a large script, the passes after the second take long and save next to nothing.
const FURTHER_PASSES: u8 = 1;
const LARGE: usize = 1 << 15;

/// With no targets given, compressing brings in no syntax newer than this.
static BASELINE: LazyLock<Engines> = LazyLock::new(Engines::es2015);

/// What is taken from the analysis of a tree, which has to end before the tree can change.
pub enum Plan {
  Print(ManglerReturn),
  Compress(Scoping, Stats, MangleOptions),
}

impl Plan {
  pub fn new(program: &Program, mut semantic: Semantic, hazards: &Hazards, options: Options) -> Self {
    let mut reserved = hazards.reserved_names.clone();
    if options.level != Level::Max {
      reserved.extend(visible_names(&semantic));
    }
    let settings = MangleOptions { reserved, ..MangleOptions::default() };
    if (options.compresses || options.level == Level::Max) && !hazards.forbids_compressing {
      let stats = semantic.stats();
      return Self::Compress(semantic.into_scoping(), stats, settings);
    }
    let class_private_mappings = Mangler::new().with_options(settings).build_with_semantic(&mut semantic, program);
    Self::Print(ManglerReturn { scoping: semantic.into_scoping(), class_private_mappings })
  }

  pub fn apply<'a>(
    self,
    allocator: &'a Allocator,
    program: &mut Program<'a>,
    hazards: &Hazards,
    input: &Code,
    options: Options,
  ) -> Code {
    let (renamed, spelling) = match self {
      Self::Print(renamed) => (renamed, Spelling::AsWritten),
      Self::Compress(mut scoping, stats, settings) => {
        let homes = guards::hide(allocator, program, &mut scoping, &hazards.reserved_names);
        Compressor::new(allocator).build_with_scoping(program, scoping, compression(input, options));
        guards::reveal(allocator, program, &homes);
        (Mangler::new().with_options(settings).with_stats(stats).build(program), Spelling::Shortest)
      }
    };
    let codegen = Codegen::new()
      .with_scoping(Some(renamed.scoping))
      .with_private_member_mappings((!hazards.has_direct_eval).then_some(renamed.class_private_mappings));
    spell(allocator, program, (codegen, CodegenOptions::minify()), spelling, input)
  }
}

fn compression(input: &Code, options: Options) -> CompressOptions {
  let keeps_names = options.level != Level::Max;
  CompressOptions {
    target: options.engines.unwrap_or(&BASELINE).targets().clone(),
    keep_names: CompressOptionsKeepNames { function: keeps_names, class: keeps_names },
    drop_debugger: !keeps_names,
    max_iterations: (keeps_names && input.text.len() > LARGE).then_some(FURTHER_PASSES),
    ..CompressOptions::smallest()
  }
}
