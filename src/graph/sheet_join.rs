//! Joins sheets, with their imports inlined and their URLs rebased.

use std::sync::Arc;

use super::{Graph, Published, Referrer, Sheet, sheets::MAP_COMMENT};
use crate::{
  asset::data_url,
  css::Import,
  source::{Charset, Code, Edits, Escape, Expansion, File, Level, Result, Span, paths},
};

/// A sheet made by joining, and the files in it.
pub type Joined = (Code, Vec<Arc<File>>);

/// The state of one join. An `@import` that stays is valid only ahead of all rules, so it may start a new sheet.
struct Joiner<'j> {
  graph: &'j Graph<'j>,
  charset: Charset,
  referrer: Referrer<'j>,
  expansion: &'j Expansion,
  /// The files of the whole join.
  company: Vec<Arc<File>>,
  joined: Vec<Joined>,
  has_rules: bool,
}

impl Graph<'_> {
  /// As few sheets as mean the same as `sheets`.
  pub fn flatten(&self, sheets: &[&Sheet], referrer: Referrer, charset: Charset) -> Result<Vec<Joined>> {
    self.flatten_within(&Expansion::default(), sheets, referrer, charset)
  }

  fn flatten_within(
    &self,
    expansion: &Expansion,
    sheets: &[&Sheet],
    referrer: Referrer,
    charset: Charset,
  ) -> Result<Vec<Joined>> {
    let company = self.company_of(sheets, charset.encoding);
    let mut joiner =
      Joiner { graph: self, charset, referrer, expansion, company, joined: vec![Joined::default()], has_rules: false };
    for (index, sheet) in sheets.iter().enumerate() {
      joiner.sheet(sheet, index + 1 < sheets.len())?;
    }
    Ok(joiner.joined)
  }

  /// `first` is the number of files that their block has made already.
  pub fn publish_sheet_bundles(
    &self,
    files: &[Arc<File>],
    place: &str,
    first: usize,
    charset: Charset,
  ) -> Result<Vec<Arc<Published>>> {
    self.memos.derived.sheet_bundles.get(&((files.to_vec(), place.to_owned(), charset), first), || {
      let referrer = Referrer::in_file(paths::folder(place), true, Some(self.settings.inline));
      let sheets = files.iter().map(|file| self.sheet(file, charset.encoding)).collect::<Result<Vec<_>>>()?;
      let joined = self.flatten(&sheets.iter().map(|sheet| &**sheet).collect::<Vec<_>>(), referrer, charset)?;
      let publish = |(index, (code, sources)): (usize, Joined)| {
        let place = numbered(place, first + index);
        self.outputs.publish_code(&place, self.outputs.bundle_naming(&place), (code, charset), MAP_COMMENT, &sources)
      };
      joined.into_iter().enumerate().map(publish).collect()
    })
  }
}

/// The name of a block's later files: `all.js`, `all-2.js`, and so on.
pub fn numbered(place: &str, index: usize) -> String {
  if index == 0 { place.to_owned() } else { paths::with_suffix(place, &format!("-{}", index + 1)) }
}

/// One sheet that imports each of `parts` in turn, as a `data:` URL.
pub fn sheet_url(parts: &[impl AsRef<str>]) -> String {
  let url = |text: &str| data_url::smallest("text/css;charset=utf-8", text.as_bytes());
  match parts {
    [only] => url(only.as_ref()),
    _ => url(&parts.iter().map(|part| format!("@import\"{}\";", url(part.as_ref()))).collect::<String>()),
  }
}

