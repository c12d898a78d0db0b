//! Adds what a browser may need beside the characters in use. Nothing is kerned, joined or composed across two faces.

use std::collections::BTreeSet;

use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::{BidiMirroringGlyph, EmojiComponent, ExtendedPictographic, HangulSyllableType, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData};

/// The spaces, and what the units `ch`, `ex` and `ic` measure.
const ALWAYS: &str = " \u{a0}0x水";
/// What browsers draw for hyphenation, overflow, lists, passwords and `<q>`.
const GENERATED: &str = "\u{ad}‐‑…•◦▪‘’“”‚„«»‹›";
/// Joiners, marks of direction, and the dotted circle on which a shaper sets a stray mark.
const SHAPING: &str = "\u{34f}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{25cc}";
/// A font with none of these draws each emoji alone: joiner, keycap, flag letter, skin tone.
const IN_EMOJI_SEQUENCES: &str = "\u{200d}\u{20e3}\u{1f1e6}\u{1f3fb}";
/// Upper cases that depend on the language or on the letter before.
const SPECIAL_CASES: [(char, char); 5] = [('i', 'İ'), ('I', 'ı'), ('Σ', 'ς'), ('ι', 'Ϊ'), ('υ', 'Ϋ')];
/// Any other script is kept whole.
const UNSHAPED: [Script; 15] = [
  Script::Armenian,
  Script::Bopomofo,
  Script::CanadianAboriginal,
  Script::Cherokee,
  Script::Common,
  Script::Cyrillic,
  Script::Georgian,
  Script::Greek,
  Script::Han,
  Script::Hangul,
  Script::Hiragana,
  Script::Katakana,
  Script::Latin,
  Script::Unknown,
  Script::Yi,
];

/// The part of `available`, which is sorted, to keep for `asked`.
pub fn widen(asked: &BTreeSet<char>, available: &[char], is_for_text: bool) -> BTreeSet<char> {
  let has = |character: &char| available.binary_search(character).is_ok();
  let mut wanted: BTreeSet<char> = asked.iter().copied().chain(ALWAYS.chars()).collect();
  if is_for_text {
    wanted.extend((' '..='~').chain(GENERATED.chars()));
  }
  wanted.extend(shaped_together(asked, available));

  let composites: Vec<(char, Vec<char>)> =
    available.iter().map(|composite| (*composite, parts(*composite))).filter(|(_, parts)| parts.len() > 1).collect();
  let mut fresh: Vec<char> = wanted.iter().copied().collect();
  while !fresh.is_empty() {
    while let Some(character) = fresh.pop() {
      fresh.extend(relatives(character, has(&character)).filter(|relative| wanted.insert(*relative)));
    }
    let composable = composites.iter().filter(|(_, parts)| parts.iter().all(|part| wanted.contains(part)));
    fresh = composable.map(|(composite, _)| *composite).filter(|composite| !wanted.contains(composite)).collect();
    wanted.extend(&fresh);
  }
  wanted.retain(has);
  wanted
}

/// What `text-transform`, right-to-left text or a shaper may put in its place.
fn relatives(character: char, is_available: bool) -> impl Iterator<Item = char> {
  let special = SPECIAL_CASES.into_iter().filter(move |(from, _)| *from == character).map(|(_, to)| to);
  let mirrored = CodePointMapData::<BidiMirroringGlyph>::new().get(character).mirroring_glyph;
  // A few syllables have the parts of thousands, and a shaper takes none apart that the font has.
  let parts = if is_available && matches!(character, '가'..='힣') { Vec::new() } else { parts(character) };
  character.to_uppercase().chain(character.to_lowercase()).chain(special).chain(mirrored).chain(parts)
}

fn parts(character: char) -> Vec<char> {
  DecomposingNormalizerBorrowed::new_nfd().normalize_iter([character].into_iter()).collect()
}

