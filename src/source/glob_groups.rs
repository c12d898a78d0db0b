//! The groups of a glob, as in `!(*.spec).js`, which globset does not know.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::glob_braces::{enclosed, leading_group, range};

/// Offsets in a name. A set of them needs no backtracking, which for `+(*)` would not end.
type Ends = BTreeSet<usize>;

/// Where the first group starts.
pub fn find(pattern: &str) -> Option<usize> {
  let signs = pattern.match_indices('(').filter_map(|(at, _)| at.checked_sub(1));
  signs.into_iter().find(|&at| pattern.get(at..).and_then(leading_group).is_some())
}

/// Both are one part of a path.
pub fn matches(pattern: &str, name: &str) -> bool {
  Matcher { name, known: FxHashMap::default() }.ends_of(pattern, 0).contains(&name.len())
}

struct Matcher<'m> {
  name: &'m str,
  /// By a choice and its start. Without it, each level of nesting would multiply the work by the name's length.
  known: FxHashMap<(&'m str, usize), Ends>,
}

impl<'m> Matcher<'m> {
  fn ends_of(&mut self, whole: &'m str, start: usize) -> Ends {
    if let Some(known) = self.known.get(&(whole, start)) {
      return known.clone();
    }
    let (name, mut pattern, mut ends) = (self.name, whole, Ends::from([start]));
    while let Some(first) = pattern.chars().next().filter(|_| !ends.is_empty()) {
      let after = &pattern[first.len_utf8()..];
      let letter = |fits: &dyn Fn(char) -> bool| {
        let step =
          |&from: &usize| name[from..].chars().next().filter(|&one| fits(one)).map(|one| from + one.len_utf8());
        ends.iter().filter_map(step).collect()
      };
      (ends, pattern) = if let Some((sign, choices, rest)) = leading_group(pattern) {
        (ends.iter().flat_map(|&from| self.group(sign, &choices, from)).collect(), rest)
      } else if let Some((choices, rest)) = enclosed(pattern, *b"{,}") {
        (self.braces(&choices, &ends), rest)
      } else if let Some((class, rest)) = pattern.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        (letter(&|one| is_in_class(class, one)), rest)
      } else if first == '*' {
        (ends.first().into_iter().flat_map(|&from| onwards(name, from)).collect(), after)
      } else {
        (letter(&|one| first == '?' || one == first), after)
      };
    }
    self.known.insert((whole, start), ends.clone());
    ends
  }

  fn braces(&mut self, choices: &[&'m str], starts: &Ends) -> Ends {
    let name = self.name;
    let Some(words) = (if let [only] = choices { range(only) } else { None }) else {
      return starts.iter().flat_map(|&from| self.once(choices, from)).collect();
    };
    let fitting =
      |from: usize| words.iter().filter(move |word| name[from..].starts_with(*word)).map(move |word| from + word.len());
    starts.iter().copied().flat_map(fitting).collect()
  }

  fn once(&mut self, choices: &[&'m str], from: usize) -> Ends {
    choices.iter().flat_map(|choice| self.ends_of(choice, from)).collect()
  }

  fn group(&mut self, sign: char, choices: &[&'m str], from: usize) -> Ends {
    let mut ends = self.once(choices, from);
    if sign == '!' {
      return onwards(self.name, from).filter(|end| !ends.contains(end)).collect();
    }
    for start in onwards(self.name, from).filter(|_| matches!(sign, '+' | '*')) {
      if ends.contains(&start) {
        ends.extend(self.once(choices, start));
      }
    }
    ends.extend(matches!(sign, '?' | '*').then_some(from));
    ends
  }
}

fn onwards(name: &str, from: usize) -> impl Iterator<Item = usize> {
  (from..=name.len()).filter(|&end| name.is_char_boundary(end))
}

fn is_in_class(class: &str, letter: char) -> bool {
  let negated = class.strip_prefix(['!', '^']);
  let listed: Vec<_> = negated.unwrap_or(class).chars().collect();
  let in_range = listed.windows(3).any(|range| range[1] == '-' && (range[0]..=range[2]).contains(&letter));
  let is_alone = |at: usize| listed[at] != '-' || at == 0 || at + 1 == listed.len();
  (in_range || (0..listed.len()).any(|at| listed[at] == letter && is_alone(at))) != negated.is_some()
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn the_sign_of_a_group_says_how_often_it_matches() {
    for (pattern, expected) in [
      ("@(a|bc).js", "a.js bc.js"),
      ("?(a|bc).js", ".js a.js bc.js"),
      ("+(a|bc).js", "a.js bc.js abca.js"),
      ("*(a|bc).js", ".js a.js bc.js abca.js"),
      ("!(a|bc).js", ".js abca.js 7.js \u{e9}.js"),
      ("@([!a-z]).js", "7.js \u{e9}.js"),
      ("@({1..9}|b?).*", "bc.js 7.js"),
    ] {
      let names = [".js", "a.js", "bc.js", "abca.js", "7.js", "\u{e9}.js"];
      let matching: Vec<_> = names.into_iter().filter(|name| matches(pattern, name)).collect();
      assert_eq!(matching.join(" "), expected, "{pattern}");
    }
  }

  #[test]
  fn nested_repeats_come_to_an_end() {
    assert!(!matches("+(+(+(+(*))))b", &"a".repeat(40)));
  }
}
