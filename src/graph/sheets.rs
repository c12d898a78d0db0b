//! Reads and compiles sheets, follows their URLs, and publishes them.

use std::sync::Arc;

use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

use super::{
  Graph, Published, Referrer, Sheet,
  cache::Entry,
  chores::{Chore, Preprocessor},
  variables::Target,
};
use crate::{
  asset::data_url,
  css::{self, Reference},
  inline::{Embedding, is_marked_url},
  source::{Code, Detached, Diagnostic, Edits, Expansion, File, Level, Link, Result, Span, paths, url},
};

pub(super) const MAP_COMMENT: [&str; 2] = ["/*", " */"];

/// The language of a sheet that has to be compiled to CSS.
fn preprocessor(file: &File) -> Option<Preprocessor> {
  match &*paths::extension(&file.path) {
    _ if file.url.is_some() => None,
    "less" => Some(Preprocessor::Less),
    "scss" => Some(Preprocessor::Scss),
    "sass" => Some(Preprocessor::Sass),
    _ => None,
  }
}

/// `a.less` becomes `a.css`, or `a.less.css` if there is such a file already.
fn place_of(file: &File) -> String {
  match preprocessor(file) {
    None => file.place().to_owned(),
    Some(_) if file.disk.with_extension("css").exists() => format!("{}.css", file.place()),
    Some(_) => format!("{}.css", file.place().rsplit_once('.').unwrap_or_default().0),
  }
}

