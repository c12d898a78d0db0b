//! One page on its way through a build: scanned once, then given a plan of edits by each feature.

mod assemble;
mod assets;
mod documents;
mod embed;
mod inline_code;
mod join;
mod modules;
mod offline;
mod optimize;
mod plan;
mod policy;
mod survey;
mod words;

use std::sync::Arc;

use encoding_rs::Encoding;

use self::{
  assemble::{Assembled, assemble},
  plan::{Host, Plan},
};
pub use self::{
  assemble::{expanded, layout_chore, with_imports},
  offline::REGISTRATION,
};
use crate::{
  css::{self, Outline},
  graph::Graph,
  html::{self, Document, Reference, Role, Syntax},
  js::Habit,
  markers::{Action, Block},
  source::{Base, Charset, Expansion, File, Link, Result, Source, Span, paths, url},
};

pub struct Page {
  pub document: Document,
  pub base: Base,
  /// The same, without an owner.
  link_base: Base,
  blocks: Vec<Block>,
  /// Those that no block removes.
  uses: Vec<Use>,
  /// The files that it was put together from, besides its own.
  parts: Vec<Arc<File>>,
}

pub struct Rendered {
  pub text: String,
  /// The files whose content is in the text.
  pub embedded: Vec<Arc<File>>,
}

/// A reference, and what it leads to if it is a single local URL.
struct Use {
  reference: Reference,
  link: Option<Link>,
  /// The index of the block that it is in.
  block: Option<usize>,
}

impl Page {
  /// `base` is that of the page's own URL.
  pub fn scan(source: Arc<Source>, base: Base, graph: &Graph) -> Result<Self> {
    Self::scan_expanded(expanded(source, graph)?, base, graph)
  }

  /// For a source that has been through `expanded`.
  pub fn scan_expanded(source: Arc<Source>, base: Base, graph: &Graph) -> Result<Self> {
    let Assembled { document, blocks, parts } = assemble(Document::scan(source), &base, graph)?;
    Ok(Self { parts, ..Self::new(document, blocks, base, graph) })
  }

  pub fn scan_without_markers(source: Arc<Source>, base: Base, graph: &Graph) -> Self {
    Self::new(Document::scan(source), Vec::new(), base, graph)
  }

  fn new(document: Document, blocks: Vec<Block>, base: Base, graph: &Graph) -> Self {
    let base = declared_base(&document, base, graph);
    let mut page = Self {
      link_base: Base { owner: None, ..base.clone() },
      base,
      document,
      blocks,
      uses: Vec::new(),
      parts: Vec::new(),
    };
    page.uses =
      html::references(&page.document).into_iter().filter_map(|reference| page.resolve(reference, graph)).collect();
    page
  }

  pub fn charset(&self) -> Charset {
    self.document.source.charset
  }

  fn block_at(&self, span: Span) -> Option<usize> {
    let index = self.blocks.partition_point(|block| block.close.end() <= span.start());
    self.blocks.get(index).filter(|block| block.span().contains(span)).map(|_| index)
  }

  fn is_removed(&self, span: Span) -> bool {
    self.block_at(span).is_some_and(|index| matches!(self.blocks[index].action, Action::Remove))
  }

  fn resolve(&self, reference: Reference, graph: &Graph) -> Option<Use> {
    let block = self.block_at(reference.attribute.value);
    let search_paths = match block.map(|index| &self.blocks[index].action) {
      Some(Action::Remove) => return None,
      Some(Action::Join(join)) => &join.search_paths[..],
      _ => &[],
    };
    let is_wanted =
      reference.syntax == Syntax::Url && !self.document.text()[reference.attribute.value].starts_with('#');
    let url = is_wanted.then(|| self.document.tag(reference.tag).value_of(&reference.attribute));
    let url = url.filter(|url| !self.is_computed(reference.attribute.value, url, graph));
    // A page does not change with the pages that it links to.
    let base = if reference.role == Role::Destination { &self.link_base } else { &self.base };
    let link = url.and_then(|url| graph.resolver.resolve_in(search_paths, base, &url));
    (link.is_some() || reference.role != Role::Destination).then_some(Use { reference, link, block })
  }

  /// Whether the server or a script fills in part of a URL that stands within `span`, other than a configured prefix.
  fn is_computed(&self, span: Span, url: &str, graph: &Graph) -> bool {
    let rest = &url[graph.resolver.prefix_length(url)..];
    let is_razor = || matches!(&*paths::extension(&self.document.source.name), "cshtml" | "vbhtml" | "razor");
    rest.contains("${")
      || ((rest.contains('@') || rest.starts_with("~/")) && is_razor())
      || (self.document.is_computed(span) && html::mask_server_tags(rest) != rest)
  }

