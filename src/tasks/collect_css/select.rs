//! Decides which sheets of a page are merged, and with which others, and reads them.

use std::{
  borrow::Cow,
  path::{Path, PathBuf},
  sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{encoding::decode_sheet, settings::MergeSettings, urls};
use crate::{
  html::{self, Document, Element, Tag},
  markers::words::is_word,
  source::{Result, Source, Span, disk, is_js_space, url},
};

/// The text of a file or a `style` element that has at least a word in it.
pub struct Content {
  /// Named by its absolute path. An element gets one in the folder of the page's links.
  pub source: Arc<Source>,
  /// Its characters do not depend on the encoding of the page.
  pub has_own_encoding: bool,
}

/// A `link` or `style` element that is merged or removed.
pub struct Item<'d> {
  pub tag: Tag<'d>,
  pub outer: Span,
  /// None for a `style` element.
  pub file: Option<PathBuf>,
  pub label: String,
  /// An index into the selection's contents. None for an empty sheet.
  pub content: Option<usize>,
  /// Empty for all media.
  pub media: String,
}

#[derive(Default)]
pub struct Selection<'d> {
  /// Runs of sheets with no other sheet between them.
  pub groups: Vec<Vec<Item<'d>>>,
  /// To be removed.
  pub empty: Vec<Item<'d>>,
  /// The files of the links that stay.
  pub kept: Vec<PathBuf>,
  /// The links that lead to no file.
  pub missing: Vec<(Tag<'d>, PathBuf)>,
  /// A file is here once, however many links lead to it.
  pub contents: Vec<Content>,
}

struct Selector<'s, 'd> {
  settings: &'s MergeSettings,
  folder: &'s Path,
  selection: Selection<'d>,
  group: Vec<Item<'d>>,
  read: FxHashMap<PathBuf, Option<usize>>,
  styles: usize,
}

/// `folder` is the one that links start from.
pub fn select<'d>(document: &'d Document, folder: &Path, settings: &MergeSettings) -> Result<Selection<'d>> {
  let (selection, read) = Default::default();
  let mut selector = Selector { settings, folder, selection, group: Vec::new(), read, styles: 0 };
  for (element, is_pinned) in sheets_of(document) {
    match document.tag(element.tag) {
      tag if tag.is("link") => selector.link(tag, element.outer, is_pinned)?,
      _ if is_pinned => selector.end_group(),
      tag => selector.style(tag, element),
    }
  }
  selector.end_group();
  Ok(selector.selection)
}

pub fn value_of<'d>(tag: Tag<'d>, name: &str) -> Cow<'d, str> {
  tag.value(name).unwrap_or_default()
}

fn is_sheet(tag: Tag) -> bool {
  let links_sheet = || tag.is("link") && value_of(tag, "rel") == "stylesheet" && !value_of(tag, "href").is_empty();
  (tag.is("style") || links_sheet()) && matches!(&*value_of(tag, "type"), "" | "text/css")
}

/// The sheets in document order, and whether each is pinned: it would mean something else in another place.
fn sheets_of(document: &Document) -> impl Iterator<Item = (Element, bool)> {
  let (mut template_end, mut svg_end, mut preferred_title) = (0, 0, None);
  html::elements(document).into_iter().filter_map(move |element| {
    let (tag, outer) = (document.tag(element.tag), element.outer);
    if tag.is("template") {
      template_end = outer.end().max(template_end);
    } else if tag.is("svg") {
      svg_end = outer.end().max(svg_end);
    }
    if !is_sheet(tag) || outer.start() < template_end || tag.is_in_comment() {
      return None;
    }
    let title = value_of(tag, "title");
    let is_alternative = !title.is_empty() && *preferred_title.get_or_insert_with(|| title.clone()) != title;
    let is_disabled = tag.is("link") && tag.attribute("disabled").is_some();
    Some((element, tag.token().is_dormant || outer.start() < svg_end || is_alternative || is_disabled))
  })
}

fn media_of(tag: Tag) -> String {
  let media = value_of(tag, "media");
  let media = media.trim_matches(is_js_space);
  if media.eq_ignore_ascii_case("all") { String::new() } else { media.to_owned() }
}

impl<'d> Selector<'_, 'd> {
  fn end_group(&mut self) {
    if !self.group.is_empty() {
      self.selection.groups.push(std::mem::take(&mut self.group));
    }
  }

  fn link(&mut self, tag: Tag<'d>, outer: Span, is_pinned: bool) -> Result<()> {
    let href = value_of(tag, "href");
    let stays = is_pinned || self.settings.skipped.iter().any(|name| urls::is_called(&href, name));
    match urls::linked_file(self.folder, &href) {
      Some(file) if !stays && file.is_file() => {
        let content = self.read(&file)?;
        let item = Item { tag, outer, file: Some(file), label: href.into_owned(), content, media: media_of(tag) };
        let is_removed = content.is_none() && self.settings.remove_empty_ref;
        if is_removed { self.selection.empty.push(item) } else { self.group.push(item) }
      }
      Some(file) if !stays => {
        self.selection.missing.push((tag, file));
        // A server may still answer it.
        if !url::split(&href).query.is_empty() {
          self.end_group();
        }
      }
      file => {
        self.selection.kept.extend(file);
        self.end_group();
      }
    }
    Ok(())
  }

  fn style(&mut self, tag: Tag<'d>, element: Element) {
    let text = &tag.document.text()[element.inner];
    let mut item =
      Item { tag, outer: element.outer, file: None, label: String::new(), content: None, media: media_of(tag) };
    if has_word(text) {
      self.styles += 1;
      if !self.settings.collect_style {
        return self.end_group();
      }
      item.label = format!("Style tag #{}", self.styles);
      item.content = Some(self.add(&self.folder.join(&item.label), text.to_owned(), false));
      self.group.push(item);
    } else if self.settings.remove_empty_style {
      self.selection.empty.push(item);
    } else if self.settings.collect_style {
      self.group.push(item);
    }
  }

  fn read(&mut self, file: &Path) -> Result<Option<usize>> {
    if let Some(&content) = self.read.get(file) {
      return Ok(content);
    }
    let (text, has_own_encoding) = decode_sheet(&disk::read(file)?, self.settings.encoding.as_deref())?;
    let content = has_word(&text).then(|| self.add(file, text, has_own_encoding));
    self.read.insert(file.to_owned(), content);
    Ok(content)
  }

  fn add(&mut self, file: &Path, text: String, has_own_encoding: bool) -> usize {
    self.selection.contents.push(Content { source: Source::of_text(file.to_string_lossy(), text), has_own_encoding });
    self.selection.contents.len() - 1
  }
}

fn has_word(text: &str) -> bool {
  text.contains(is_word)
}

#[cfg(test)]
mod tests {
  use super::*;

  fn pins(html: &str) -> Vec<bool> {
    let document = Document::of_text(html.replace("[]", "<style></style>"));
    sheets_of(&document).map(|(_, is_pinned)| is_pinned).collect()
  }

  #[test]
  fn what_never_applies_is_no_sheet() {
    assert_eq!(pins("<template>[]</template><!--[if IE]>[]<![endif]--><link rel=icon href=a>[]"), [false]);
  }

  #[test]
  fn what_applies_only_at_times_is_pinned() {
    assert_eq!(pins("<noscript>[]</noscript><svg>[]</svg><link rel=stylesheet href=a disabled>"), [true; 3]);
    assert_eq!(pins("<style title=a></style><style title=b></style><style title=a></style>"), [false, true, false]);
  }
}
