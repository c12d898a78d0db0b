//! The elements of a page as a browser relates them, with those that it only implies.

use std::borrow::Cow;

use crate::{
  html::{Document, Element, Kind, Tag, tree::HEAD_CONTENT},
  source::Span,
};

/// `html`, `head` and `body`.
const SECTIONS: usize = 3;

#[derive(Clone)]
pub struct Node<'d> {
  pub name: Cow<'d, str>,
  /// None for an element that is only implied.
  pub tag: Option<Tag<'d>>,
  pub inner: Span,
  pub outer: Span,
  pub(super) depth: usize,
  pub parent: Option<usize>,
  pub(super) previous: Option<usize>,
  pub(super) next: Option<usize>,
  pub(super) first_child: Option<usize>,
  last_child: Option<usize>,
}

impl Node<'_> {
  /// Empty for an element that is only implied.
  pub fn start_tag(&self) -> Span {
    self.tag.map_or(Span::at(self.outer.start()), |tag| tag.span())
  }
}

/// In document order.
pub fn nodes<'d>(document: &'d Document, elements: &[Element]) -> Vec<Node<'d>> {
  let mut tree =
    Builder { document, nodes: Vec::with_capacity(elements.len() + SECTIONS), root: None, head: None, body: None };
  // The node of each element, or of the one that takes its children.
  let mut places: Vec<Option<usize>> = Vec::with_capacity(elements.len());
  let (mut is_in_comment, mut previous) = (false, 0);
  for element in elements {
    // Asking each tag of one dormant stretch would search that again and again.
    if !document.tokens[previous..=element.tag].iter().all(|token| token.is_dormant) {
      is_in_comment = document.tag(element.tag).is_in_comment();
    }
    previous = element.tag;
    let parent = element.parent.and_then(|index| places[index]);
    places.push(if is_in_comment { parent } else { Some(tree.add(element, parent)) });
  }
  let end = tree
    .root
    .map(|root| &tree.nodes[root])
    .filter(|root| root.tag.is_some())
    .map_or(document.text().len(), |root| root.inner.end());
  let body = tree.section("body", end);
  for index in [0, body] {
    if tree.nodes[index].tag.is_none() {
      tree.extend(index, end);
    }
  }
  tree.nodes
}

struct Builder<'d> {
  document: &'d Document,
  nodes: Vec<Node<'d>>,
  root: Option<usize>,
  head: Option<usize>,
  body: Option<usize>,
}

impl<'d> Builder<'d> {
  fn push(
    &mut self,
    name: Cow<'d, str>,
    tag: Option<Tag<'d>>,
    (inner, outer): (Span, Span),
    parent: Option<usize>,
  ) -> usize {
    let index = self.nodes.len();
    let previous = parent.and_then(|parent| self.nodes[parent].last_child.replace(index));
    match (previous, parent) {
      (Some(previous), _) => self.nodes[previous].next = Some(index),
      (None, Some(parent)) => self.nodes[parent].first_child = Some(index),
      (None, None) => {}
    }
    self.nodes.push(Node {
      name,
      tag,
      inner,
      outer,
      depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
      parent,
      previous,
      next: None,
      first_child: None,
      last_child: None,
    });
    if let Some(parent) = parent.filter(|&parent| self.nodes[parent].tag.is_none()) {
      self.extend(parent, outer.end());
    }
    index
  }

  fn extend(&mut self, implied: usize, end: usize) {
    let node = &mut self.nodes[implied];
    node.outer = Span::new(node.outer.start(), end.max(node.outer.end()));
    node.inner = node.outer;
  }

  fn imply(&mut self, name: &'static str, at: usize, parent: Option<usize>) -> usize {
    self.push(name.into(), None, (Span::at(at), Span::at(at)), parent)
  }

  /// Text begins a body too.
  fn text_before(&self, at: usize) -> usize {
    let Some(from) = self.body.is_none().then(|| self.head.map_or(0, |head| self.nodes[head].outer.end())) else {
      return at;
    };
    let tokens =
      self.document.tokens[self.document.index_at(from)..].iter().take_while(|token| token.span.start() < at);
    let mut texts = tokens.filter(|token| token.kind == Kind::Text && !token.is_dormant);
    texts.find(|token| !self.document.text()[token.span].trim_ascii().is_empty()).map_or(at, |token| token.span.start())
  }

  /// The `html`, `head` or `body`. It and those before it are implied at `at` if they have not begun.
  fn section(&mut self, name: &str, at: usize) -> usize {
    if let ("html", Some(begun), _) | ("head", _, Some(begun)) = (name, self.root, self.head) {
      return begun;
    }
    let at = self.text_before(at);
    let root = self.root.unwrap_or_else(|| self.imply("html", at, None));
    self.root = Some(root);
    if name == "html" {
      return root;
    }
    let head = self.head.unwrap_or_else(|| self.imply("head", at, Some(root)));
    self.head = Some(head);
    if name == "head" {
      return head;
    }
    let body = self.body.unwrap_or_else(|| self.imply("body", at, Some(root)));
    *self.body.insert(body)
  }

  fn add(&mut self, element: &Element, parent: Option<usize>) -> usize {
    let (tag, at) = (self.document.tag(element.tag), element.outer.start());
    let (name, spans) = (tag.name(), (element.inner, element.outer));
    let is_on_top = parent.is_none() || parent == self.root;
    let parent = match &*name {
      "html" if self.root.is_none() => {
        self.root = Some(self.nodes.len());
        return self.push(name, Some(tag), spans, None);
      }
      "html" => return self.section("html", at),
      "head" if self.head.is_none() => {
        let root = self.section("html", at);
        self.head = Some(self.nodes.len());
        root
      }
      "body" if self.body.is_none() => {
        self.section("head", at);
        self.body = Some(self.nodes.len());
        self.section("html", at)
      }
      "head" | "body" => return self.section(&name, at),
      _ if is_on_top && self.body.is_none() && HEAD_CONTENT.contains(&&*name) => self.section("head", at),
      _ => match parent.filter(|_| !is_on_top) {
        Some(table) if name == "tr" && self.nodes[table].name == "table" => {
          let implied = self.nodes[table].last_child.filter(|&last| self.nodes[last].tag.is_none());
          implied.unwrap_or_else(|| self.imply("tbody", at, Some(table)))
        }
        Some(parent) => parent,
        None => self.section("body", at),
      },
    };
    self.push(name, Some(tag), spans, Some(parent))
  }
}