impl Graph<'_> {
  /// The sheet as pages get it. The survey, which comes before the pins, sees all its rules.
  pub fn sheet(&self, file: &Arc<File>, encoding: &'static Encoding) -> Result<Arc<Sheet>> {
    let whole = self.whole_sheet(file, encoding)?;
    if !self.trims(file) {
      return Ok(whole);
    }
    Ok(self.memos.derived.trimmed_sheets.get(&(file.clone(), encoding), || self.trimmed_sheet(file, whole)))
  }

  fn whole_sheet(&self, file: &Arc<File>, encoding: &'static Encoding) -> Result<Arc<Sheet>> {
    self.memos.sheets.get(&(file.clone(), encoding), || {
      let mut source = self.read(file, |bytes| css::decode(bytes, encoding))?;
      if let Some(language) = preprocessor(file).filter(|_| !self.settings.knows_only_css) {
        let mounts = self.resolver.mounts().into_iter().map(|(start, to)| (start.to_owned(), paths::slashed(&to)));
        let answer = self.ask(Chore::Sheet {
          language,
          text: source.text.clone(),
          file: paths::absolute(source.name.as_ref()),
          mounts: mounts.collect(),
          traces: self.settings.source_maps,
        });
        let answer = answer.map_err(|error| error.locate(&source))?;
        source = source.compiled_to(answer.text.clone().unwrap_or_default(), answer.map.clone());
      }
      // Front matter makes it a template.
      let level = if source.text.starts_with("---") { Level::Off } else { self.settings.minify.css };
      let options =
        self.settings.css_options(if level == Level::Safe && file.is_minified() { Level::Off } else { level })?;
      let mut code = Code::of(&source, self.settings.source_maps);
      let entry = self
        .settings
        .cache
        .entry(|| format!("sheet {:?} {}", options.level, self.settings.recipe()), source.text.as_bytes());
      match entry.as_ref().and_then(Entry::load::<Detached>) {
        Some(stored) => code = stored.attached_to(&source),
        None => {
          let problem;
          (code, problem) = css::compile(code, options).map_err(|error| error.locate(&source))?;
          match problem {
            Some(problem) => self.warn(problem.locate(&source)),
            None => entry.iter().for_each(|entry| entry.store(&code.detached())),
          }
        }
      }
      Ok(Arc::new(Sheet::of_file(file, source, code)))
    })
  }

  /// `link`, with a warning if it leads to nothing. None if its reference is not to be touched.
  fn checked(
    &self,
    link: Option<Link>,
    sheet: &Sheet,
    reference: &Reference,
    referrer: Referrer,
  ) -> Result<Option<Link>> {
    let Some(link) = link else {
      if let Some(warning) = referrer.not_embedded(&reference.url) {
        self.warn(sheet.locate(warning, reference));
      }
      return Ok(None);
    };
    match link.require() {
      Ok(_) => {}
      Err(error) if referrer.embeds.is_some() && is_marked_url(&link.url) => {
        return Err(sheet.locate(error, reference));
      }
      Err(_) if reference.custom_property.is_some() => return Ok(None),
      Err(problem) => self.warn(sheet.locate(problem, reference)),
    }
    Ok(Some(link))
  }

  /// The local sheets that `sheet` imports, at any depth.
  pub fn imported_by(&self, sheet: &Sheet, encoding: &'static Encoding) -> Result<Vec<(Arc<File>, Arc<Sheet>)>> {
    let imports = |sheet: &Sheet| -> Vec<Arc<File>> {
      let links =
        sheet.outline.imports.iter().filter_map(|import| self.resolver.resolve(&sheet.base, &import.reference.url));
      links.filter_map(|link| link.file().cloned()).collect()
    };
    let mut waiting = imports(sheet);
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    while let Some(file) = waiting.pop() {
      if seen.insert(file.clone()) {
        let sheet = self.sheet(&file, encoding)?;
        waiting.extend(imports(&sheet));
        found.push((file, sheet));
      }
    }
    Ok(found)
  }

  fn point(&self, sheet: &Sheet, reference: &Reference, url: &str, edits: &mut Edits) {
    if url != reference.url {
      edits.replace(reference.span, &reference.spell(&sheet.code.text, url));
    }
  }

  /// Points every `url()` at its output, or embeds its file. `company` are the sheets that go into the same output.
  pub fn link_urls(&self, sheet: &Sheet, company: &[Arc<File>], referrer: Referrer, edits: &mut Edits) -> Result<()> {
    let (expansion, faces) = (Expansion::default(), self.rewrite_faces(sheet, referrer, edits)?);
    for reference in &sheet.outline.references {
      let is_in = |spans: &[Span]| spans.iter().any(|span| span.contains(reference.span));
      if is_in(&faces.gone) {
        continue;
      }
      let is_spare = is_in(&faces.spare) && referrer.embeds.is_some();
      let referrer = if is_spare { Referrer { embeds: Some(Embedding::Marked), ..referrer } } else { referrer };
      let (link, is_fixed) = match self.target_of(sheet, reference, company) {
        Target::Movable(link) => (link, false),
        Target::Fixed(link) => (link, true),
      };
      if is_fixed && link.is_none() && referrer.embeds == Some(Embedding::All) {
        let message = format!("{} is not embedded: it starts from each sheet that uses its property", reference.url);
        self.warn(sheet.locate(Diagnostic::new("not-embedded", message), reference));
      }
      let Some(link) = self.checked(link, sheet, reference, referrer)? else { continue };
      if let Some(file) = self.embedded(&link, referrer) {
        let url = format!("{}{}", self.data_url(file)?, url::split(&link.url).fragment);
        let url = if referrer.is_in_template { data_url::in_base64(&url) } else { url };
        expansion.grow(url.len()).map_err(|error| sheet.locate(error, reference))?;
        self.point(sheet, reference, &url, edits);
        continue;
      }
      if is_fixed {
        continue;
      }
      let published = link.file().filter(|_| self.has_outputs).map(|file| self.publish_file(file)).transpose()?;
      let is_public = referrer.is_public || link.anchored;
      self.point(
        sheet,
        reference,
        &self.address(&link, published.as_deref(), Referrer { is_public, ..referrer }),
        edits,
      );
    }
    Ok(())
  }

  /// Points an `@import` at its output.
  pub fn link_import(
    &self,
    sheet: &Sheet,
    reference: &Reference,
    encoding: &'static Encoding,
    referrer: Referrer,
    edits: &mut Edits,
  ) -> Result<()> {
    let link = self.resolver.resolve(&sheet.base, &reference.url);
    let Some(link) = self.checked(link, sheet, reference, referrer)? else { return Ok(()) };
    let mut published = None;
    if let Some(file) = link.file().filter(|_| self.has_outputs) {
      let imported = self.imported_by(&*self.sheet(file, encoding)?, encoding)?;
      // The sheets of a cycle keep their names, so none has to wait for another, which would be for ever.
      if !imported.iter().any(|(other, _)| sheet.file.as_ref() == Some(other)) {
        published = Some(self.publish_sheet(file, encoding)?);
      }
    }
    let is_public = referrer.is_public || link.anchored;
    self.point(sheet, reference, &self.address(&link, published.as_deref(), Referrer { is_public, ..referrer }), edits);
    Ok(())
  }

  /// Publishes a sheet by itself, and what it names.
  pub fn publish_sheet(&self, file: &Arc<File>, encoding: &'static Encoding) -> Result<Arc<Published>> {
    let published = self.publish_one_sheet(file, encoding)?;
    let imported = self.imported_by(&*self.sheet(file, encoding)?, encoding)?;
    if imported.iter().any(|(other, _)| other == file) {
      imported.iter().try_for_each(|(other, _)| self.publish_one_sheet(other, encoding).map(drop))?;
    }
    Ok(published)
  }

  fn publish_one_sheet(&self, file: &Arc<File>, encoding: &'static Encoding) -> Result<Arc<Published>> {
    if self.pins.of(file).keeps_bytes() && preprocessor(file).is_none() {
      return self.publish_file(file);
    }
    self.memos.derived.published_sheets.get(&(file.clone(), encoding), || {
      let (sheet, own) = (self.sheet(file, encoding)?, std::slice::from_ref(file));
      let referrer = Referrer::in_file(paths::folder(file.place()), false, Some(self.settings.inline));
      let mut edits = Edits::default();
      self.link_urls(&sheet, own, referrer, &mut edits)?;
      for import in &sheet.outline.imports {
        self.link_import(&sheet, &import.reference, encoding, referrer, &mut edits)?;
      }
      if self.settings.source_maps {
        sheet.outline.map_comments.iter().for_each(|&comment| edits.remove(comment));
      }
      let content = (sheet.code.edited(edits), sheet.source.charset);
      self.outputs.publish_code(&place_of(file), self.naming(file), content, MAP_COMMENT, own)
    })
  }
}
