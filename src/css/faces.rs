//! Which `@font-face` a browser takes for a character: <https://drafts.csswg.org/css-fonts/#font-matching-algorithm>.

use std::{ops::RangeInclusive, sync::Arc};

use super::applied::{Rule, Word};
use crate::source::{paths, url};

const GENERIC: [&str; 7] = ["serif", "sans-serif", "monospace", "cursive", "fantasy", "system-ui", "ui-monospace"];

/// The inherited properties that choose a face.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Font {
  /// In lower case.
  families: Arc<[String]>,
  weight: u16,
  is_italic: bool,
}

impl Default for Font {
  fn default() -> Self {
    Self { families: Arc::default(), weight: 400, is_italic: false }
  }
}

fn has(value: &[Word], keywords: &[&str]) -> bool {
  value.iter().any(|word| matches!(word, Word::Keyword(keyword) if keywords.contains(&keyword.as_str())))
}

fn families(value: &[Word]) -> Vec<String> {
  let name =
    |word: &Word| if let Word::Keyword(name) | Word::Text(name) = word { name.to_lowercase() } else { String::new() };
  value
    .split(|word| *word == Word::Symbol(b','))
    .map(|words| words.iter().map(name).collect::<Vec<_>>().join(" "))
    .collect()
}

fn weights(value: &[Word], inherited: u16) -> impl Iterator<Item = u16> {
  value.iter().filter_map(move |word| match word {
    Word::Number(number, false) => Some(*number as u16),
    Word::Keyword(keyword) if keyword == "bold" => Some(700),
    Word::Keyword(keyword) if keyword == "bolder" => Some(if inherited < 350 {
      400
    } else if inherited < 550 {
      700
    } else {
      900
    }),
    Word::Keyword(keyword) if keyword == "lighter" => Some(if inherited < 550 {
      100
    } else if inherited < 750 {
      400
    } else {
      700
    }),
    _ => None,
  })
}

impl Font {
  /// Applies `font` or one of its longhands. Variables have been filled in.
  pub fn set(&mut self, property: &str, value: &[Word], parent: &Self) {
    let is_inherited = value.is_empty() || has(value, &["inherit", "unset"]);
    let (mut modifiers, mut names) = (value, value);
    if property == "font" {
      let is_size = |word: &Word| matches!(word, Word::Number(_, true) | Word::Number(0.0, _));
      let size = value.iter().position(is_size).unwrap_or(0);
      let has_line_height = value.get(size + 1) == Some(&Word::Symbol(b'/'));
      (modifiers, names) =
        (&value[..size], value.get(size + if has_line_height { 3 } else { 1 }..).unwrap_or_default());
    }
    if matches!(property, "font" | "font-family") {
      self.families = if is_inherited { parent.families.clone() } else { families(names).into() };
    }
    if matches!(property, "font" | "font-weight") {
      self.weight = if is_inherited { parent.weight } else { weights(modifiers, parent.weight).next().unwrap_or(400) };
    }
    if matches!(property, "font" | "font-style") {
      self.is_italic = if is_inherited { parent.is_italic } else { has(modifiers, &["italic", "oblique"]) };
    }
  }

  /// The index of the face that draws `letter`. A face is taken to have every letter of its range.
  pub fn face_for(&self, letter: char, faces: &[&Face]) -> Option<usize> {
    let in_family = |family: &String| {
      let members = || faces.iter().enumerate().filter(|(_, face)| face.family == *family);
      let least = members().map(|(_, face)| self.distance_to(face)).min()?;
      members().rfind(|(_, face)| self.distance_to(face) == least && face.covers(letter)).map(|(index, _)| index)
    };
    self.families.iter().take_while(|family| !GENERIC.contains(&family.as_str())).find_map(in_family)
  }

  fn distance_to(&self, face: &Face) -> (bool, u8, u16) {
    let (wanted, nearest) = (self.weight, self.weight.clamp(*face.weights.start(), *face.weights.end()));
    let side = match wanted {
      400..=500 if (wanted..=500).contains(&nearest) => 0,
      ..=500 => 1 + u8::from(nearest > wanted),
      _ => u8::from(nearest < wanted),
    };
    (face.is_italic != self.is_italic, side, nearest.abs_diff(wanted))
  }
}

