//! The vocabularies of all the texts that a visitor can come to. A script or a fragment may end up in any page, so
//! there is one for the whole site.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
  Kind, Text, Vocabulary,
  vocabulary::{Key, may_spell, spells, words_in},
};
use crate::{
  css::{Need, Want},
  js::Habit,
  source::File,
};

/// A text is lavish with a font if it uses more than this many glyphs, on top of a multiple of what pages usually do.
const LAVISH: (usize, usize) = (100, 3);

pub struct Lexicon {
  /// In the order of their paths.
  texts: Vec<Arc<Text>>,
  /// How many texts have each, and how many sheets name each animation.
  counts: FxHashMap<Key, usize>,
  animations: FxHashMap<String, usize>,
  characters: BTreeSet<char>,
}

/// What a font can draw. Both are in order.
#[derive(Clone, Copy)]
pub struct Repertoire<'r> {
  pub characters: &'r [char],
  pub icon_names: &'r [String],
}

/// The part of a repertoire that a site uses.
#[derive(Default)]
pub struct Demand {
  pub characters: BTreeSet<char>,
  pub icon_names: BTreeSet<String>,
  /// The texts whose use of it is left out, such as a page of all icons.
  pub omitted: Vec<Arc<Text>>,
}

fn vocabularies<'t>(texts: impl IntoIterator<Item = &'t Arc<Text>>) -> impl Iterator<Item = &'t Vocabulary> {
  texts.into_iter().filter_map(|text| text.clues.vocabulary.as_deref())
}

impl Repertoire<'_> {
  fn has(&self, letter: &char) -> bool {
    self.characters.binary_search(letter).is_ok()
  }
}

impl Demand {
  /// Whatever `font` has for `text`.
  pub fn add(&mut self, text: &str, font: Repertoire) {
    self.characters.extend(text.chars().filter(|letter| font.has(letter)));
    self
      .icon_names
      .extend(words_in(text).map(str::to_lowercase).filter(|word| font.icon_names.binary_search(word).is_ok()));
  }
}

impl Lexicon {
  pub(super) fn of(texts: Vec<Arc<Text>>) -> Self {
    let (mut counts, mut animations) = (FxHashMap::default(), FxHashMap::default());
    for vocabulary in vocabularies(&texts) {
      vocabulary.keys.iter().for_each(|&key| *counts.entry(key).or_default() += 1);
      vocabulary.animations.iter().for_each(|name| *animations.entry(name.clone()).or_default() += 1);
    }
    Self { characters: vocabularies(&texts).flat_map(Vocabulary::characters).collect(), texts, counts, animations }
  }

  pub fn of_file(&self, file: &File) -> Option<&Vocabulary> {
    let index = self.texts.binary_search_by(|text| text.file.path.cmp(&file.path)).ok()?;
    self.texts[index].clues.vocabulary.as_deref()
  }

  pub fn may_spell(&self, name: &str) -> bool {
    may_spell(name, &|key| self.counts.contains_key(&key))
  }

  /// For an animation that one sheet is known to name.
  pub fn has_other_user(&self, animation: &str) -> bool {
    self.animations.get(animation).is_some_and(|&count| count > 1) || self.may_spell(animation)
  }

  pub fn characters(&self) -> &BTreeSet<char> {
    &self.characters
  }

  /// Whether no script or server tag puts anything on a page that is not in it.
  pub fn is_complete(&self) -> bool {
    !self.texts.iter().any(|text| text.clues.habits.iter().any(|(habit, _)| *habit == Habit::Opaque))
  }

  /// With `has_fallback`, a character that is missed still shows, so only the likely ones count. An icon's name has no
  /// such fallback. `may_omit` says which texts can do without the cut font.
  pub fn demand(&self, font: Repertoire, has_fallback: bool, may_omit: impl Fn(&Text) -> bool) -> Demand {
    let is_drawn = |text: &str| text.chars().any(|letter| font.has(&letter));
    let inserted: Vec<_> =
      vocabularies(&self.texts).flat_map(|one| &one.inserted).filter(|(_, text)| is_drawn(text)).collect();
    let omitted: Vec<_> = self.lavish(font, &inserted).into_iter().filter(|text| may_omit(text)).collect();
    let has = |key| {
      let in_omitted = vocabularies(&omitted).filter(|one| one.keys.contains(&key)).count();
      self.counts.get(&key).is_some_and(|&count| count > in_omitted)
    };
    let is_exact = has_fallback && font.icon_names.is_empty();
    let may_have =
      |want: &Want| want.name().is_none_or(|name| if is_exact { spells(name, &has) } else { may_spell(name, &has) });
    let mut demand = Demand::default();
    inserted.iter().filter(|(need, _)| need.is_met(&may_have)).for_each(|(_, text)| demand.add(text, font));
    let counted = self.texts.iter().filter(|text| !omitted.iter().any(|other| Arc::ptr_eq(text, other)));
    demand.characters.extend(vocabularies(counted).flat_map(Vocabulary::characters).filter(|letter| font.has(letter)));
    demand.icon_names.extend(font.icon_names.iter().filter(|name| may_spell(name, &has)).cloned());
    Demand { omitted, ..demand }
  }

  fn lavish(&self, font: Repertoire, inserted: &[&(Need, String)]) -> Vec<Arc<Text>> {
    let glyphs = |own: &Vocabulary| {
      let has = |want: &Want| want.name().is_none_or(|name| own.spells(name));
      own.characters().filter(|letter| font.has(letter)).count()
        + inserted.iter().filter(|(need, _)| need.is_met(&has)).count()
        + font.icon_names.iter().filter(|name| own.spells(name)).count()
    };
    let uses: Vec<_> =
      self.texts.iter().map(|text| (text, text.clues.vocabulary.as_deref().map_or(0, glyphs))).collect();
    let mut of_pages: Vec<_> =
      uses.iter().filter(|(text, _)| text.kind == Kind::Page).map(|(_, count)| *count).collect();
    of_pages.sort_unstable();
    let usual = of_pages.get(of_pages.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    uses.into_iter().filter(|(_, count)| *count > LAVISH.0 + LAVISH.1 * usual).map(|(text, _)| text.clone()).collect()
  }
}
