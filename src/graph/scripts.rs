use std::{
  ops::Range,
  sync::{Arc, OnceLock, atomic::Ordering},
};

use encoding_rs::{Encoding, UTF_8};

use super::{Graph, Naming, Published, cache::Entry, is_minified};
use crate::{
  js::{self, Facts, Goal, Joined},
  source::{Charset, Code, Detached, Diagnostic, Escape, Expansion, File, Level, Result, Source, paths},
};

pub(super) const MAP_COMMENT: [&str; 2] = ["//", ""];

pub struct Script {
  pub file: Arc<File>,
  pub source: Arc<Source>,
  goal: Goal,
  may_import: bool,
  is_injector: bool,
  is_loader: OnceLock<bool>,
  /// None when it stays as written.
  compiled: OnceLock<Result<Option<Code>>>,
  facts: OnceLock<Result<Option<Facts>>>,
}

/// Neighbouring scripts that become one file, or a script that has to stay by itself, and why.
#[derive(Clone)]
pub struct Run {
  pub files: Range<usize>,
  pub obstacle: Option<&'static str>,
}

impl Graph<'_> {
  pub fn script(&self, file: &Arc<File>, goal: Goal, encoding: &'static Encoding) -> Result<Arc<Script>> {
    let encoding = if goal == Goal::Module { UTF_8 } else { encoding };
    let script = self.memos.scripts.get(&((file.clone(), encoding), goal), || {
      let source = self.read(file, |bytes| Charset::decode(bytes, None, encoding))?;
      let source = self.with_includes(file, source, &Expansion::default())?;
      let may_import = memchr::memmem::find(source.text.as_bytes(), b"import(").is_some();
      let is_injector = self.settings.minify.js != Level::Off && js::reads_parameter_names(&source.text);
      Ok(Arc::new(Script {
        file: file.clone(),
        source,
        goal,
        may_import,
        is_injector,
        is_loader: OnceLock::new(),
        compiled: OnceLock::new(),
        facts: OnceLock::new(),
      }))
    })?;
    if script.is_injector {
      self.has_met_injector.store(true, Ordering::Relaxed);
    }
    Ok(script)
  }

  fn reported(&self, script: &Script, facts: std::result::Result<Facts, Diagnostic>) -> Option<Facts> {
    facts.map_err(|problem| self.warn(problem.locate(&script.source))).ok()
  }

  /// None if the script does not parse.
  pub fn facts<'s>(&self, script: &'s Script) -> Result<Option<&'s Facts>> {
    let inspect = || {
      let compiled = js::inspect(&script.source.text, script.goal).map_err(|error| error.locate(&script.source))?;
      Ok(self.reported(script, compiled.facts))
    };
    script.facts.get_or_init(inspect).as_ref().map(Option::as_ref).map_err(Clone::clone)
  }

  /// The facts, unless the script is still unparsed and has none of the `clues` that would make them matter.
  fn facts_if<'s>(&self, script: &'s Script, clues: &[&str]) -> Result<Option<&'s Facts>> {
    let has = |clue: &&str| memchr::memmem::find(script.source.text.as_bytes(), clue.as_bytes()).is_some();
    if self.is_compiled(script) || clues.iter().any(has) { self.facts(script) } else { Ok(None) }
  }

  /// Whether it looks at its own tag or URL.
  pub fn locates_itself(&self, script: &Script) -> Result<bool> {
    Ok(self.facts_if(script, &["currentScript", "script"])?.is_some_and(|facts| facts.locates_itself))
  }

  /// Whether it finds its own tag by name and then writes tags. The unseen scripts that those load may look for the
  /// page's later tags in the same way.
  pub fn is_loader(&self, script: &Script) -> bool {
    *script.is_loader.get_or_init(|| {
      let facts = self.facts_if(script, &["document.write"]).ok().flatten();
      facts.is_some_and(|facts| facts.locates_itself && facts.writes_document) && names_itself(script)
    })
  }

  pub fn js_options(&self, goal: Goal, level: Level) -> Result<js::Options<'_>> {
    Ok(js::Options { keeps_parameters: self.cautions.keeps_parameters, ..self.settings.js_options(goal, level)? })
  }

  /// Minifies and lowers code that is no file as it stands.
  pub fn compile_script(&self, code: Code, goal: Goal) -> Result<Code> {
    Ok(js::compile_without_facts(&code, self.js_options(goal, self.settings.minify.js)?)?.code.unwrap_or(code))
  }

  /// The facts of a classic script that calls `import()`.
  pub fn imports_of<'s>(&self, script: &'s Script) -> Result<Option<&'s Facts>> {
    let facts = if script.may_import { self.facts(script)? } else { None };
    Ok(facts.filter(|facts| facts.has_opaque_import || !facts.imports.is_empty()))
  }

  fn level_of(&self, script: &Script) -> Level {
    let level = self.settings.minify.js;
    if level == Level::Safe && is_minified(&script.file) { Level::Off } else { level }
  }

  fn drops_logging(&self, script: &Script) -> bool {
    self.settings.drop_console && !is_minified(&script.file)
  }

  fn is_compiled(&self, script: &Script) -> bool {
    (self.level_of(script) != Level::Off || self.settings.targets.is_some() || self.drops_logging(script))
      && !self.cautions.contested.contains(&script.file.disk)
  }

  /// The script minified and lowered, or none if it stays as written.
  pub fn compiled<'s>(&self, script: &'s Script) -> Result<Option<&'s Code>> {
    let compile = || {
      if !self.is_compiled(script) {
        return Ok(None);
      }
      let options = self.js_options(script.goal, self.level_of(script))?;
      let options = js::Options { drops_logging: self.drops_logging(script), ..options };
      let recipe = || {
        format!(
          "script {} {:?} {} {} {}",
          script.goal == Goal::Module,
          options.level,
          options.drops_logging,
          options.keeps_parameters,
          self.settings.recipe()
        )
      };
      let entry = self.settings.cache.entry(recipe, script.source.text.as_bytes());
      if let Some((code, facts)) = entry.as_ref().and_then(Entry::load::<(Option<Detached>, Facts)>) {
        script.facts.get_or_init(|| Ok(Some(facts)));
        return Ok(code.map(|code| code.attached_to(&script.source)));
      }
      let input = Code::of(&script.source, self.settings.source_maps);
      let compiled = js::compile(&input, options).map_err(|error| error.locate(&script.source))?;
      if let (Some(entry), Ok(facts)) = (entry, &compiled.facts) {
        entry.store(&(compiled.code.as_ref().map(Code::detached), facts));
      }
      script.facts.get_or_init(|| Ok(self.reported(script, compiled.facts)));
      Ok(compiled.code)
    };
    script.compiled.get_or_init(compile).as_ref().map(Option::as_ref).map_err(Clone::clone)
  }

  /// The script as it should stand in a bundle or a page of the given charset.
  pub fn script_code(&self, script: &Script, charset: Charset) -> Result<Code> {
    let code = self.compiled(script)?.cloned().unwrap_or_else(|| Code::of(&script.source, self.settings.source_maps));
    let own =
      Charset { declared: script.source.charset.declared || script.goal == Goal::Module, ..script.source.charset };
    Ok(code.transcoded(own, charset, Escape::Js))
  }

  /// Publishes a script by itself. One that looks for its own tag keeps as much of its URL as it may depend on.
  pub fn publish_script(&self, script: &Script, naming: Naming) -> Result<Arc<Published>> {
    let file = &script.file;
    self.memos.derived.published_scripts.get(
      &((file.clone(), script.source.charset.encoding), script.goal, naming),
      || {
        let code = self.compiled(script)?.cloned();
        let own_names = own_names(file);
        let own_names = own_names.each_ref().map(String::as_str);
        let clues = if naming == Naming::Renamed { &["currentScript", "script"][..] } else { &own_names };
        let locates_itself =
          naming != Naming::Plain && self.facts_if(script, clues)?.is_some_and(|facts| facts.locates_itself);
        let naming = match locates_itself {
          true if names_itself(script) => Naming::Plain,
          true => Naming::Versioned,
          false => naming,
        };
        let code = code.unwrap_or_else(|| Code::new(&script.source.text));
        self.outputs.publish_code(
          file.place(),
          naming,
          (code, script.source.charset),
          MAP_COMMENT,
          std::slice::from_ref(file),
        )
      },
    )
  }

  /// Cuts neighbouring classic scripts into the runs that can be joined.
  pub fn script_runs(&self, files: &[Arc<File>], encoding: &'static Encoding, is_asked_for: bool) -> Result<Vec<Run>> {
    self.memos.derived.script_runs.get(&(files.to_vec(), encoding, is_asked_for), || {
      let scripts = files.iter().map(|file| self.script(file, Goal::Classic, encoding)).collect::<Result<Vec<_>>>()?;
      let mut runs = Vec::new();
      let mut joinable = Vec::new();
      let flush = |joinable: &mut Vec<&Facts>, end: usize, runs: &mut Vec<Run>| {
        let start = end - joinable.len();
        let parts = js::partition(&std::mem::take(joinable), !is_asked_for);
        runs.extend(parts.into_iter().map(|part| Run { files: start + part.start..start + part.end, obstacle: None }));
      };
      for (index, script) in scripts.iter().enumerate() {
        let obstacle = match self.facts(script)? {
          None => "it does not parse",
          Some(facts) if facts.locates_itself => "it looks at its own tag or URL",
          Some(facts) if facts.has_opaque_import || !facts.imports.is_empty() => "its imports start from its own URL",
          Some(facts) => {
            joinable.push(facts);
            continue;
          }
        };
        flush(&mut joinable, index, &mut runs);
        runs.push(Run { files: index..index + 1, obstacle: Some(obstacle) });
      }
      flush(&mut joinable, scripts.len(), &mut runs);
      Ok(runs)
    })
  }

  /// Joins one of the `script_runs`.
  pub fn publish_script_bundle(&self, files: &[Arc<File>], place: &str, charset: Charset) -> Result<Arc<Published>> {
    self.memos.derived.script_bundles.get(&(files.to_vec(), place.to_owned(), charset), || {
      let scripts =
        files.iter().map(|file| self.script(file, Goal::Classic, charset.encoding)).collect::<Result<Vec<_>>>()?;
      let mut parts = Vec::new();
      for script in &scripts {
        let code = self.script_code(script, charset)?;
        parts.extend(self.facts(script)?.map(|facts| Joined { code, facts }));
      }
      self.outputs.publish_code(place, self.outputs.bundle_naming(), (js::join(parts), charset), MAP_COMMENT, files)
    })
  }

  /// The files end to end and unminified, for the old browsers that read conditional comments.
  pub fn publish_plain_bundle(&self, files: &[Arc<File>], place: &str, charset: Charset) -> Result<Arc<Published>> {
    let mut joined = Code::default();
    for file in files {
      let source = &self.script(file, Goal::Classic, charset.encoding)?.source;
      joined.push(&Code::of(source, self.settings.source_maps).transcoded(source.charset, charset, Escape::Js));
      joined.push_str("\n;");
    }
    self.outputs.publish_code(place, self.outputs.bundle_naming(), (joined, charset), MAP_COMMENT, files)
  }
}

/// How a script spells its own name, in a string or a pattern.
fn own_names(file: &File) -> [String; 3] {
  let name = paths::file_name(&file.path);
  let stem = name.split('.').next().unwrap_or(name);
  [format!("{stem}."), format!("{stem}\\."), format!("{stem}(")]
}

fn names_itself(script: &Script) -> bool {
  own_names(&script.file).iter().any(|name| script.source.text.contains(name))
}