impl Joiner<'_> {
  fn push(&mut self, text: &str) {
    self.joined.last_mut().into_iter().for_each(|(code, _)| code.push_str(text));
  }

  fn sheet(&mut self, sheet: &Sheet, is_followed: bool) -> Result<()> {
    let (graph, outline) = (self.graph, &sheet.outline);
    self.expansion.enter(sheet.source.name.clone(), || {
      let mut done = 0;
      for import in &outline.imports {
        self.part(sheet, Span::new(done, import.span.start()), Edits::default())?;
        self.import(sheet, import).map_err(|error| sheet.locate(error, &import.reference))?;
        done = import.span.end();
      }
      let mut edits = Edits::default();
      graph.link_urls(sheet, &self.company, self.referrer, &mut edits)?;
      self.part(sheet, Span::new(done, sheet.code.text.len()), edits)
    })?;
    self.push(&outline.closers);
    if is_followed && graph.settings.minify.css == Level::Off && !sheet.code.text.ends_with('\n') {
      self.push("\n");
    }
    self.has_rules |= outline.has_rules;
    Ok(())
  }

  fn part(&mut self, sheet: &Sheet, span: Span, mut edits: Edits) -> Result<()> {
    edits.remove(Span::new(0, span.start()));
    edits.remove(Span::new(span.end(), sheet.code.text.len()));
    let foreign = sheet.outline.unjoinable.iter().chain(&sheet.outline.map_comments);
    foreign.filter(|&&part| span.contains(part)).for_each(|&part| edits.remove(part));
    let code = sheet.code.edited(edits).transcoded(sheet.source.charset, self.charset, Escape::Css);
    if let Some((joined, sources)) = self.joined.last_mut() {
      joined.push(&code);
      sources.extend(sheet.file.clone().filter(|file| !sources.contains(file)));
    }
    self.expansion.grow(code.text.len())
  }

  fn import(&mut self, sheet: &Sheet, import: &Import) -> Result<()> {
    let link = self.graph.resolver.resolve(&sheet.base, &import.reference.url);
    let Some(file) = link.as_ref().and_then(|link| link.file()) else { return self.keep(sheet, import, None) };
    let imported = self.graph.sheet(file, self.charset.encoding)?;
    // A browser skips the import that closes a cycle.
    if self.expansion.is_in(&imported.source.name) {
      return Ok(());
    }
    let is_embedded = link.as_ref().is_some_and(|link| self.graph.embedded(link, self.referrer).is_some());
    let is_pinned = !is_embedded && self.graph.pins.of(file).hindrance(false).is_some();
    if is_pinned || !self.can_inline(&imported, !import.conditions.is_empty())? {
      return self.keep(sheet, import, is_embedded.then_some(&imported));
    }
    import.conditions.iter().for_each(|condition| self.push(&format!("{condition}{{")));
    self.sheet(&imported, false)?;
    self.push(&"}".repeat(import.conditions.len()));
    self.has_rules |= !import.conditions.is_empty();
    Ok(())
  }

  /// Conditions become blocks round the rules, and neither `@import` nor `@namespace` can stand in a block.
  fn can_inline(&self, sheet: &Sheet, has_conditions: bool) -> Result<bool> {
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
      fits_in_block(sheet)
        && self.graph.imported_by(sheet, self.charset.encoding)?.iter().all(|(_, sheet)| fits_in_block(sheet)),
    )
  }

  /// Keeps an `@import` as one, with the `embedded` sheet in its URL if there is one.
  fn keep(&mut self, sheet: &Sheet, import: &Import, embedded: Option<&Sheet>) -> Result<()> {
    if std::mem::take(&mut self.has_rules) {
      self.joined.push(Joined::default());
    }
    let mut edits = Edits::default();
    if let Some(embedded) = embedded {
      let parts = self.graph.flatten_within(self.expansion, &[embedded], self.referrer, Charset::UTF8)?;
      let url = sheet_url(&parts.into_iter().map(|(code, _)| code.text).collect::<Vec<_>>());
      edits.replace(import.reference.span, &import.reference.spell(&sheet.code.text, &url));
    } else {
      self.graph.link_import(sheet, &import.reference, self.charset.encoding, self.referrer, &mut edits)?;
    }
    self.part(sheet, import.span, edits)?;
    if !sheet.code.text[import.span].ends_with(';') {
      self.push(";");
    }
    Ok(())
  }
}
