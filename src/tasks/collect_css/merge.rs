//! Joins the pieces of a group into as few sheets as mean the same.

use super::{pieces::Piece, scan::Company};
use crate::{
  css,
  source::{Result, Source},
};

/// A piece, with what its element says of it.
pub struct Section<'s> {
  pub piece: Piece,
  pub label: &'s str,
  /// Empty for all media.
  pub media: &'s str,
  pub has_own_encoding: bool,
}

pub struct Merged<'s> {
  pub text: String,
  /// What all of its sections share. Any others are in blocks.
  pub media: &'s str,
  pub has_own_encoding: bool,
}

impl Section<'_> {
  /// Neither an import nor a stray brace can stand in the block that its media would need.
  fn is_alone(&self) -> bool {
    let Company { has_imports, has_namespace, has_stray_brace } = self.piece.company;
    has_namespace || (!self.media.is_empty() && (has_imports || has_stray_brace))
  }

  fn may_follow(&self, other: &Self) -> bool {
    !(other.is_alone() || self.is_alone() || self.piece.company.has_imports)
  }
}

pub fn merge<'s>(sections: &[Section<'s>], minifies: bool) -> Result<Vec<Merged<'s>>> {
  sections.chunk_by(|before, section| section.may_follow(before)).map(|run| join(run, minifies)).collect()
}

fn join<'s>(run: &[Section<'s>], minifies: bool) -> Result<Merged<'s>> {
  let shared = if run.iter().all(|section| section.media == run[0].media) { run[0].media } else { "" };
  let mut text = String::new();
  for Section { piece, label, media, .. } in run {
    if !minifies {
      text.extend(["/*----- ", &label.replace("*/", "*\\/"), " -----*/\n\n"]);
    }
    if *media == shared {
      text.extend([&piece.text, "\n\n"]);
    } else {
      text.extend(["@media ", media, " {\n", &piece.text, "\n}\n\n"]);
    }
  }
  let has_own_encoding = run.iter().any(|section| section.has_own_encoding);
  let text = if minifies { css::minify_with_short_colours(&Source::of_text("", text))? } else { text };
  Ok(Merged { text, media: shared, has_own_encoding })
}

#[cfg(test)]
mod tests {
  use super::{super::scan::Scan, *};

  /// From and to pairs of media and text.
  fn assert_merges(sheets: &[(&str, &str)], expected: &[(&str, &str)]) {
    let sections = sheets.iter().map(|&(media, css)| {
      let piece = Piece { text: css.to_owned(), company: Scan::new(css, false).company, missing: Vec::new() };
      Section { piece, label: "", media, has_own_encoding: false }
    });
    let merged = merge(&sections.collect::<Vec<_>>(), true).unwrap();
    assert_eq!(merged.iter().map(|sheet| (sheet.media, sheet.text.as_str())).collect::<Vec<_>>(), expected);
  }

  #[test]
  fn media_become_blocks_unless_all_share_them() {
    assert_merges(&[("print", "a{b:c}"), ("print", "d{e:f}")], &[("print", "a{b:c}d{e:f}")]);
    assert_merges(&[("print", "a{b:c}"), ("", "d{e:f}")], &[("", "@media print{a{b:c}}d{e:f}")]);
  }

  #[test]
  fn an_import_starts_a_sheet_and_a_namespace_has_its_own() {
    let (rule, import, namespace) = (("", "a{b:c}"), ("", "@import url(a);"), ("", "@namespace url(a);"));
    let expected = [rule, ("", "@import url(a);a{b:c}"), namespace, rule];
    assert_merges(&[rule, import, rule, namespace, rule], &expected);
  }
}
