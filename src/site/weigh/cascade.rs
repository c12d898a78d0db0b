//! Enough of the cascade to say which elements show, and which images and fonts they need.

use std::{rc::Rc, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::styles::{BOXES, Styles};
use crate::{
  css::{Face, Font, Setting, Word},
  html::{Kind, Node, Tree, is_block},
  source::Base,
};

/// An element that holds a line needs its own font for the line's height, even if it draws no letter.
const STRUT: &str = "x";
/// Variables may refer to each other without end.
const MOST_SUBSTITUTIONS: usize = 64;

/// Of two settings, that with the greater rank wins: `!important`, a `style` attribute, no layer, specificity, order.
type Rank = (bool, bool, bool, u32, usize, usize);

#[derive(Clone, Copy)]
struct Declared<'s> {
  rank: Rank,
  setting: &'s Setting,
  base: &'s Base,
}

#[derive(Clone, Default)]
struct Inherited<'s> {
  font: Font,
  variables: Rc<FxHashMap<&'s str, &'s [Word]>>,
}

#[derive(Default)]
pub struct Needs<'s> {
  /// For each node.
  pub shows: Vec<bool>,
  pub images: Vec<(&'s Base, String)>,
  /// The letters that each font has to draw.
  letters: FxHashMap<Font, FxHashSet<char>>,
}

impl<'s> Needs<'s> {
  /// `attributes` has the `style` of each node that has one.
  pub fn of(tree: &Tree, nodes: &[Node], sheets: &'s [Arc<Styles>], attributes: &'s [(usize, Styles)]) -> Self {
    let mut declared = declarations(tree, nodes, sheets, attributes);
    let (mut needs, mut styles) = (Self::default(), Vec::<Option<Inherited>>::with_capacity(nodes.len()));
    for (index, node) in nodes.iter().enumerate() {
      let [own, pseudo @ ..] = &mut declared[index];
      let parent = node.parent.map_or(Some(Inherited::default()), |parent| styles[parent].clone());
      let style = parent.and_then(|parent| needs.compute(own, &parent));
      for (part, style) in pseudo.iter_mut().filter_map(|part| Some((part, style.as_ref()?))) {
        if part.iter().any(|one| one.setting.property == "content") && needs.compute(part, style).is_some() {
          needs.draw(&style.font, STRUT);
        }
      }
      styles.push(style);
    }
    for (index, text) in texts(tree, nodes) {
      let Some(style) = styles[index].as_ref().filter(|_| !text.trim().is_empty()) else { continue };
      needs.draw(&style.font, &text);
      let holder = nodes[index].parent.filter(|_| !is_block(&nodes[index].name));
      holder.and_then(|holder| styles[holder].as_ref()).into_iter().for_each(|style| needs.draw(&style.font, STRUT));
    }
    needs.shows = styles.iter().map(Option::is_some).collect();
    needs
  }

  /// The indexes of those that draw something.
  pub fn faces_among(&self, faces: &[&Face]) -> FxHashSet<usize> {
    let all = self.letters.iter().flat_map(|(font, letters)| letters.iter().map(move |&letter| (font, letter)));
    all.filter_map(|(font, letter)| font.face_for(letter, faces)).collect()
  }

  fn draw(&mut self, font: &Font, text: &str) {
    let mut letters = text.chars().filter(|letter| !letter.is_whitespace()).peekable();
    if letters.peek().is_some() {
      self.letters.entry(font.clone()).or_default().extend(letters);
    }
  }

  /// Notes what a box needs. None if it does not show.
  fn compute(&mut self, declared: &mut [Declared<'s>], parent: &Inherited<'s>) -> Option<Inherited<'s>> {
    declared.sort_by_key(|one| one.rank);
    let mut style = parent.clone();
    let is_custom = |one: &&Declared| one.setting.property.starts_with("--");
    for Declared { setting, .. } in declared.iter().filter(is_custom) {
      Rc::make_mut(&mut style.variables).insert(&setting.property, &setting.value);
    }
    let mut winners = FxHashMap::default();
    for Declared { setting, base, .. } in declared.iter().filter(|one| !is_custom(one)) {
      let value = substituted(&setting.value, &style.variables, &mut { MOST_SUBSTITUTIONS });
      if setting.property.starts_with("font") {
        style.font.set(&setting.property, &value, &parent.font);
      } else {
        winners.insert(setting.property.as_str(), (*base, value));
      }
    }
    let is_none = |property| winners.get(property).is_some_and(|(_, value)| *value == [Word::Keyword("none".into())]);
    if is_none("display") || is_none("content") {
      return None;
    }
    for (property, (base, value)) in winners {
      for word in value {
        match word {
          Word::Url(url) => self.images.push((base, url)),
          Word::Text(text) if property == "content" => self.draw(&style.font, &text),
          _ => {}
        }
      }
    }
    Some(style)
  }
}

