//! What a page says of the site's other files.

use std::sync::Arc;

use super::{
  Page, Use,
  assemble::plain_blocks,
  documents::shows_document,
  modules::{Modules, goal_of},
  words,
};
use crate::{
  css::Outline,
  graph::Graph,
  html::{self, Attribute, Document, Kind, Role, ScriptKind, Syntax, Tag},
  inline::{Embedding, is_marked_tag, is_marked_url},
  js::{Goal, Habit, Reading},
  markers::{Action, Join},
  pins::{Clues, How, Load, Usage},
  source::{Base, Link, Source, Span, url},
};

const DEEPEST_FRAME: usize = 4;

struct Surveyor<'s> {
  page: &'s Page,
  graph: &'s Graph<'s>,
  clues: Clues,
  /// The build will update the references that lead to files.
  is_rewritten: bool,
  depth: usize,
  /// The last tag that loads a script or a sheet.
  last_code: Option<usize>,
}

impl Page {
  /// For an excerpt. None if the page is put together from more than its own text.
  pub fn scan_if_plain(source: Arc<Source>, base: Base, graph: &Graph) -> Option<Self> {
    let document = Document::scan(source);
    let blocks = plain_blocks(&document, graph)?;
    Some(Self::new(document, blocks, base, graph))
  }

  /// `is_rewritten` is false for markup that is copied as it is.
  pub fn clues(&self, graph: &Graph, is_rewritten: bool) -> Clues {
    Surveyor { page: self, graph, clues: graph.settings.new_clues(), is_rewritten, depth: 0, last_code: None }.run()
  }
}

