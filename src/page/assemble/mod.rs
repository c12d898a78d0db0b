//! Puts together a page that is made of several files, before anything else looks at it.

mod expand;
mod references;
mod rewrites;

use std::{cell::RefCell, sync::Arc};

pub use self::expand::{expanded, layout_chore};
use super::modules::goal_of;
use crate::{
  graph::{Graph, may_include},
  html::{self, Attribute, Document, Kind, Role, Syntax, Tag},
  inline::{Embedding, is_marked_tag, is_marked_url},
  js::{self, Goal},
  markers::{self, Action, Block},
  source::{Base, Diagnostic, Expansion, File, Link, Result, Source, Span, Stitch, paths, url},
};

struct Includer<'i> {
  graph: &'i Graph<'i>,
  page_name: &'i str,
  /// That of the page, from which a browser will resolve every URL. None follows imports and does nothing else.
  page_base: Option<&'i Base>,
  expansion: Expansion,
  files: RefCell<Vec<Arc<File>>>,
}

pub struct Assembled {
  pub document: Document,
  /// None of them is a `Rewrite` that is still to be done.
  pub blocks: Vec<Block>,
  /// The files that went into it.
  pub parts: Vec<Arc<File>>,
}

pub fn assemble(mut document: Document, base: &Base, graph: &Graph) -> Result<Assembled> {
  let source = document.source.clone();
  let includer = Includer {
    graph,
    page_name: &source.name,
    page_base: Some(base),
    expansion: Expansion::default(),
    files: RefCell::default(),
  };
  let mut stitch = Stitch::of(&source);
  let mut blocks = includer.expand(&document, base, &mut stitch)?;
  if !stitch.is_empty() {
    document = Document::scan(stitch.finish());
    blocks = includer.blocks(&document)?;
  }
  if graph.settings.clean_references {
    let mut stitch = Stitch::of(&document.source);
    references::clean_references(&document, base, graph.resolver, &mut stitch);
    document = Document::scan(stitch.finish());
    blocks = includer.blocks(&document)?;
  }
  Ok(Assembled { document, blocks, parts: includer.files.into_inner() })
}

/// The blocks of a page that `assemble` would leave as it is. None for any other.
pub fn plain_blocks(document: &Document, graph: &Graph) -> Option<Vec<Block>> {
  let blocks = markers::blocks(document, &graph.settings.choices, &|_| {}).ok()?;
  let is_plain = !graph.settings.clean_references
    && !blocks.iter().any(|block| matches!(block.action, Action::Rewrite(_)))
    && !document.tags().any(|tag| included_by(tag).is_some() || client_template(tag).is_some());
  is_plain.then_some(blocks)
}

/// For the entry of an application map, whose blocks and URLs stay as they are.
pub fn with_imports(source: Arc<Source>, base: &Base, graph: &Graph) -> Result<(Arc<Source>, Vec<Arc<File>>)> {
  let includer = Includer {
    graph,
    page_name: &source.name,
    page_base: None,
    expansion: Expansion::default(),
    files: RefCell::default(),
  };
  let mut stitch = Stitch::of(&source);
  includer.expand(&Document::scan(source.clone()), base, &mut stitch)?;
  Ok((stitch.finish(), includer.files.into_inner()))
}

#[inline]
fn included_by(tag: Tag<'_>) -> Option<&Attribute> {
  if tag.is("inline") {
    // X3D has an element of this name too, with a `url`.
    return tag.attribute("src");
  }
  let is_marked = |href: &&Attribute| {
    is_marked_tag(tag) || is_marked_url(&tag.value_of(href)) || tag.value_is("data-replace", "true")
  };
  (tag.is("link") && tag.has_rel("import")).then(|| tag.attribute("href").filter(is_marked)).flatten()
}

/// The text of a script that holds markup, if there may be an include in it.
#[inline]
fn client_template(tag: Tag) -> Option<Span> {
  let kind = tag.is("script").then(|| tag.value("type")).flatten()?.to_ascii_lowercase();
  let (body, _) = tag.content().filter(|_| ["html", "templ", "tmpl"].iter().any(|word| kind.contains(word)))?;
  ["<link", "<inline"].iter().any(|opener| tag.document.text()[body].contains(opener)).then_some(body)
}