fn substituted(value: &[Word], variables: &FxHashMap<&str, &[Word]>, budget: &mut usize) -> Vec<Word> {
  let mut words = Vec::new();
  for word in value {
    match word {
      Word::Variable(..) if *budget == 0 => {}
      Word::Variable(name, fallback) => {
        *budget -= 1;
        words.extend(substituted(variables.get(name.as_str()).copied().unwrap_or(fallback), variables, budget));
      }
      _ => words.push(word.clone()),
    }
  }
  words
}

/// For each box of each node.
fn declarations<'s>(
  tree: &Tree,
  nodes: &[Node],
  sheets: &'s [Arc<Styles>],
  attributes: &'s [(usize, Styles)],
) -> Vec<[Vec<Declared<'s>>; BOXES]> {
  let mut by_key = FxHashMap::<String, Vec<usize>>::default();
  for (index, node) in nodes.iter().enumerate() {
    let [id, classes] = ["id", "class"].map(|name| node.tag.and_then(|tag| tag.value(name)).unwrap_or_default());
    for key in [&*node.name, &*id].into_iter().chain(classes.split_ascii_whitespace()) {
      by_key.entry(key.to_owned()).or_default().push(index);
    }
  }
  let mut declared = vec![<[Vec<Declared>; BOXES]>::default(); nodes.len()];
  let whole = sheets.iter().map(|sheet| (None, &**sheet));
  for (order, (owner, sheet)) in whole.chain(attributes.iter().map(|(node, style)| (Some(*node), style))).enumerate() {
    for matcher in &sheet.matchers {
      let (selector, rule) = (&matcher.selector, &sheet.rules[matcher.rule]);
      let matched = match (owner, selector.key()) {
        (Some(node), _) => vec![node],
        (_, Some(key)) => by_key.get(key).map(|some| tree.matching(selector, some.iter().copied())).unwrap_or_default(),
        _ => tree.matching(selector, 0..nodes.len()),
      };
      // The first sheet is the browser's own, which any other overrules.
      let specificity = if order == 0 { 0 } else { selector.specificity() };
      for node in matched {
        declared[node][matcher.part].extend(rule.settings.iter().map(|setting| {
          let rank = (setting.is_important, owner.is_some(), !rule.is_layered, specificity, order, matcher.rule);
          Declared { rank, setting, base: &sheet.base }
        }));
      }
    }
  }
  declared
}

/// Each text, with the node that shows it.
fn texts(tree: &Tree, nodes: &[Node]) -> Vec<(usize, String)> {
  let (document, mut texts) = (tree.document, Vec::new());
  let body = nodes.iter().position(|node| node.name == "body");
  let written = nodes.iter().enumerate().filter(|(_, node)| node.tag.is_some());
  let (mut written, mut last) = (written.peekable(), None);
  for token in document.tokens.iter().filter(|token| token.kind == Kind::Text && !token.is_dormant) {
    while let Some((index, _)) = written.next_if(|(_, node)| node.outer.start() < token.span.start()) {
      last = Some(index);
    }
    let holder =
      std::iter::successors(last, |&index| nodes[index].parent).find(|&at| nodes[at].inner.contains(token.span));
    texts.extend(holder.or(body).map(|index| (index, htmlize::unescape(&document.text()[token.span]).into_owned())));
  }
  for (index, tag) in nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.tag?))) {
    let is_field = (tag.is("input") && !tag.value_is("type", "hidden")) || tag.is("textarea");
    let shown = ["value", "placeholder"].into_iter().filter(|_| is_field).filter_map(|name| tag.value(name));
    texts.extend(shown.map(|text| (index, text.into_owned())));
  }
  texts
}
