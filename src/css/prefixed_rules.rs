//! Copies of rules under a vendor's prefix. Each stands right before the author's rule, which overrides it.

use rustc_hash::FxHashMap;

use super::{
  blocks::{Item, blocks},
  selector::{Known, Selectors},
  support::Support,
  syntax::Syntax,
};
use crate::source::Edits;

/// Those whose prefixed forms match the same elements and weigh the same. `:-webkit-any()` for `:is()` does not.
const PSEUDOS: [&str; 9] = [
  "::placeholder",
  "::selection",
  "::file-selector-button",
  "::backdrop",
  ":fullscreen",
  ":any-link",
  ":read-only",
  ":read-write",
  ":autofill",
];

pub fn add_prefixed_rules(syntax: &Syntax, support: &Support) -> Edits {
  // An author who wrote a prefixed form anywhere has seen to it.
  let wanted = |standard: &str, rest: &str| {
    let proposed = support.proposed_preludes(&format!("{standard}{rest}")).into_iter();
    let forms = proposed.filter_map(|prelude| prelude.split(' ').next().map(str::to_owned));
    forms.filter(|form| form != standard && !syntax.text.contains(form)).collect::<Vec<_>>()
  };
  let keyframes = wanted("@keyframes", " a{to{top:0}}");
  let mut pseudos: FxHashMap<&str, Vec<String>> = FxHashMap::default();
  let mut edits = Edits::default();
  for rule in blocks(syntax).iter().filter(|block| block.is_rule_list()).flat_map(|block| &block.items) {
    let mut copy = |prelude: String| {
      let parts = [&prelude, &syntax.text[rule.block(syntax)], syntax.indent_of(rule.head)];
      edits.insert(rule.span(syntax).start(), &parts.concat());
    };
    if rule.is_rule() && syntax.name_of(rule.head) == "@keyframes" {
      keyframes.iter().for_each(|form| copy([form, &rule.prelude(syntax)["@keyframes".len()..]].concat()));
    } else if let Some((pseudo, subjects)) = subjects(syntax, rule) {
      for form in pseudos.entry(pseudo).or_insert_with(|| wanted(pseudo, "{top:0}")) {
        copy(subjects.iter().map(|subject| format!("{subject}{form}")).collect::<Vec<_>>().join(","));
      }
    }
  }
  edits
}

/// The pseudo that a rule's selectors end in, and what comes before it in each. None unless the rule is surely valid.
fn subjects<'t>(syntax: &Syntax<'t>, rule: &Item) -> Option<(&'static str, Vec<&'t str>)> {
  let prelude = rule.is_flat_style_rule(syntax).then(|| rule.prelude(syntax))?;
  let pseudo = PSEUDOS.into_iter().find(|pseudo| prelude.contains(pseudo))?;
  let mut subjects = Vec::new();
  for selector in Selectors::parse(prelude)?.0 {
    let text = &prelude[selector.span];
    let subject = text.strip_suffix(pseudo);
    let rest = Selectors::parse(&subject.map_or(text.to_owned(), |subject| format!("{subject}.a")))?;
    if rest.known() == Known::Nowhere || subject.is_some_and(|subject| subject.ends_with('\\')) {
      return None;
    }
    subjects.extend(subject);
  }
  (!subjects.is_empty()).then_some((pseudo, subjects))
}