impl Includer<'_> {
  fn blocks(&self, document: &Document) -> Result<Vec<Block>> {
    let graph = self.graph;
    // With nowhere to write a bundle, blocks stay, unless all that is in them gets embedded.
    if self.page_base.is_none() || (!graph.has_outputs && graph.settings.inline != Embedding::All) {
      return Ok(Vec::new());
    }
    let locate = |problem: Diagnostic| problem.locate(&document.source);
    markers::blocks(document, &graph.settings.choices, &|warning| graph.warn(locate(warning))).map_err(locate)
  }

  /// Returns the blocks as they were before.
  fn expand(&self, document: &Document, base: &Base, stitch: &mut Stitch) -> Result<Vec<Block>> {
    let work = || {
      let blocks = self.blocks(document)?;
      self.rewrite(document, &blocks, base, stitch)?;
      self.includes(document, None, base, stitch)?;
      for body in document.tags().filter_map(client_template) {
        let template = Document::of_text(&document.text()[body]);
        self.includes(&template, Some(body.start()), base, stitch)?;
      }
      if may_include(document.text()) {
        self.calls(document, base, stitch)?;
      }
      Ok(blocks)
    };
    self.expansion.enter(document.source.name.clone(), work).map_err(|error| match error.code {
      // The place is that of the tag which closes the cycle, in the file before.
      "cycle" | "limit" if error.offset().is_none() => error,
      _ => error.locate(&document.source),
    })
  }

  /// `in_script` is where `document` starts in its page, if it is the text of a script element.
  fn includes(&self, document: &Document, in_script: Option<usize>, base: &Base, stitch: &mut Stitch) -> Result<()> {
    let offset = in_script.unwrap_or(0);
    for (tag, attribute) in document.tags().filter_map(|tag| Some((tag, included_by(tag)?))) {
      let link = self.graph.resolver.resolve(base, &tag.value_of(attribute));
      // A template may compute the name.
      let Some(link) = link.filter(|link| in_script.is_none() || link.file().is_some()) else { continue };
      let at = offset + attribute.value.start();
      let part = self.part(&link).map_err(|error| error.at(at))?;
      if in_script.is_some() && js::embeddable_text(&part.text) != part.text {
        return Err(Diagnostic::new("syntax", format!("{} would end its script element", part.name)).at(at));
      }
      stitch.include(tag.outer_span().shifted(offset), part);
    }
    Ok(())
  }

  fn part(&self, link: &Link) -> Result<Arc<Source>> {
    let file = link.require()?;
    self.files.borrow_mut().push(file.clone());
    let document = Document::scan(self.graph.read(file, html::decode)?);
    self.expansion.grow(document.text().len())?;
    let mut stitch = Stitch::of(&document.source);
    self.expand(&document, &file.base(), &mut stitch)?;
    self.rebase_strays(&document, &file.base(), &mut stitch);
    Ok(stitch.finish())
  }

  /// A part's URLs are the page's. Those that lead somewhere only from the part's own folder are rewritten.
  fn rebase_strays(&self, part: &Document, base: &Base, stitch: &mut Stitch) {
    let Some(page_base) = self.page_base else { return };
    let folder = page_base.folder.as_deref().unwrap_or_default();
    let urls =
      html::references(part).into_iter().filter(|found| found.syntax == Syntax::Url && found.role != Role::Destination);
    for found in urls.filter(|found| included_by(part.tag(found.tag)).is_none()) {
      let written = part.tag(found.tag).value_of(&found.attribute);
      let file_from = |base| self.graph.resolver.resolve(base, &written).filter(|link| link.file().is_some());
      if let (None, Some(link)) = (file_from(page_base), file_from(base)) {
        let url::Parts { query, fragment, .. } = url::split(&link.url);
        let url = format!("{}{query}{fragment}", url::encode_path(&paths::relative(folder, &link.path)));
        stitch.replace(found.attribute.assignment(), &html::quoted_attribute(&url, found.attribute.quote));
      }
    }
  }

  /// `__inline()` in the page's scripts, and in its text.
  fn calls(&self, document: &Document, base: &Base, stitch: &mut Stitch) -> Result<()> {
    let mut in_sample = false;
    for (index, token) in document.tokens.iter().enumerate() {
      let (tag, text) = (document.tag(index), &document.text()[token.span]);
      match token.kind {
        Kind::StartTag | Kind::EndTag if ["pre", "code", "textarea"].iter().any(|name| tag.is(name)) => {
          in_sample = token.kind == Kind::StartTag;
        }
        Kind::Text | Kind::RawText if !in_sample && may_include(text) => {
          let opener = document.tag(index.saturating_sub(1));
          match goal_of(opener).filter(|_| token.kind == Kind::RawText && opener.is("script")) {
            Some(goal) => self.script_calls(text, token.span.start(), goal, base, stitch)?,
            None => self.text_calls(text, token.span.start(), base, stitch)?,
          }
        }
        _ => {}
      }
    }
    Ok(())
  }

  fn script_calls(&self, text: &str, offset: usize, goal: Goal, base: &Base, stitch: &mut Stitch) -> Result<()> {
    for (call, code) in
      self.graph.script_includes(text, base, &self.expansion).map_err(|error| error.shifted(offset))?
    {
      let refusal =
        || Diagnostic::new("syntax", format!("{} would end its script element", code.name)).at(offset + call.start());
      stitch.replace(call.shifted(offset), &js::embeddable(&code.text, goal).ok_or_else(refusal)?);
    }
    Ok(())
  }

  fn text_calls(&self, text: &str, offset: usize, base: &Base, stitch: &mut Stitch) -> Result<()> {
    for (at, _) in text.match_indices("__inline(") {
      let Some((path, length)) = js::leading_inline_call(&text[at..]) else { continue };
      let Some(link) = self.graph.resolver.resolve(base, path) else { continue };
      stitch
        .include(Span::new(at, at + length).shifted(offset), self.part(&link).map_err(|error| error.at(offset + at))?);
    }
    Ok(())
  }
}
