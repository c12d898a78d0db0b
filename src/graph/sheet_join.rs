//! Joins sheets, with their imports inlined and their URLs rebased.

use std::sync::Arc;

use super::{Graph, Published, Referrer, Sheet, sheets::MAP_COMMENT};
use crate::{
  css::Import,
  source::{Charset, Code, Diagnostic, Edits, Escape, File, Level, Result, Span, limits, paths},
};

/// The state of one join. An `@import` that stays is valid only ahead of all rules, so it may start a new file.
struct Joiner<'j> {
  graph: &'j Graph<'j>,
  charset: Charset,
  referrer: Referrer<'j>,
  /// Each file made, and the sheets in it.
  files: Vec<(Code, Vec<Arc<File>>)>,
  has_rules: bool,
  chain: Vec<Arc<File>>,
  bytes: usize,
  count: usize,
}

impl Graph<'_> {
  /// `first` is the number of files that their block has made already.
  pub fn publish_sheet_bundles(
    &self,
    files: &[Arc<File>],
    place: &str,
    first: usize,
    charset: Charset,
  ) -> Result<Vec<Arc<Published>>> {
    self.sheet_bundles.get(&((files.to_vec(), place.to_owned(), charset), first), || {
      let referrer = Referrer { folder: paths::folder(place), has_moved: true, is_public: false };
      let mut joiner = Joiner::new(self, charset, referrer);
      for file in files {
        joiner.file(file)?;
      }
      let publish = |(index, (code, sources)): (usize, (Code, Vec<Arc<File>>))| {
        let naming = self.outputs.bundle_naming();
        self.outputs.publish_code(&numbered(place, first + index), naming, (code, charset), MAP_COMMENT, &sources)
      };
      joiner.files.into_iter().enumerate().map(publish).collect()
    })
  }
}

/// The name of a block's later files: `all.js`, `all-2.js`, and so on.
pub fn numbered(place: &str, index: usize) -> String {
  if index == 0 { place.to_owned() } else { paths::with_suffix(place, &format!("-{}", index + 1)) }
}

impl<'j> Joiner<'j> {
  fn new(graph: &'j Graph<'j>, charset: Charset, referrer: Referrer<'j>) -> Self {
    let files = vec![Default::default()];
    Self { graph, charset, referrer, files, has_rules: false, chain: Vec::new(), bytes: 0, count: 0 }
  }

  fn push(&mut self, code: &Code) {
    if let Some((joined, sources)) = self.files.last_mut() {
      joined.push(code);
      sources.extend(self.chain.last().filter(|file| !sources.contains(file)).cloned());
    }
  }

  fn file(&mut self, file: &Arc<File>) -> Result<()> {
    let sheet = self.graph.sheet(file, self.charset.encoding)?;
    self.chain.push(file.clone());
    self.sheet(&sheet)?;
    self.chain.pop();
    Ok(())
  }

  fn sheet(&mut self, sheet: &Sheet) -> Result<()> {
    let (graph, outline) = (self.graph, &sheet.outline);
    let mut done = 0;
    for import in &outline.imports {
      self.part(sheet, Span::new(done, import.span.start()), Edits::default());
      self.import(sheet, import)?;
      done = import.span.end();
    }
    let mut edits = Edits::default();
    graph.link_urls(sheet, self.referrer, graph.outputs.asset_naming(), &mut edits)?;
    self.part(sheet, Span::new(done, sheet.code.text.len()), edits);
    self.push(&Code::new(&outline.closers));
    if graph.settings.minify.css == Level::Off && !sheet.code.text.ends_with('\n') {
      self.push(&Code::new("\n"));
    }
    self.has_rules |= outline.has_rules;
    Ok(())
  }

  fn part(&mut self, sheet: &Sheet, span: Span, mut edits: Edits) {
    edits.remove(Span::new(0, span.start()));
    edits.remove(Span::new(span.end(), sheet.code.text.len()));
    let foreign = sheet.outline.unjoinable.iter().chain(&sheet.outline.map_comments);
    foreign.filter(|&&part| span.contains(part)).for_each(|&part| edits.remove(part));
    let code = sheet.code.edited(edits).transcoded(sheet.source.charset, self.charset, Escape::Css);
    self.bytes += code.text.len();
    self.push(&code);
  }

  fn import(&mut self, sheet: &Sheet, import: &Import) -> Result<()> {
    let link = self.graph.resolver.resolve(&sheet.base, &import.reference.url);
    let Some(file) = link.as_ref().and_then(|link| link.file()) else { return self.keep(sheet, import) };
    self.check_limits(file).map_err(|error| sheet.locate(error, &import.reference))?;
    if !self.can_inline(file, !import.conditions.is_empty())? {
      return self.keep(sheet, import);
    }
    import.conditions.iter().for_each(|condition| self.push(&Code::new(format!("{condition}{{"))));
    self.file(file)?;
    self.push(&Code::new("}".repeat(import.conditions.len())));
    self.has_rules |= !import.conditions.is_empty();
    Ok(())
  }

  fn check_limits(&mut self, next: &Arc<File>) -> Result<()> {
    self.count += 1;
    if let Some(start) = self.chain.iter().position(|file| file == next) {
      let names: Vec<_> = self.chain[start..].iter().chain([next]).map(|file| file.name()).collect();
      return Err(Diagnostic::new("cycle", format!("these sheets import each other: {}", names.join(" -> "))));
    }
    limits::check_expansion(self.chain.len(), self.count, self.bytes)
  }

  /// Conditions become blocks round the rules, and neither `@import` nor `@namespace` can stand in a block.
  fn can_inline(&self, file: &Arc<File>, has_conditions: bool) -> Result<bool> {
    let sheet = self.graph.sheet(file, self.charset.encoding)?;
    if !has_conditions {
      return Ok(!sheet.outline.has_namespace);
    }
    let fits_in_block = |sheet: &Sheet| {
      let is_found = |import: &Import| {
        self.graph.resolver.resolve(&sheet.base, &import.reference.url).is_some_and(|link| link.file().is_some())
      };
      !sheet.outline.has_namespace && !sheet.outline.has_stray_brace && sheet.outline.imports.iter().all(is_found)
    };
    Ok(
      fits_in_block(&sheet)
        && self.graph.imported_by(&sheet, self.charset.encoding)?.iter().all(|(_, sheet)| fits_in_block(sheet)),
    )
  }

  fn keep(&mut self, sheet: &Sheet, import: &Import) -> Result<()> {
    if std::mem::take(&mut self.has_rules) {
      self.files.push(Default::default());
    }
    let mut edits = Edits::default();
    self.graph.link_import(sheet, &import.reference, (None, self.charset.encoding), self.referrer, &mut edits)?;
    self.part(sheet, import.span, edits);
    if !sheet.code.text[import.span].ends_with(';') {
      self.push(&Code::new(";"));
    }
    Ok(())
  }
}