  /// Each local URL that stands alone in its attribute, with its offset.
  pub fn links(&self) -> impl Iterator<Item = (Role, &Link, usize)> {
    self
      .uses
      .iter()
      .filter_map(|used| Some((used.reference.role, used.link.as_ref()?, used.reference.attribute.value.start())))
  }

  /// The charset in which a browser reads the script or sheet of `tag`, unless the file declares its own.
  fn charset_of(&self, tag: usize) -> Charset {
    let named = self.document.tag(tag).value("charset").and_then(|label| Encoding::for_label(label.as_bytes()));
    named.map_or(self.charset().inherited(), |encoding| Charset { encoding, bom: false, declared: true })
  }

  /// The files of the tags that today's browsers see, each with the encoding of its tag.
  pub fn live_files(&self) -> impl Iterator<Item = (Role, &Arc<File>, &'static Encoding)> {
    let live = self.uses.iter().filter(|used| !self.document.tokens[used.reference.tag].is_dormant);
    live.filter_map(|used| {
      Some((used.reference.role, used.link.as_ref()?.file()?, self.charset_of(used.reference.tag).encoding))
    })
  }

  pub fn web_manifests(&self) -> impl Iterator<Item = &Arc<File>> {
    let linked = self.uses.iter().filter(|used| self.document.tag(used.reference.tag).has_rel("manifest"));
    linked.filter_map(|used| used.link.as_ref()?.file())
  }

  /// Whether it runs a script that has this habit.
  fn has_habit(&self, habit: Habit, graph: &Graph) -> bool {
    self.base.owner.as_ref().is_some_and(|own| graph.pins.page_has(own, habit))
  }

  pub fn has_markers(&self) -> bool {
    self.blocks.iter().any(|block| !matches!(block.action, Action::Keep))
  }

  /// The outline of CSS that stands within `span`, less the URLs that the server fills in.
  fn outline(&self, span: Span, text: &str, read: fn(&str) -> Outline, graph: &Graph) -> Outline {
    if !self.document.is_computed(span) {
      return read(text);
    }
    let mut outline = read(&html::mask_server_tags(text));
    let is_fixed = |reference: &mut css::Reference| {
      reference.url = text[reference.span].trim_matches(['"', '\'']).to_owned();
      !self.is_computed(span, &reference.url, graph)
    };
    outline.references.retain_mut(is_fixed);
    outline.imports.retain_mut(|import| is_fixed(&mut import.reference));
    outline
  }

  /// Publishes what the page uses, and returns its new text.
  pub fn render(&self, graph: &Graph) -> Result<Rendered> {
    self.render_within(graph, &Expansion::default(), None)
  }

  /// Looks at the inline code and the attributes by themselves, for a page that does not render.
  pub fn inspect(&self, graph: &Graph) {
    let expansion = Expansion::default();
    if let Ok(mut plan) = Plan::new(self, graph, &expansion, None) {
      let problems = [plan.compile_inline_code(), plan.link_assets()];
      problems.into_iter().filter_map(Result::err).for_each(|problem| plan.warn(problem));
    }
  }

  fn render_within(&self, graph: &Graph, expansion: &Expansion, host: Option<Host>) -> Result<Rendered> {
    let source = &self.document.source;
    expansion.enter(source.name.clone(), || {
      Plan::new(self, graph, expansion, host).and_then(Plan::render).map_err(|error| error.locate(source))
    })
  }
}

/// <https://html.spec.whatwg.org/#document-base-url>
fn declared_base(document: &Document, own: Base, graph: &Graph) -> Base {
  let declared = document.tags().filter(|tag| tag.is("base")).find_map(|tag| Some((tag, tag.attribute("href")?)));
  let Some((tag, attribute)) = declared else { return own };
  let value = tag.value_of(attribute);
  let href = url::clean(&value);
  let path = url::split(&href).path;
  // What the server fills in is most often the site's own root.
  if path.is_empty() || (document.is_computed(attribute.value) && graph.resolver.prefix_length(&href) == 0) {
    return own;
  }
  let names_folder = path.ends_with('/') || matches!(paths::file_name(path), "." | "..");
  let folder = graph
    .resolver
    .locate(&own, &href)
    .map(|(path, _)| if names_folder { path } else { paths::folder(&path).to_owned() });
  Base { folder, ..own }
}