pub struct Face {
  family: String,
  weights: RangeInclusive<u16>,
  is_italic: bool,
  /// None for all characters.
  ranges: Vec<RangeInclusive<u32>>,
  /// Those in a format that today's browsers read, the best first.
  pub urls: Vec<String>,
}

impl Face {
  pub fn of(rule: &Rule) -> Option<Self> {
    let value = |property| rule.settings.iter().rfind(|one| one.property == property).map_or(&[][..], |one| &one.value);
    let weights: Vec<_> = weights(value("font-weight"), 400).collect();
    let source = |words: &[Word]| match words {
      [Word::Url(_), Word::Text(format) | Word::Keyword(format), ..]
        if matches!(&**format, "embedded-opentype" | "eot" | "svg") =>
      {
        None
      }
      [Word::Url(url), ..] => Some(url.clone()).filter(|url| paths::extension(url::split(url).path) != "eot"),
      _ => None,
    };
    let range = |word: &Word| if let Word::Text(range) = word { code_points(range) } else { None };
    rule.selectors.is_empty().then(|| Self {
      family: families(value("font-family")).concat(),
      weights: *weights.iter().min().unwrap_or(&400)..=*weights.iter().max().unwrap_or(&400),
      is_italic: has(value("font-style"), &["italic", "oblique"]),
      ranges: value("unicode-range").iter().filter_map(range).collect(),
      urls: value("src").split(|word| *word == Word::Symbol(b',')).filter_map(source).collect(),
    })
  }

  fn covers(&self, letter: char) -> bool {
    self.ranges.is_empty() || self.ranges.iter().any(|range| range.contains(&letter.into()))
  }
}

/// Such as `U+0-7F` or `U+4??`.
pub(super) fn code_points(range: &str) -> Option<RangeInclusive<u32>> {
  let digits = range.get(2..)?;
  let (first, last) = digits.split_once('-').unwrap_or((digits, digits));
  let number = |digits: &str, any| u32::from_str_radix(&digits.replace('?', any), 16).ok();
  Some(number(first, "0")?..=number(last, "F")?)
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::css::{Syntax, applied_rules};

  const SHEET: &str = r#"
    @font-face { font-family: "Tea Sans"; src: url(a.eot); src: url(a.eot?#x) format("eot"), local(a), url(regular) }
    @font-face { font-family: Tea Sans; font-weight: 600 800; src: url(a.svg) format("svg"), url(bold) format(woff2) }
    @font-face { font-family: tea sans; font-weight: 300; src: url(light) }
    @font-face { font-family: tea sans; font-style: italic; src: url(italic); unicode-range: U+0-7F }
    @font-face { font-family: Greek; src: url(greek); unicode-range: u+3?? }"#;

  #[test]
  fn the_face_is_chosen_by_family_style_weight_and_range() {
    let faces: Vec<_> = applied_rules(&Syntax::of_sheet(SHEET)).iter().filter_map(Face::of).collect();
    let faces: Vec<_> = faces.iter().collect();
    for (style, letter, expected) in [
      ("font: 1em/1.5 None, 'TEA SANS'", 'a', Some("regular")),
      ("font: 500 1em Tea Sans", 'a', Some("regular")),
      ("font: 1em Tea Sans; font-weight: bolder", 'a', Some("bold")),
      ("font: 350 1em Tea Sans", 'a', Some("light")),
      ("font: italic bold 1em Tea Sans, Greek", 'a', Some("italic")),
      ("font: italic 1em Tea Sans, Greek", '\u{3b1}', Some("greek")),
      ("font-family: Greek", 'a', None),
      ("font-family: serif, Tea Sans", 'a', None),
      ("font-family: Tea Sans; font: inherit", 'a', None),
    ] {
      let mut font = Font::default();
      for setting in &applied_rules(&Syntax::of_declarations(style))[0].settings {
        font.set(&setting.property, &setting.value, &Font::default());
      }
      assert_eq!(font.face_for(letter, &faces).map(|index| faces[index].urls[0].as_str()), expected, "{style}");
    }
  }
}
