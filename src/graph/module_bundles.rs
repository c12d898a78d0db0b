//! Makes one module of those that run when their tag does. What they import lazily stays in its own files.

use std::sync::Arc;

use encoding_rs::UTF_8;

use super::{Graph, ModuleSet, Published, Referrer, former_url, relative_url, scripts::MAP_COMMENT};
use crate::{
  js::{self, Goal},
  source::{Charset, Code, Diagnostic, File, Result, paths},
};

/// The modules of a set that run at once.
pub struct Eager(Vec<bool>);

impl Eager {
  pub fn is_all(&self) -> bool {
    self.0.iter().all(|&is_eager| is_eager)
  }

  /// The files of those that do, or of those that do not.
  pub fn files(&self, set: &ModuleSet, are_eager: bool) -> Vec<Arc<File>> {
    set.files.iter().zip(&self.0).filter(|(_, is)| **is == are_eager).map(|(file, _)| file.clone()).collect()
  }
}

fn refusal(reason: &str) -> Diagnostic {
  Diagnostic::new("not-bundled", reason)
}

impl Graph<'_> {
  /// Fails with `not-bundled` if they would run in another way from one file.
  pub fn eager_modules(&self, set: &ModuleSet) -> Result<Eager> {
    set.obstacle.map_or(Ok(()), |obstacle| Err(refusal(obstacle)))?;
    let scripts = set.files.iter().map(|file| self.script(file, Goal::Module, UTF_8)).collect::<Result<Vec<_>>>()?;
    let facts = scripts.iter().map(|script| self.facts(script)?.ok_or_else(|| refusal("a module does not parse")));
    let facts = facts.collect::<Result<Vec<_>>>()?;
    let imports = |index: usize| facts[index].imports.iter().zip(&set.imports[index]);
    // In the order in which a browser runs them: each after its imports.
    let (mut is_eager, mut outside, mut has_run) = (vec![false; set.files.len()], Vec::new(), false);
    let mut path = Vec::new();
    for &entry in &set.entries {
      path.extend((!std::mem::replace(&mut is_eager[entry], true)).then(|| imports(entry)));
      while let Some(rest) = path.last_mut() {
        match rest.find(|(import, _)| !import.is_lazy).map(|(_, target)| target) {
          Some((_, Some(index))) => {
            path.extend((!std::mem::replace(&mut is_eager[*index], true)).then(|| imports(*index)))
          }
          Some((name, None)) if outside.contains(&name) => {}
          Some((_, None)) if has_run => return Err(refusal("a remote module would run before those that it follows")),
          Some((name, None)) => outside.push(name),
          None => has_run = path.pop().is_some(),
        }
      }
    }
    for (index, facts) in facts.iter().enumerate() {
      if is_eager[index] && facts.awaits && set.entries != [index] {
        return Err(refusal("one of its modules awaits while the others run"));
      }
      let is_late = |import: &js::Import| import.is_lazy || !is_eager[index];
      if imports(index).any(|(import, (_, target))| is_late(import) && target.is_some_and(|target| is_eager[target])) {
        return Err(refusal("a module that is loaded later shares its modules"));
      }
    }
    Ok(Eager(is_eager))
  }

  /// One module that does what the set's entries do.
  pub fn bundle_modules(&self, set: &ModuleSet, Eager(is_eager): &Eager, referrer: Referrer) -> Result<Code> {
    let entry: String = set.entries.iter().map(|index| format!("import \"{index}\";")).collect();
    let imports = set.entries.iter().map(|&index| (index.to_string(), Ok(index + 1))).collect();
    let mut modules = vec![js::Module { code: Code::new(entry), imports }];
    let target = |(name, index): &(String, Option<usize>)| match *index {
      Some(index) if is_eager[index] => (name.clone(), Ok(index + 1)),
      Some(index) => (name.clone(), Err(relative_url(&set.files[index], &set.queries[index], referrer))),
      None => (name.clone(), Err(name.clone())),
    };
    for (index, file) in set.files.iter().enumerate() {
      if !is_eager[index] {
        modules.push(js::Module { code: Code::default(), imports: Vec::new() });
        continue;
      }
      let script = self.script(file, Goal::Module, UTF_8)?;
      let own_url = former_url(file, &set.queries[index], referrer, "import.meta.url");
      let edits = self.facts(&script)?.map(|facts| self.relocate(facts, &file.base(), &own_url, referrer));
      let code = Code::of(&script.source, self.settings.source_maps).with(edits.transpose()?.unwrap_or_default());
      modules.push(js::Module { code, imports: set.imports[index].iter().map(target).collect() });
    }
    self.compile_script(js::bundle(modules)?, Goal::Module)
  }

  pub fn publish_module_bundle(&self, set: &ModuleSet, eager: &Eager, place: &str) -> Result<Arc<Published>> {
    self.memos.derived.module_bundles.get(&(set.clone(), place.to_owned()), || {
      let referrer = Referrer::in_file(paths::folder(place), true, Some(self.settings.inline));
      let content = (self.bundle_modules(set, eager, referrer)?, Charset::UTF8);
      eager.files(set, false).iter().try_for_each(|file| self.publish(file).map(drop))?;
      self.outputs.publish_code(place, self.outputs.bundle_naming(place), content, MAP_COMMENT, &eager.files(set, true))
    })
  }
}
