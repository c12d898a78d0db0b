//! The blocks that change a page's text.

use std::sync::Arc;

use super::Includer;
use crate::{
  graph::{ASKED, Chore},
  html::{self, Document, Tag},
  markers::{Action, Block, Rewrite, glob_pattern},
  source::{Base, Diagnostic, Edits, Result, Source, Span, Stitch, paths, url},
};

impl Includer<'_> {
  /// Goes on after an open question, so that one round finds them all.
  pub(super) fn rewrite(&self, document: &Document, blocks: &[Block], base: &Base, stitch: &mut Stitch) -> Result<()> {
    let mut globbed = Vec::new();
    let mut asked = Ok(());
    for block in blocks {
      let Action::Rewrite(rewrite) = &block.action else { continue };
      match self
        .rewrite_block(document, (block, rewrite), base, stitch, &mut globbed)
        .map_err(|error| error.at(block.open.start()))
      {
        Err(error) if error.code == ASKED => asked = Err(error),
        outcome => outcome?,
      }
    }
    asked
  }

  fn rewrite_block(
    &self,
    document: &Document,
    (block, rewrite): (&Block, &Rewrite),
    base: &Base,
    stitch: &mut Stitch,
    globbed: &mut Vec<String>,
  ) -> Result<()> {
    let (span, body) = (block.span(), &document.text()[block.body()]);
    let warn = |warning: Diagnostic| self.graph.warn(warning.at(span.start()).locate(&document.source));
    match rewrite {
      Rewrite::Text(text) => stitch.replace(span, text),
      Rewrite::Include(url) => {
        let remote = || Diagnostic::new("missing-file", format!("{url} is not a local file"));
        stitch.include(span, self.part(&self.graph.resolver.resolve(base, url).ok_or_else(remote)?)?);
      }
      Rewrite::Template => match &self.graph.ask(Chore::Template { text: body.trim().to_owned() })?.text {
        Some(text) => stitch.replace(span, text),
        None => warn(
          Diagnostic::new("unknown-block", "this template needs data, so the block's body is kept")
            .hint("Set the data option."),
        ),
      },
      Rewrite::Items(items) => stitch.replace(span, &self.seen_from_page(items).text),
      Rewrite::Named(name) => {
        let answer = self.graph.ask(Chore::Replace { name: name.clone(), file: self.page_name.into() })?;
        stitch.replace(span, &self.seen_from_page(answer.text.as_deref().unwrap_or_default()).text);
      }
      Rewrite::SetAttribute { name, value } => stitch.replace(span, &with_attribute(body, name, value)),
      Rewrite::EmbedFile { url, tag, language } => {
        let is_made_here =
          self.graph.resolver.resolve(base, url).is_some_and(|link| link.file().is_none()) && body.contains('<');
        if is_made_here {
          stitch.replace(block.open, &format!("<!-- build:{} inline -->", language.name()));
        } else {
          stitch.replace(span, tag);
        }
      }
      Rewrite::Glob => {
        let tags = self.copies(document.tag(document.index_at(span.start())), base, globbed, &warn)?;
        stitch.replace(span, &tags);
      }
    }
    Ok(())
  }

  /// The URLs in the items of `replace` start from the root.
  fn seen_from_page(&self, items: &str) -> Arc<Source> {
    let items = Document::of_text(items);
    let mut rebased = Stitch::of(&items.source);
    self.rebase_strays(&items, &Base::root(), &mut rebased);
    rebased.finish()
  }

  /// A file that an earlier tag names is skipped, so naming it before a wildcard moves it to the front.
  fn copies(&self, tag: Tag, base: &Base, globbed: &mut Vec<String>, warn: &dyn Fn(Diagnostic)) -> Result<String> {
    let Some(attribute) = glob_pattern(tag) else { return Ok(String::new()) };
    let (text, pattern) = (tag.document.text(), tag.value_of(attribute));
    let urls = self.graph.resolver.glob(base, &pattern)?;
    if urls.is_empty() {
      let problem = Diagnostic::new("missing-file", format!("no file matches {pattern}"));
      tag.attribute("glob").ok_or_else(|| problem.clone())?;
      warn(problem);
    }
    let url_name = if tag.name_of(attribute) != "glob" {
      &text[attribute.name]
    } else if tag.is("script") {
      "src"
    } else {
      "href"
    };
    let identity = |tag: Tag, url: &str| {
      format!("{} {} {}", tag.name(), tag.value("group").unwrap_or_default(), paths::join("", url))
    };
    let earlier = tag.document.tags().take_while(|other| other.index < tag.index);
    globbed.extend(
      earlier.filter(|other| other.is(&tag.name())).filter_map(|other| Some(identity(other, &other.value(url_name)?))),
    );
    let mut copies = String::new();
    for url in urls {
      if globbed.contains(&identity(tag, &url)) {
        continue;
      }
      globbed.push(identity(tag, &url));
      let spell = |other: &html::Attribute| match other.name == attribute.name {
        true => Some(format!("{url_name}{}", html::quoted_attribute(&url, None))),
        false => (tag.name_of(other) != "glob").then(|| text[other.span()].to_owned()),
      };
      copies += &html::start_tag(&tag.name(), tag.attributes().iter().filter_map(spell));
      copies += &text[Span::new(tag.span().end(), tag.outer_span().end())];
    }
    Ok(copies)
  }
}

/// A value that names a folder keeps each old file name. If no tag has the attribute, the first one gets it.
fn with_attribute(body: &str, name: &str, value: &str) -> String {
  let document = Document::of_text(body);
  let path = if url::is_remote(value) { url::after_host(value) } else { value };
  let is_folder = value.contains('/') && paths::extension(path).is_empty();
  let spelled = |value: &str| format!("=\"{}\"", value.replace('"', "&quot;"));
  let mut edits = Edits::default();
  for attribute in document.tags().filter_map(|tag| tag.attribute(name)) {
    let file_name = paths::file_name(&body[attribute.value]);
    let new = match path.rfind('/') {
      _ if !is_folder => value.to_owned(),
      Some(slash) => format!("{}{file_name}", &value[..value.len() - path.len() + slash + 1]),
      None => format!("{value}/{file_name}"),
    };
    edits.replace(attribute.assignment(), &spelled(&new));
  }
  if let Some(first) = document.tags().next().filter(|_| edits.is_empty()) {
    let end = first.attributes().last().map_or(first.token().name_span(), html::Attribute::span).end();
    edits.insert(end, &format!(" {name}{}", spelled(value)));
  }
  edits.apply(body)
}
