//! A compiled sheet whose URLs are still as written.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::{
  css::{self, Extent, Outline, Reference, Sizing, Syntax},
  html::Selector,
  source::{Base, Code, Diagnostic, File, Source, Span},
};

pub struct Sheet {
  pub file: Option<Arc<File>>,
  /// The file, or the page that holds the sheet.
  pub source: Arc<Source>,
  /// Where it starts in `source`, and how long it is there.
  origin: Span,
  /// Where each URL is first written in `origin`.
  places: OnceLock<FxHashMap<String, usize>>,
  sizings: OnceLock<Vec<(Sizing, Option<Selector>)>>,
  pub code: Code,
  pub outline: Outline,
  pub base: Base,
}

impl Sheet {
  pub fn new(source: Arc<Source>, origin: Span, code: Code, outline: Outline, base: Base) -> Self {
    Self { file: None, source, origin, places: OnceLock::new(), sizings: OnceLock::new(), code, outline, base }
  }

  /// `code` is compiled from all of `source`.
  pub(super) fn of_file(file: &Arc<File>, source: Arc<Source>, code: Code) -> Self {
    let (origin, outline) = (Span::new(0, source.text.len()), Outline::of_sheet(&code.text));
    Self { file: Some(file.clone()), ..Self::new(source, origin, code, outline, file.base()) }
  }

  /// A sheet that is taken as it is.
  pub fn of_text(source: Arc<Source>, base: Base) -> Self {
    let text = &source.text;
    Self::new(source.clone(), Span::new(0, text.len()), Code::new(text), Outline::of_sheet(text), base)
  }

  /// Each with its selector, if it sets a length wherever that matches.
  pub fn sizings(&self) -> &[(Sizing, Option<Selector>)] {
    let with_selector = |sizing: Sizing| {
      let written = sizing.selector.filter(|_| sizing.extent != Extent::Other).map(|span| &self.code.text[span]);
      (sizing, written.and_then(|text| Selector::parse(text).ok()))
    };
    self
      .sizings
      .get_or_init(|| css::sizings(&Syntax::of_sheet(&self.code.text)).into_iter().map(with_selector).collect())
  }

  /// Where `part` is first written in the source, for a message that may never be given. So it looks only so far.
  pub fn offset_of(&self, part: &str) -> usize {
    let is_worth_it = self.outline.references.len() * self.origin.len() < 1 << 26;
    is_worth_it.then(|| memchr::memmem::find(self.source.text.as_bytes(), part.as_bytes())).flatten().unwrap_or(0)
  }

  /// `problem` at the place where `reference` was written. Compiling has moved it, so it is looked up afresh.
  pub fn locate(&self, problem: Diagnostic, reference: &Reference) -> Diagnostic {
    if problem.line.is_some() {
      return problem;
    }
    let written = &self.source.text[self.origin];
    let places = self.places.get_or_init(|| {
      let Outline { imports, references, .. } = Outline::of_sheet(written);
      let all = imports.into_iter().map(|import| import.reference).chain(references);
      all.rev().map(|found| (found.url, found.span.start())).collect()
    });
    let found = places.get(&reference.url).copied();
    problem.at(self.origin.start() + found.or_else(|| written.find(&reference.url)).unwrap_or(0)).locate(&self.source)
  }
}
