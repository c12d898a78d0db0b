//! The plan of one page: runs each feature in turn, and splices the edits that they make.

use std::{rc::Rc, sync::Arc};

use rustc_hash::FxHashSet;

use super::{Page, Rendered, modules::Modules, policy::Policy};
use crate::{
  graph::{Graph, Referrer, Sheet},
  html::{self, Document, Latitude},
  inline::{Embedding, is_marked_url},
  js::Habit,
  markers::{Action, Join},
  source::{Charset, Diagnostic, Edits, Expansion, File, Level, Result, paths, whole_line},
};

/// The page that another is being embedded in.
#[derive(Clone, Copy)]
pub struct Host<'h> {
  /// The folder that URLs will be resolved from.
  pub folder: &'h str,
  pub is_srcdoc: bool,
}

/// A link as it is written out, and the sheets behind it.
pub struct Linked {
  pub address: String,
  pub files: Vec<Arc<File>>,
  pub is_rooted: bool,
}

/// The edits of one page, and what the features that plan them need to know of each other.
pub struct Plan<'p> {
  pub page: &'p Page,
  pub document: &'p Document,
  pub graph: &'p Graph<'p>,
  /// That of the page's unmarked scripts and sheets.
  pub charset: Charset,
  pub edits: Edits,
  pub policy: Policy,
  pub modules: Rc<Modules>,
  pub embeds: Embedding,
  pub expansion: &'p Expansion,
  pub host: Option<Host<'p>>,
  pub latitude: Latitude,
  /// Every sheet that applies to the page.
  pub sheets: Vec<Arc<Sheet>>,
  /// The links that `firstPaint` may put off.
  pub linked: Vec<Linked>,
  /// Tags that have been replaced or removed whole.
  pub settled: FxHashSet<usize>,
  /// Files that the page no longer asks for.
  pub absorbed: FxHashSet<Arc<File>>,
  pub embedded_files: Vec<Arc<File>>,
  /// Where the attribute values start that have given way to their files.
  pub embedded_urls: FxHashSet<usize>,
}

impl<'p> Plan<'p> {
  pub fn new(page: &'p Page, graph: &'p Graph<'p>, expansion: &'p Expansion, host: Option<Host<'p>>) -> Result<Self> {
    let (own, policy) = (Latitude::of(&page.document, graph.settings.minify.html), Policy::of(&page.document));
    // Whatever loads a fragment may read it with patterns that expect its quotes and slashes.
    let is_fragment = own.level == Level::Safe && graph.has_outputs && page.document.is_fragment();
    let latitude = Latitude {
      keeps_body: page.has_habit(Habit::Hydrates, graph),
      keeps_tags: own.keeps_tags || is_fragment,
      keeps_comments: page.has_habit(Habit::Comments, graph),
      keeps_styles: policy.has_hashes() || graph.pins.has_digests(),
      ..own
    };
    Ok(Self {
      page,
      document: &page.document,
      graph,
      charset: page.charset().inherited(),
      edits: Edits::default(),
      policy,
      modules: Rc::new(Modules::of(page, graph)?),
      embeds: if host.is_some() { Embedding::All } else { graph.settings.inline },
      expansion,
      host,
      latitude,
      embedded_files: page.parts.clone(),
      embedded_urls: FxHashSet::default(),
      sheets: Vec::new(),
      linked: Vec::new(),
      settled: FxHashSet::default(),
      absorbed: FxHashSet::default(),
    })
  }

  pub fn render(mut self) -> Result<Rendered> {
    let text = self.document.text();
    for block in &self.page.blocks {
      match block.action {
        Action::Remove => self.edits.remove(whole_line(text, block.span())),
        Action::Join(Join { is_loose: true, .. }) => {}
        Action::Join(_) | Action::Unwrap => {
          [block.open, block.close].into_iter().for_each(|marker| self.edits.remove(whole_line(text, marker)))
        }
        Action::Keep | Action::Rewrite(_) => {}
      }
    }
    self.gather_sheets()?;
    self.embed()?;
    if self.embeds != Embedding::All && self.graph.has_outputs {
      self.join()?;
    }
    self.compile_inline_code()?;
    self.link_assets()?;
    if self.graph.settings.optimize.fonts.is_some() {
      self.restore_whole_fonts()?;
    }
    if self.graph.settings.optimize.lazy {
      self.defer_images();
    }
    if self.graph.settings.offline {
      self.register_service_worker();
    }
    if self.policy.is_stated() && self.may_hold_media() {
      self.policy.allow_embedded_media();
    }
    self.policy.rewrite(self.document, &mut self.edits);
    self.keep_charset_in_reach();
    let layouts: Vec<_> = self.sheets.iter().map(|sheet| &sheet.outline.layout).collect();
    html::minify(self.document, self.latitude, &layouts, &mut self.edits);
    let text = std::mem::take(&mut self.edits).apply(text);
    Ok(Rendered { text: self.paint_sooner(&text)?.unwrap_or(text), embedded: self.embedded_files })
  }

  fn may_hold_media(&self) -> bool {
    let mut in_sheets = self.sheets.iter().flat_map(|sheet| &sheet.outline.references);
    self.embeds != Embedding::Marked
      || !self.embedded_files.is_empty()
      || in_sheets.any(|found| is_marked_url(&found.url))
  }

  /// Whether the server would take some of `text`, if that were put into the page, for a tag of its own.
  pub(super) fn spoils_template(&self, text: &str) -> bool {
    self.latitude.is_template && html::may_open_server_tag(self.document, text)
  }

  pub fn warn(&self, warning: Diagnostic) {
    self.graph.warn(warning.locate(&self.document.source));
  }

  pub fn referrer(&self, is_public: bool) -> Referrer<'p> {
    let own = self.page.base.folder.as_deref().unwrap_or_default();
    let own = if self.graph.has_outputs { paths::clamped(own) } else { own };
    let folder = self.host.map_or(own, |host| host.folder);
    Referrer {
      folder,
      has_moved: self.host.is_some() && folder != own,
      is_public,
      embeds: Some(self.embeds),
      is_in_template: self.latitude.is_template,
      is_rooted: false,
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
        self.add_sheet(self.graph.sheet(file, self.page.charset_of(used.reference.tag).encoding)?)?;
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
