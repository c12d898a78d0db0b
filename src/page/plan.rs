use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Page, modules::Modules, policy::Policy};
use crate::{
  graph::{Graph, Referrer, Sheet},
  html::{self, Document},
  markers::Action,
  source::{Charset, Diagnostic, Edits, File, Result, paths, whole_line},
};

/// The edits of one page, and what the features that plan them need to know of each other.
pub struct Plan<'p> {
  pub page: &'p Page,
  pub document: &'p Document,
  pub graph: &'p Graph<'p>,
  /// That of the page's unmarked scripts and sheets.
  pub charset: Charset,
  pub edits: Edits,
  pub policy: Policy,
  pub modules: Modules,
  /// Every sheet that applies to the page.
  pub sheets: Vec<Arc<Sheet>>,
  /// Tags that have been replaced or removed whole.
  pub settled: FxHashSet<usize>,
  /// Files that the page no longer asks for.
  pub absorbed: FxHashSet<Arc<File>>,
}

impl<'p> Plan<'p> {
  pub fn new(page: &'p Page, graph: &'p Graph<'p>) -> Result<Self> {
    Ok(Self {
      page,
      document: &page.document,
      graph,
      charset: page.charset().inherited(),
      edits: Edits::default(),
      policy: Policy::of(&page.document),
      modules: Modules::of(page, graph)?,
      sheets: Vec::new(),
      settled: FxHashSet::default(),
      absorbed: FxHashSet::default(),
    })
  }

  pub fn render(mut self) -> Result<String> {
    let text = self.document.text();
    for block in &self.page.blocks {
      match block.action {
        Action::Remove => self.edits.remove(whole_line(text, block.span())),
        Action::Join(_) => {
          [block.open, block.close].into_iter().for_each(|marker| self.edits.remove(whole_line(text, marker)))
        }
        Action::Keep => {}
      }
    }
    self.gather_sheets()?;
    self.join()?;
    self.compile_inline_code()?;
    self.link_assets()?;
    self.policy.rewrite(self.document, &mut self.edits);
    let layouts: Vec<_> = self.sheets.iter().map(|sheet| &sheet.outline.layout).collect();
    html::minify(self.document, self.graph.settings.minify.html, &layouts, &mut self.edits);
    Ok(self.edits.apply(text))
  }

  pub fn warn(&self, warning: Diagnostic) {
    self.graph.warn(warning.locate(&self.document.source));
  }

  pub fn referrer(&self, is_public: bool) -> Referrer<'p> {
    Referrer {
      folder: paths::clamped(self.page.base.folder.as_deref().unwrap_or_default()),
      has_moved: false,
      is_public,
    }
  }

  /// Notes a sheet that applies to the page, with those that it imports.
  pub fn add_sheet(&mut self, sheet: Arc<Sheet>) -> Result<()> {
    let imported = self.graph.imported_by(&sheet, self.charset.encoding)?;
    self.sheets.extend(imported.into_iter().map(|(_, sheet)| sheet).chain([sheet]));
    Ok(())
  }

  fn gather_sheets(&mut self) -> Result<()> {
    for used in self.page.uses.iter() {
      if let Some(file) = used.link.as_ref().and_then(|link| link.file()).filter(|_| self.is_sheet(used)) {
        self.add_sheet(self.graph.sheet(file, self.charset.encoding)?)?;
      }
    }
    Ok(())
  }

  /// A preloaded sheet counts: its `onload` commonly makes it a stylesheet.
  pub(super) fn is_sheet(&self, used: &super::Use) -> bool {
    let role = used.reference.role;
    role == html::Role::Sheet
      || (role == html::Role::Hint && self.document.tag(used.reference.tag).value_is("as", "style"))
  }
}