impl Surveyor<'_> {
  fn run(mut self) -> Clues {
    let (page, document) = (self.page, &self.page.document);
    self.clues.encoding = Some(page.charset().inherited().encoding);
    html::hydration_marker(document).into_iter().for_each(|at| self.clues.add_habit(Habit::Hydrates, at));
    for &span in &document.server_tags {
      self.clues.add_text(&document.text()[span], span.start());
      self.clues.add_policy(&document.text()[span], span.start());
    }
    self.clues.has_server_code = self.clues.has_names();
    words::add_markup(&mut self.clues, document);
    if document.is_xml() {
      for (at, _) in document.text().match_indices("<?xml-stylesheet") {
        self.clues.add_text(document.text()[at + 2..].split(['<', '>']).next().unwrap_or_default(), at + 2);
      }
    }
    let (body, is_fragment) = (document.start_of_body(), document.is_fragment());
    let has_base = document.tags().any(|tag| tag.is("base"));
    let mut uses = page.uses.iter().peekable();
    for tag in document.tags() {
      let is_removed = page.is_removed(tag.span());
      for attribute in tag.attributes() {
        let used = uses.next_if(|used| used.reference.attribute.name == attribute.name);
        let first = self.clues.loads.len();
        match used {
          _ if is_removed || attribute.value.is_empty() => {}
          Some(used) => self.reference(used, is_fragment, has_base),
          None => self.attribute(tag, attribute),
        }
        let is_spoken_for = used.is_some_and(|used| used.block.is_some()) || is_marked_tag(tag);
        for load in &mut self.clues.loads[first..] {
          load.is_in_body = tag.span().start() >= body && !is_spoken_for;
        }
      }
      if let Some((span, _)) = tag.content().filter(|_| !is_removed && (tag.is("script") || tag.is("style"))) {
        self.inline_code(tag, span);
      }
    }
    if self.is_rewritten {
      self.modules();
      self.bundles();
    }
    self.clues
  }

  fn reference(&mut self, used: &Use, is_fragment: bool, has_base: bool) {
    let (tag, attribute) = (self.page.document.tag(used.reference.tag), &used.reference.attribute);
    let (value, at) = (tag.value_of(attribute), attribute.value.start());
    if is_fragment && (used.reference.syntax != Syntax::Url || url::is_relative(&value)) {
      // Its URLs start from whichever page a script puts it in.
      self.clues.add_url(&value, at);
    }
    let links: Vec<_> = match used.reference.syntax {
      Syntax::Css => {
        return self.sheet(&format!("a:{value}"), &value, Outline::of_declarations, How::Media, attribute.value);
      }
      Syntax::Url => vec![(&*value, used.link.clone())],
      Syntax::Srcset => {
        let resolve = |url| (url, self.graph.resolver.resolve(&self.page.base, url));
        html::srcset_urls(&value).into_iter().map(|span| resolve(&value[span])).collect()
      }
    };
    for (written, link) in links {
      let how = self.how(used, link.as_ref());
      if let Some(link) = link.as_ref().filter(|link| how != How::Linked && (link.anchored || has_base)) {
        let is_mapped = self.graph.resolver.prefix_length(&link.url) > 0;
        self.clues.from_root.extend((!is_mapped).then(|| (link.path.clone(), link.file().is_some())));
      }
      let has_integrity = tag.attribute("integrity").is_some();
      if matches!(how, How::Code(Usage::Script(..))) && link.as_ref().and_then(Link::file).is_none() {
        self.clues.add_unread_script(written, at);
      }
      match link.as_ref().and_then(Link::file) {
        Some(file) => {
          let settings = self.graph.settings;
          let is_joined = used.block.is_some() || (settings.bundle && how != How::Dormant);
          let is_joined = is_joined || is_marked_url(written) || settings.inline == Embedding::All;
          let needs_origin = used.reference.role == Role::Sprite;
          let id = tag.value("id").filter(|_| how != How::Linked).map(String::from);
          let is_code = settings.bundle && matches!(how, How::Code(_));
          let previous = is_code.then(|| self.last_code.replace(tag.index)).flatten();
          let is_optimized = settings.optimize.is_on();
          self.clues.loads.push(Load {
            needs_format: is_optimized && needs_format(tag, used),
            is_marked: is_optimized && (is_marked_url(written) || is_marked_tag(tag)),
            is_in_block: used.block.is_some(),
            follows_its_like: previous.is_some_and(|previous| are_alike_and_adjacent(tag.document.tag(previous), tag)),
            has_integrity,
            is_joined,
            needs_origin,
            id,
            ..Load::new(file, how, written, at)
          });
        }
        None if how == How::Linked => self.link(tag, written, at),
        None if written.starts_with("data:") => {}
        None => {
          self.clues.add_stray(written, at);
          self.clues.guarded.extend(has_integrity.then(|| (url::split(written).path.to_owned(), at as u32)));
        }
      }
    }
  }

  fn how(&self, used: &Use, link: Option<&Link>) -> How {
    let (tag, encoding) =
      (self.page.document.tag(used.reference.tag), self.page.charset_of(used.reference.tag).encoding);
    let shows_document = link.and_then(Link::file).is_some_and(|file| shows_document(tag, file));
    match used.reference.role {
      Role::Script | Role::Module if tag.token().is_dormant => How::Dormant,
      Role::Script => How::Code(Usage::Script(Goal::Classic, encoding)),
      Role::Module => How::Code(Usage::MODULE),
      Role::Sheet => How::Code(Usage::Sheet(encoding)),
      // Its handler makes it a stylesheet.
      Role::Hint if tag.value_is("as", "style") && tag.attribute("onload").is_some() => {
        How::Code(Usage::Sheet(encoding))
      }
      Role::Hint => How::Hint,
      Role::Media | Role::Sprite if !shows_document => How::Media,
      Role::Destination => How::Linked,
      _ => How::Document,
    }
  }

  /// A link to a folder is one to its page, and says nothing of the other files there.
  fn link(&mut self, tag: Tag, url: &str, at: usize) {
    match url.trim_start().split_at_checked(11).filter(|(scheme, _)| scheme.eq_ignore_ascii_case("javascript:")) {
      Some((_, code)) => self.handler(code, at),
      None => self.clues.add_url(url, at),
    }
    self.clues.hosts.extend((tag.has_rel("canonical") && url::is_remote(url)).then(|| url::host(url).to_owned()));
  }

  /// One in which no browser looks for a file, though a script or a crawler may.
  fn attribute(&mut self, tag: Tag, attribute: &Attribute) {
    let (name, value, at) = (tag.name_of(attribute), tag.value_of(attribute), attribute.value.start());
    match &*name {
      // The build updates the digests in these two.
      "integrity" => {}
      "content" if tag.value_is("http-equiv", "content-security-policy") => self.clues.add_policy(&value, at),
      "href" if tag.is("base") => {}
      "href" | "action" => self.link(tag, &value, at),
      "data-build" | "glob" | "group" if tag.is("script") || tag.is("link") => {}
      "srcdoc" => self.frame(&value, at),
      _ if html::is_inert_attribute(name.as_bytes()) || value.starts_with("data:") => {}
      _ if name.starts_with("on") => self.handler(&value, at),
      _ => {
        self.clues.add_text(&value, at);
        let is_own_url = name == "content" && tag.value_is("property", "og:url") && url::is_remote(&value);
        self.clues.hosts.extend(is_own_url.then(|| url::host(&value).to_owned()));
      }
    }
  }

  fn frame(&mut self, markup: &str, at: usize) {
    if self.depth >= DEEPEST_FRAME {
      return self.clues.add_text(markup, at);
    }
    let source = Source::new("", (markup.to_owned(), self.page.charset()));
    let page = Page::scan_without_markers(source, self.page.link_base.clone(), self.graph);
    let (graph, clues, depth) = (self.graph, self.graph.settings.new_clues(), self.depth + 1);
    let inner = Surveyor { page: &page, graph, clues, is_rewritten: false, depth, last_code: None };
    self.clues.add_frame(inner.run(), at);
  }

  fn script(&mut self, code: &str, at: usize) -> Option<Reading> {
    let reading = Reading::of_text(code);
    self.clues.add_properties(code, at);
    match &reading {
      Some(reading) => self.clues.add_script(reading, at),
      None => self.clues.add_text(code, at),
    }
    reading
  }

  /// No module graph starts in an attribute, so what it imports is only named.
  fn handler(&mut self, code: &str, at: usize) {
    let reading = self.script(code, at);
    reading.iter().flat_map(|reading| &reading.imports).for_each(|(specifier, _)| self.clues.add_text(specifier, at));
  }

  /// `css` is `written`, made whole.
  fn sheet(&mut self, css: &str, written: &str, read: fn(&str) -> Outline, how: How, span: Span) {
    let (outline, first) = (self.page.outline(span, css, read, self.graph), self.clues.loads.len());
    // A place is only for a message, and not worth a long search.
    let start = &self.page.document.text()[span];
    let start = &start[..start.floor_char_boundary(1 << 14)];
    let place = |part: &str| span.start() + start.find(part).unwrap_or(0);
    self.clues.add_sheet((css, &outline), (self.graph.resolver, &self.page.base), how, place);
    self.clues.hold_loads_since(first, written);
  }

  fn inline_code(&mut self, tag: Tag, span: Span) {
    let text = &self.page.document.text()[span];
    if tag.is("style") {
      let first = self.clues.loads.len();
      self.sheet(text, text, Outline::of_sheet, How::Asset, span);
      // A framework may hydrate the head too, and compares the text of a `style`.
      self.clues.loads[first..].iter_mut().for_each(|load| load.is_in_body = true);
    } else if goal_of(tag).is_some() {
      self.script(text, span.start());
    } else if tag.script_kind() != ScriptKind::ImportMap || !self.is_rewritten || !names_urls_only(text) {
      self.clues.add_text(text, span.start());
    }
  }

  fn modules(&mut self) {
    let Ok(modules) = Modules::of(self.page, self.graph) else { return };
    let settings = self.graph.settings;
    let is_joined = settings.bundle || settings.inline == Embedding::All || !self.page.blocks.is_empty();
    let is_open = modules.roots.iter().any(|root| root.set.is_open);
    for root in &modules.roots {
      let at = self.page.document.tokens[root.tag].span.start();
      let is_entry_only = root.is_module_file && !is_open && !root.set.is_imported(&root.set.files[0]);
      let imported = root.set.files[usize::from(is_entry_only)..].iter();
      self.clues.loads.extend(imported.map(|file| Load { is_joined, ..Load::new(file, How::Imported, "", at) }));
    }
    for (name, url) in modules.map.entries() {
      match self.graph.resolver.resolve(&self.page.base, url).as_ref().and_then(Link::file) {
        Some(file) => {
          self.clues.loads.extend(is_open.then(|| Load::new(file, How::Imported, url, 0)));
          self.clues.mapped.push((name.to_owned(), url.to_owned(), Some(file.clone())));
        }
        None => {
          let folder = self.graph.resolver.locate(&self.page.base, url).filter(|_| url.ends_with('/'));
          self.clues.mapped.extend(folder.map(|(path, _)| (name.to_owned(), path, None)));
          if is_open || url::is_remote(url) {
            self.clues.add_text(url, 0);
          }
          if url::is_remote(url) {
            self.clues.add_unread_script(url, 0);
          }
        }
      }
    }
    self.clues.forget_imports();
  }

  fn bundles(&mut self) {
    for block in &self.page.blocks {
      if let Action::Join(Join { output: Some(output), .. }) = &block.action {
        let is_new = self.graph.resolver.resolve(&self.page.link_base, output).filter(|link| link.file().is_none());
        self.clues.bundles.extend(is_new.map(|link| link.path));
      }
    }
  }
}

