//! Goes through a page as a laptop's browser does, and notes each file that it would fetch.

use std::{collections::BTreeMap, sync::Arc};

use encoding_rs::UTF_8;

use super::{
  cascade::Needs,
  styles::{DEFAULTS, Styles},
};
use crate::{
  css::{self, Syntax},
  graph::{Graph, ImportMap, is_script},
  html::{self, Node, ScriptKind, Tag, Tree},
  js::{self, Facts, Goal},
  page::Page,
  source::{Base, File, Link, Memo, limits, paths, url},
};

/// A site, with the sheets that its pages share.
pub struct Library<'l> {
  graph: &'l Graph<'l>,
  sheets: Memo<Arc<File>, Option<Arc<Styles>>>,
}

impl<'l> Library<'l> {
  pub fn new(graph: &'l Graph<'l>) -> Self {
    Self { graph, sheets: Memo::default() }
  }

  /// None if there is no such page, or it cannot be read.
  pub fn page(&self, path: &str) -> Option<(Arc<File>, Page)> {
    let file = self.graph.resolver.resolve(&Base::root(), &url::encode_path(path))?.file()?.clone();
    self.scan(&file).map(|page| (file, page))
  }

  fn scan(&self, file: &File) -> Option<Page> {
    Some(Page::scan_without_markers(file.read(html::decode).ok()?, file.base(), self.graph))
  }

  /// The local files, the page's own included. A file that has two URLs is there twice.
  pub fn downloads(&self, own: &Arc<File>, page: &Page) -> Vec<Arc<File>> {
    let mut visit = Visit { library: self, files: [((own.path.clone(), String::new()), own.clone())].into(), depth: 0 };
    visit.page(page);
    visit.files.into_values().collect()
  }
}

struct Visit<'v> {
  library: &'v Library<'v>,
  /// By path and query.
  files: BTreeMap<(String, String), Arc<File>>,
  /// Of frames and imports.
  depth: usize,
}

impl Visit<'_> {
  fn link(&self, base: &Base, url: &str) -> Option<Link> {
    self.library.graph.resolver.resolve(base, url).filter(|link| link.file().is_some())
  }

  /// The file, and whether this is the first request for that URL.
  fn fetch(&mut self, link: Option<Link>) -> Option<(Arc<File>, bool)> {
    let link = link?;
    let (file, query) = (link.file()?, url::split(&link.url).query.to_owned());
    Some((file.clone(), self.files.insert((file.path.clone(), query), file.clone()).is_none()))
  }

  fn fetch_url(&mut self, base: &Base, url: &str) -> Option<(Arc<File>, bool)> {
    self.fetch(self.link(base, url))
  }

  fn deeper(&mut self, work: impl FnOnce(&mut Self)) {
    if self.depth < limits::IMPORT_DEPTH {
      self.depth += 1;
      work(self);
      self.depth -= 1;
    }
  }

  fn page(&mut self, page: &Page) {
    let tree = Tree::new(&page.document);
    let Ok(nodes) = tree.nodes() else { return };
    let tags = live_tags(nodes);
    let (mut sheets, mut attributes) = (vec![DEFAULTS.clone()], Vec::new());
    for &(index, tag) in &tags {
      let style = tag.value("style").map(|text| Styles::of(&Syntax::of_declarations(&text), page.base.clone()));
      attributes.extend(style.map(|style| (index, style)));
      self.sheet_tag(tag, &page.base, &mut sheets);
    }
    let needs = Needs::of(&tree, nodes, &sheets, &attributes);
    needs.images.iter().for_each(|(base, url)| _ = self.fetch_url(base, url));
    let scripts: Vec<_> = tags.iter().map(|&(_, tag)| tag).filter(|tag| tag.is("script")).collect();
    self.fonts(&sheets, &needs, &scripts);
    self.scripts(&scripts, &page.base);
    for &(index, tag) in tags.iter().filter(|(index, tag)| needs.shows[*index] || !tag.value_is("loading", "lazy")) {
      let Some(url) = media_of(tag, index, nodes) else { continue };
      let Some((file, true)) = self.fetch_url(&page.base, &url) else { continue };
      if let Some(inner) = tag.name().ends_with("frame").then(|| self.library.scan(&file)).flatten() {
        self.deeper(|visit| visit.page(&inner));
      }
    }
    let icons = tags.iter().filter(|(_, tag)| tag.is("link") && tag.has_rel("icon"));
    let icon = icons.filter_map(|(_, tag)| tag.value("href")).max_by_key(|href| href.contains(".svg"));
    icon.filter(|_| self.depth == 0).into_iter().for_each(|href| _ = self.fetch_url(&page.base, &href));
  }

  fn sheet_tag(&mut self, tag: Tag, base: &Base, sheets: &mut Vec<Arc<Styles>>) {
    let applies = || css::media_holds(&tag.value("media").unwrap_or_default()) && !tag.has_rel("alternate");
    if let Some((span, _)) = tag.content().filter(|_| tag.is("style") && tag.is_css() && applies()) {
      let styles = Styles::of(&Syntax::of_sheet(&tag.document.text()[span]), base.clone());
      self.sheet(Arc::new(styles), true, sheets);
    } else if tag.is("link") && tag.has_rel("stylesheet") && tag.attribute("disabled").is_none() {
      // One that is loaded as `print` and switches itself on is a common way not to block the page.
      let applies = applies() || tag.attribute("onload").is_some();
      self.linked_sheet(base, &tag.value("href").unwrap_or_default(), applies, sheets);
    }
  }

  fn linked_sheet(&mut self, base: &Base, url: &str, applies: bool, sheets: &mut Vec<Arc<Styles>>) {
    let Some((file, _)) = self.fetch_url(base, url).filter(|(_, is_new)| applies || *is_new) else { return };
    let read = || file.read(|bytes| css::decode(bytes, UTF_8)).ok();
    let parse = || read().map(|source| Arc::new(Styles::of(&Syntax::of_sheet(&source.text), file.base())));
    let Some(styles) = self.library.sheets.get(&file, parse) else { return };
    if !sheets.iter().any(|known| Arc::ptr_eq(known, &styles)) {
      self.deeper(|visit| visit.sheet(styles, applies, sheets));
    }
  }

  fn sheet(&mut self, styles: Arc<Styles>, applies: bool, sheets: &mut Vec<Arc<Styles>>) {
    // It is listed while its imports are followed, which ends a cycle.
    let place = sheets.len();
    sheets.push(styles.clone());
    styles.imports.iter().for_each(|(url, holds)| self.linked_sheet(&styles.base, url, applies && *holds, sheets));
    sheets.remove(place);
    sheets.extend(applies.then_some(styles));
  }

  fn fonts(&mut self, sheets: &[Arc<Styles>], needs: &Needs, scripts: &[Tag]) {
    let all = sheets.iter().flat_map(|sheet| sheet.faces.iter().map(|face| (&sheet.base, face)));
    let (bases, faces): (Vec<_>, Vec<_>) = all.unzip();
    let drawing = needs.faces_among(&faces);
    let code: Vec<_> = scripts.iter().filter_map(|tag| Some(&tag.document.text()[tag.content()?.0])).collect();
    for (index, (base, face)) in bases.into_iter().zip(faces).enumerate() {
      let Some(link) = face.urls.iter().find_map(|url| self.link(base, url)) else { continue };
      // A page's own script names a font only to load it early.
      if drawing.contains(&index) || code.iter().any(|code| code.contains(paths::file_name(&link.path))) {
        self.fetch(Some(link));
      }
    }
  }

  fn scripts(&mut self, scripts: &[Tag], base: &Base) {
    let graph = self.library.graph;
    let (mut map, mut links, mut followed) = (ImportMap::default(), Vec::new(), Vec::new());
    let imports = |facts: &Facts, base: &Base, map: &ImportMap| -> Vec<Link> {
      let eager = facts.imports.iter().filter(|import| !import.is_lazy);
      eager.filter_map(|import| map.resolve(&import.specifier, base, graph.resolver)).collect()
    };
    for tag in scripts {
      let text = tag.content().map_or("", |(span, _)| &tag.document.text()[span]);
      match (tag.script_kind(), tag.value("src")) {
        (ScriptKind::ImportMap, _) => map.add(text, base),
        (ScriptKind::Classic, Some(src)) if tag.attribute("nomodule").is_none() => _ = self.fetch_url(base, &src),
        (ScriptKind::Module, Some(src)) => links.extend(self.link(base, &src)),
        (ScriptKind::Module, None) => {
          let facts = js::inspect(text, Goal::Module).ok().and_then(|inspected| inspected.facts.ok());
          links.extend(facts.iter().flat_map(|facts| imports(facts, base, &map)));
        }
        _ => {}
      }
    }
    while let Some(link) = links.pop() {
      let Some((file, _)) = self.fetch(Some(link)).filter(|(file, _)| is_script(file) && !followed.contains(file))
      else {
        continue;
      };
      if let Ok(script) = graph.script(&file, Goal::Module, UTF_8) {
        links.extend(graph.facts(&script).into_iter().flatten().flat_map(|facts| imports(facts, &file.base(), &map)));
      }
      followed.push(file);
    }
  }
}

