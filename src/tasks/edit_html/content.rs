//! The entries that remove elements or change what they hold.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::{
  open::{self, closed, closes_itself, end_tags, is_open},
  plan::Plan,
};
use crate::{
  css,
  html::{Document, Node, Tree, escape_text, is_void},
  js::{self, Goal},
  source::{Result, Span},
};

pub fn remove(plan: &mut Plan, tree: &Tree, nodes: &[&Node]) -> Result<()> {
  let mut open = open::by_end(tree);
  for node in outermost(nodes) {
    // Its start tag may be all that ends these. What ends an open one of the same name ends them as well.
    let ended = open.remove(&node.outer.start()).unwrap_or_default();
    let follows_its_like = ended.first().is_some_and(|first| first.name() == node.name);
    let stay_open = node.tag.is_none_or(|tag| follows_its_like && is_open(tag, node.inner, node.outer));
    let (closed_here, passed_on) = if stay_open { (Vec::new(), ended) } else { (ended, Vec::new()) };
    plan.replace(node.outer, &[&end_tags(&closed_here)])?;
    open.insert(node.outer.end(), passed_on);
  }
  Ok(())
}

pub fn append(plan: &mut Plan, tree: &Tree, nodes: &[&Node], markup: &str) -> Result<()> {
  let (content, mut open) = (Content::new(tree, nodes, markup, closed(markup)?)?, open::by_end(tree));
  // Inner ones first, since several may end at one offset.
  for node in containers(nodes).rev() {
    let end = node.inner.end();
    let children = open.get_mut(&end).map_or_else(Vec::new, |ending| {
      ending.split_off(ending.partition_point(|tag| tag.span().start() < node.start_tag().end()))
    });
    put(plan, node, Span::at(end), &(end_tags(&children) + content.spelled_for(node)))?;
  }
  Ok(())
}

pub fn prepend(plan: &mut Plan, tree: &Tree, nodes: &[&Node], markup: &str) -> Result<()> {
  let content = Content::new(tree, nodes, markup, closed(markup)?)?;
  containers(nodes).try_for_each(|node| {
    let start = node.inner.start();
    let dropped = dropped_line_end(node, &tree.document.text()[start..]);
    put(plan, node, Span::at(start + dropped.map_or(0, str::len)), content.spelled_for(node))
  })
}

pub fn text(plan: &mut Plan, tree: &Tree, nodes: &[&Node], text: &str) -> Result<()> {
  let nodes = outermost(nodes);
  let content = Content::new(tree, &nodes, text, escape_text(text))?;
  containers(&nodes).try_for_each(|node| put(plan, node, node.inner, content.spelled_for(node)))
}

/// `nodes` are in document order.
fn outermost<'t, 'd>(nodes: &[&'t Node<'d>]) -> Vec<&'t Node<'d>> {
  let mut nodes = nodes.to_vec();
  nodes.dedup_by(|later, kept| later.outer.end() <= kept.outer.end());
  nodes
}

fn containers<'t, 'd>(nodes: &[&'t Node<'d>]) -> impl DoubleEndedIterator<Item = &'t Node<'d>> {
  nodes.iter().copied().filter(|node| !is_void(&node.name))
}

/// Replaces a part of what a node holds.
fn put(plan: &mut Plan, node: &Node, part: Span, content: &str) -> Result<()> {
  let content = [if part.start() == node.inner.start() { lead(node, content)? } else { "" }, content];
  match node.tag.filter(|&tag| closes_itself(tag, node.outer)).map(|tag| tag.span().end()) {
    Some(end) => plan.unfold(Span::new(end - "/>".len(), end), &content.concat(), &node.name),
    None => plan.replace(part, &content),
  }
}

/// What has to go before `content` for all of it to be the start of what the node holds.
fn lead(node: &Node, content: &str) -> Result<&'static str> {
  // Without its start tag, a body would lose a first script or link to the head.
  if node.tag.is_none() && node.name == "body" {
    let document = Document::of_text(content);
    return Ok(if Tree::new(&document).select("head > *")?.is_empty() { "" } else { "<body>" });
  }
  Ok(if dropped_line_end(node, content).is_some() { "\n" } else { "" })
}

/// The line end that a browser drops when `content` comes first in this node.
fn dropped_line_end(node: &Node, content: &str) -> Option<&'static str> {
  let is_preformatted = matches!(&*node.name, "pre" | "textarea" | "listing");
  ["\r\n", "\r", "\n"].into_iter().find(|&line_end| is_preformatted && content.starts_with(line_end))
}

/// What an entry puts into elements, spelled once for each kind of place.
struct Content<'c> {
  given: &'c str,
  ordinary: String,
  sheet: OnceCell<String>,
  classic_script: OnceCell<String>,
  module: OnceCell<String>,
  /// Where the scripts and styles of SVG start. Their code is ordinary text, with entities.
  in_svg: FxHashSet<usize>,
}

impl<'c> Content<'c> {
  fn new(tree: &Tree, nodes: &[&Node], given: &'c str, ordinary: String) -> Result<Self> {
    let has_code = nodes.iter().any(|node| matches!(&*node.name, "script" | "style"));
    let in_svg = if has_code { tree.select("svg :is(script, style):not(foreignObject *)")? } else { Vec::new() };
    let in_svg = in_svg.iter().map(|node| node.outer.start()).collect();
    let (sheet, classic_script, module) = Default::default();
    Ok(Self { given, ordinary, sheet, classic_script, module, in_svg })
  }

  fn spelled_for(&self, node: &Node) -> &str {
    let script = |goal| js::embeddable_script_or_text(self.given, goal).into_owned();
    let is_module = || node.tag.and_then(|tag| tag.value("type")).is_some_and(|kind| kind == "module");
    match &*node.name {
      "script" | "style" if self.in_svg.contains(&node.outer.start()) => &self.ordinary,
      "script" if is_module() => self.module.get_or_init(|| script(Goal::Module)),
      "script" => self.classic_script.get_or_init(|| script(Goal::Classic)),
      "style" => self.sheet.get_or_init(|| css::embeddable(self.given)),
      _ => &self.ordinary,
    }
  }
}