/// Whether the type of the file is stated, or matters to more than today's browsers.
fn needs_format(tag: Tag, used: &Use) -> bool {
  let is_icon = tag.is("link") && used.reference.role == Role::Media && used.reference.syntax == Syntax::Url;
  let is_fallback = || {
    let before = tag.document.tokens[..tag.index].iter().enumerate().rev();
    let mut before = before.filter(|(_, token)| token.kind == Kind::StartTag).map(|(index, _)| tag.document.tag(index));
    before.next().is_some_and(|source| source.is("source") && source.attribute("type").is_some())
  };
  let has_type = tag.attribute("type").is_some() && ["source", "object", "embed"].iter().any(|name| tag.is(name));
  is_icon || has_type || ((tag.is("img") || tag.is("source")) && is_fallback())
}

/// As far as a survey can tell: the plan of the page has the last word.
fn are_alike_and_adjacent(first: Tag, second: Tag) -> bool {
  let document = first.document;
  let between = document.tokens.get(document.index_at(first.outer_span().end())..second.index).unwrap_or_default();
  let is_nothing =
    |token: &html::Token| token.kind == Kind::Comment || document.text()[token.span].trim_ascii().is_empty();
  let agree = |name: &&str| first.attribute(name).is_some() == second.attribute(name).is_some();
  let media_of = |tag: Tag| tag.value("media").filter(|media| !media.is_empty() && media != "all").map(String::from);
  first.name() == second.name()
    && between.iter().all(is_nothing)
    && ["defer", "async", "nomodule", "crossorigin", "id", "title"].iter().all(agree)
    && media_of(first) == media_of(second)
}

/// Such an import map is followed with the modules. Any other is text.
fn names_urls_only(json: &str) -> bool {
  let mut map = crate::graph::ImportMap::default();
  map.add(json, &Base::default());
  !(map.is_intricate || map.has_integrity)
}