/// Those that a browser with scripts acts on, each with the index of its node.
fn live_tags<'d>(nodes: &[Node<'d>]) -> Vec<(usize, Tag<'d>)> {
  let mut is_inert = Vec::with_capacity(nodes.len());
  for node in nodes {
    is_inert.push(node.parent.is_some_and(|parent| is_inert[parent] || nodes[parent].name == "template"));
  }
  let tags = nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.tag?)));
  tags.filter(|(index, tag)| !is_inert[*index] && !tag.token().is_dormant).collect()
}

/// The URL that a tag fetches by itself, unless it is a script or a sheet. Sound and video wait to be played.
fn media_of(tag: Tag, index: usize, nodes: &[Node]) -> Option<String> {
  let value = |name| tag.value(name).map(Into::into);
  let media_holds = |tag: &Tag| css::media_holds(&tag.value("media").unwrap_or_default());
  match &*tag.name() {
    "img" => {
      let picture = nodes[index].parent.filter(|&parent| nodes[parent].name == "picture");
      let sources = picture.iter().flat_map(|&picture| &nodes[picture + 1..index]).filter_map(|node| node.tag);
      let chosen = sources.filter(|tag| tag.is("source")).find(media_holds).unwrap_or(tag);
      candidate(chosen, ["srcset", "src", "sizes"])
    }
    "link" if ["preload", "modulepreload", "prefetch"].iter().any(|rel| tag.has_rel(rel)) && media_holds(&tag) => {
      candidate(tag, ["imagesrcset", "href", "imagesizes"])
    }
    "iframe" | "frame" | "embed" | "input" => value("src"),
    "image" | "use" | "feimage" => value("href").or_else(|| value("xlink:href")),
    "video" => value("poster"),
    "object" => value("data"),
    "body" | "table" | "tr" | "td" | "th" => value("background"),
    _ => None,
  }
}

fn candidate(tag: Tag, names: [&str; 3]) -> Option<String> {
  let [set, single, sizes] = names.map(|name| tag.value(name));
  let slot = css::slot_width(&sizes.unwrap_or_default());
  html::choose_from_srcset(&set.unwrap_or_default(), single.as_deref(), slot).map(str::to_owned)
}
