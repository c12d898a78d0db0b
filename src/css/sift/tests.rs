//! Which rules stay, for the names that a site holds.

use super::*;
use crate::testing::Dice;

/// The sheet for pages that have only the classes `a` and `b`.
fn sifted(sheet: &str) -> String {
  let has = |want: &Want| want.name().is_none_or(|name| name == "a" || name == "b");
  let sieve = Sieve { has: &has, keeps_animation: &|_, is_mentioned| !is_mentioned };
  Rules::of(sheet).map_or_else(|| sheet.to_owned(), |rules| rules.sift(&sieve).apply(sheet))
}

#[test]
fn rules_go_with_the_groups_that_they_leave_empty() {
  assert_eq!(
    sifted(".x{top:0}@media print{.y{top:0}}@supports (a:b){.x{top:0}.a{top:0}}"),
    "@supports (a:b){.a{top:0}}"
  );
  assert_eq!(sifted(".x,.a,.y,.z,.b,.x{top:0}"), ".a,.b{top:0}");
  assert_eq!(sifted(".a{top:0;.x{top:1px}& .b{top:2px}}.x{.a{top:0}}"), ".a{top:0;& .b{top:2px}}");
}

#[test]
fn layers_keep_their_order() {
  assert_eq!(
    sifted("@layer one{.x{top:0}}@media print{@layer two{.x{top:0}}}"),
    "@layer one{}@media print{@layer two{}}"
  );
}

#[test]
fn what_bears_on_other_rules_stays() {
  for sheet in [
    ".x::-moz-thing,.a{top:0}",
    "#x,.a{.b{top:0}}",
    ".x{:not(&){top:0}}",
    ".x{@layer one{top:0}}",
    ".x{top:0}@import 'late.css';",
    "@media print{top:0;.x{top:0}.a{top:0}}",
    "@font-face{font-family:X}@property --x{syntax:'*'}:root{--x:1}",
    ".x{top:0}.a{",
  ] {
    assert_eq!(sifted(sheet), sheet);
  }
}

#[test]
fn an_animation_goes_with_its_last_user() {
  let frames = |name: &str| format!("@keyframes {name}{{to{{top:0}}}}");
  let sheet = format!(
    ".x{{animation:one 1s}}.a{{--name:two}}.y{{animation-name:two}}{}",
    ["one", "two", "far"].map(frames).concat()
  );
  assert_eq!(sifted(&sheet), format!(".a{{--name:two}}{}", ["two", "far"].map(frames).concat()));
}

#[test]
fn sifting_any_sheet_keeps_its_live_declarations_and_is_stable() {
  let pieces =
    [".a{left:1px}", ".x{top:0}", ".x,.b{left:2px}", "@media print{", "@layer l{", ".a{", "}", ";", ",", "/*c*/"];
  for mut dice in Dice::for_cases(2000) {
    let sheet = dice.text(&pieces, 10);
    let once = sifted(&sheet);
    assert_eq!(once.matches("left:").count(), sheet.matches("left:").count(), "{sheet}");
    assert_eq!(sifted(&once), once, "{sheet}");
  }
}
