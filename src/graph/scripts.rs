//! Scripts: each is read and compiled once, and published by itself or in a bundle.

use std::{
  ops::Range,
  sync::{
    Arc, OnceLock,
    atomic::{AtomicBool, Ordering},
  },
};

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};

use super::{Graph, Need, Published, cache::Entry, own_maps::map_file, script_includes::may_include};
use crate::{
  inline::Embedding,
  js::{self, Facts, Goal, Joined},
  source::{Charset, Code, Detached, Diagnostic, Expansion, File, Level, Result, Source},
};

pub(super) const MAP_COMMENT: [&str; 2] = ["//", ""];

pub struct Script {
  pub file: Arc<File>,
  pub source: Arc<Source>,
  goal: Goal,
  may_import: bool,
  /// It reads the names of parameters, perhaps those of any other script.
  pub is_injector: bool,
  /// None when it stays as written.
  compiled: OnceLock<Result<Option<Code>>>,
  facts: OnceLock<Result<Option<Facts>>>,
  has_includes: bool,
  has_warned: AtomicBool,
}

impl Script {
  /// It is one file, and has given no warning.
  pub(super) fn is_plain(&self) -> bool {
    !self.has_includes && !self.has_warned.load(Ordering::Relaxed)
  }

  /// Those that some work has found already.
  pub fn known_facts(&self) -> Option<&Facts> {
    self.facts.get()?.as_ref().ok()?.as_ref()
  }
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
    self.memos.scripts.get(&((file.clone(), encoding), goal), || {
      // Its bytes are all ASCII, and would pass for UTF-8.
      let declared = (encoding == ISO_2022_JP).then_some(encoding);
      let source = self.read(file, |bytes| Charset::decode(bytes, declared, encoding))?;
      let has_includes = may_include(&source.text);
      let source = self.with_includes(file, source, &Expansion::default())?;
      let may_import = memchr::memmem::find(source.text.as_bytes(), b"import(").is_some();
      let is_injector = self.settings.minify.js != Level::Off && js::reads_parameter_names(&source.text);
      Ok(Arc::new(Script {
        file: file.clone(),
        source,
        goal,
        may_import,
        is_injector,
        compiled: OnceLock::new(),
        facts: OnceLock::new(),
        has_includes,
        has_warned: AtomicBool::new(false),
      }))
    })
  }

  pub fn keeps_parameters(&self) -> bool {
    self.memos.keeps_parameters
  }

  /// Drops what an earlier build has compiled the other way.
  pub fn keep_parameters(&mut self, keeps: bool) {
    if std::mem::replace(&mut self.memos.keeps_parameters, keeps) != keeps {
      self.memos.scripts.retain(|_, script| script.as_ref().is_ok_and(|script| script.compiled.get().is_none()));
      self.memos.inline_code = Default::default();
    }
  }

  /// Does the work ahead of the pages. Any error is met again by the page that it concerns.
  pub fn prepare(&self, script: &Script, is_joined: bool) {
    if script.goal == Goal::Classic || !is_joined {
      _ = self.compiled(script);
    }
    if is_joined && self.settings.inline != Embedding::All {
      _ = self.facts(script);
    }
  }

  fn warn_of(&self, script: &Script, problem: Diagnostic) {
    script.has_warned.store(true, Ordering::Relaxed);
    self.warn(problem.locate(&script.source));
  }

  fn reported(&self, script: &Script, facts: std::result::Result<Facts, Diagnostic>) -> Option<Facts> {
    facts.map_err(|problem| self.warn_of(script, problem)).ok()
  }

  /// None if the script does not parse.
  pub fn facts<'s>(&self, script: &'s Script) -> Result<Option<&'s Facts>> {
    let inspect = || {
      let compiled = js::inspect(&script.source.text, script.goal).map_err(|error| error.locate(&script.source))?;
      Ok(self.reported(script, compiled.facts))
    };
    script.facts.get_or_init(inspect).as_ref().map(Option::as_ref).map_err(Clone::clone)
  }

  pub fn js_options(&self, goal: Goal, level: Level) -> Result<js::Options<'_>> {
    Ok(js::Options { keeps_parameters: self.keeps_parameters(), ..self.settings.js_options(goal, level)? })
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
    if level == Level::Safe && script.file.is_minified() { Level::Off } else { level }
  }

  fn drops_logging(&self, script: &Script) -> bool {
    self.settings.drop_console && !script.file.is_minified()
  }

  fn is_compiled(&self, script: &Script) -> bool {
    self.level_of(script) != Level::Off || self.settings.targets.is_some() || self.drops_logging(script)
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
      let mut compiled = js::compile(&input, options).map_err(|error| error.locate(&script.source))?;
      // Another tool has minified it, and its names compress better than new ones would.
      let is_no_gain = |code: &mut Code| input.text.len() > 1024 && code.text.len() * 50 > input.text.len() * 49;
      compiled.code.take_if(|code| options.engines.is_none() && !options.drops_logging && is_no_gain(code));
      if let Some(warning) = compiled.warning {
        self.warn_of(script, warning);
      } else if let (Some(entry), Ok(facts)) = (entry, &compiled.facts) {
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
    Ok(code.transcoded(own, charset, js::ESCAPE))
  }

  /// Publishes a script by itself.
  pub fn publish_script(&self, script: &Script) -> Result<Arc<Published>> {
    let (file, pin) = (&script.file, self.pins.of(&script.file));
    self.memos.derived.published_scripts.get(&((file.clone(), script.source.charset.encoding), script.goal), || {
      let compiled = if pin.keeps_bytes() { None } else { self.compiled(script)?.cloned() };
      if compiled.is_none() && self.settings.source_maps {
        map_file(self.resolver, file, &script.source.text).iter().for_each(|map| self.outputs.need(map, Need::Linked));
      }
      if pin.bytes.is_some() {
        return self.publish_file(file);
      }
      let content = (compiled.unwrap_or_else(|| Code::new(&script.source.text)), script.source.charset);
      self.outputs.publish_code(file.place(), self.naming(file), content, MAP_COMMENT, std::slice::from_ref(file))
    })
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
      self.outputs.publish_code(
        place,
        self.outputs.bundle_naming(place),
        (js::join(parts), charset),
        MAP_COMMENT,
        files,
      )
    })
  }

  /// The files end to end and unminified, for the old browsers that read conditional comments.
  pub fn publish_plain_bundle(&self, files: &[Arc<File>], place: &str, charset: Charset) -> Result<Arc<Published>> {
    let mut joined = Code::default();
    for file in files {
      let source = &self.script(file, Goal::Classic, charset.encoding)?.source;
      joined.push(&Code::of(source, self.settings.source_maps).transcoded(source.charset, charset, js::ESCAPE));
      joined.push_str("\n;");
    }
    self.outputs.publish_code(place, self.outputs.bundle_naming(place), (joined, charset), MAP_COMMENT, files)
  }
}