fn shaped_together(asked: &BTreeSet<char>, available: &[char]) -> Vec<char> {
  let has = |character: char| available.binary_search(&character).is_ok();
  let scripts = ScriptWithExtensions::new();
  // Combining marks are the script `Inherited`, and so are joiners and selectors, which are no reason to keep them.
  let visible = asked.iter().filter(|character| !is_control(**character));
  let mut shaped: BTreeSet<Script> = visible.map(|character| scripts.get_script_val(*character)).collect();
  shaped.retain(|script| !UNSHAPED.contains(script));
  if asked.iter().any(|character| is_jamo(*character)) {
    shaped.insert(Script::Hangul);
  }
  let has_emoji = IN_EMOJI_SEQUENCES.chars().any(has)
    && asked.iter().any(|character| has(*character) && is_emoji(*character) && !is_control(*character));
  if shaped.is_empty() && !has_emoji && !asked.iter().any(|character| is_control(*character)) {
    return Vec::new();
  }
  let is_shaped = |character| {
    shaped.contains(&scripts.get_script_val(character))
      || shaped.iter().any(|script| scripts.has_script(character, *script))
  };
  let belongs = |character: &char| is_control(*character) || is_shaped(*character) || has_emoji && is_emoji(*character);
  available.iter().copied().filter(belongs).collect()
}

fn is_control(character: char) -> bool {
  SHAPING.contains(character) || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}')
}

fn is_jamo(character: char) -> bool {
  let kinds = [HangulSyllableType::LeadingJamo, HangulSyllableType::VowelJamo, HangulSyllableType::TrailingJamo];
  kinds.contains(&CodePointMapData::<HangulSyllableType>::new().get(character))
}

/// Leaves out digits, `©` and `®`, which are in any text.
fn is_emoji(character: char) -> bool {
  character > '®'
    && (CodePointSetData::new::<ExtendedPictographic>().contains(character)
      || CodePointSetData::new::<EmojiComponent>().contains(character))
}

#[cfg(test)]
mod tests {
  use super::*;

  fn kept(asked: &str, available: &str, is_for_text: bool) -> String {
    let available = Vec::from_iter(BTreeSet::from_iter(available.chars()));
    widen(&asked.chars().collect(), &available, is_for_text).into_iter().collect()
  }

  #[test]
  fn only_a_text_font_keeps_ascii() {
    assert_eq!(kept("", " 0Qx\u{a0}ж…水", true), " 0Qx\u{a0}…水");
    assert_eq!(kept("", " 0Qx\u{a0}ж…水", false), " 0x\u{a0}水");
  }

  #[test]
  fn keeps_other_cases_and_mirror_images() {
    assert_eq!(kept("жß≤", "ЖжЯS≤≥", false), "SЖж≤≥");
    assert_eq!(kept("iσ", "İıΣςσω", false), "İıΣςσ");
  }

  #[test]
  fn composes_and_decomposes() {
    assert_eq!(kept("é", "eÉéñ\u{301}\u{303}", false), "eÉé\u{301}");
    assert_eq!(kept("e\u{301}", "éñ\u{303}", false), "é\u{303}");
  }

  #[test]
  fn keeps_a_shaped_script_whole() {
    assert_eq!(kept("ب", "жبت\u{640}\u{64e}क\u{200d}", false), "بت\u{640}\u{64e}\u{200d}");
    assert_eq!(kept("日", "日本", false), "日");
  }

  #[test]
  fn keeps_all_hangul_only_for_jamo() {
    assert_eq!(kept("가노", "\u{1100}가고노", false), "가노");
    assert_eq!(kept("\u{1100}", "\u{1100}가노", false), "\u{1100}가노");
  }

  #[test]
  fn keeps_all_emoji_only_of_a_font_with_sequences() {
    assert_eq!(kept("👩", "\u{200d}👩🚀", false), "\u{200d}👩🚀");
    assert_eq!(kept("👩", "👩🚀", false), "👩");
  }
}
