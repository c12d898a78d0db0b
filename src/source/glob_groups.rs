//! The groups of a glob, as in `!(*.spec).js`, which globset does not know. They do not nest.

use std::collections::BTreeSet;

/// Offsets in a name. A set of them needs no backtracking, which for `+(*)` would not end.
type Ends = BTreeSet<usize>;

/// The sign, the choices and the rest, if `pattern` starts with a group.
fn leading_group(pattern: &str) -> Option<(char, &str, &str)> {
  let sign = pattern.chars().next().filter(|&sign| "?*+@!".contains(sign))?;
  let (choices, rest) = pattern[1..].strip_prefix('(')?.split_once(')')?;
  (!choices.contains(['(', '/'])).then_some((sign, choices, rest))
}

/// Where the first group starts.
pub fn find(pattern: &str) -> Option<usize> {
  let signs = pattern.match_indices('(').filter_map(|(at, _)| at.checked_sub(1));
  signs.into_iter().find(|&at| pattern.get(at..).and_then(leading_group).is_some())
}

/// Both are one part of a path.
pub fn matches(pattern: &str, name: &str) -> bool {
  ends_of(pattern, name, 0).contains(&name.len())
}

fn ends_of(mut pattern: &str, name: &str, start: usize) -> Ends {
  let mut ends = Ends::from([start]);
  while let Some(first) = pattern.chars().next().filter(|_| !ends.is_empty()) {
    let after = &pattern[first.len_utf8()..];
    let enclosed = |opener, closer| after.split_once(closer).filter(|_| first == opener);
    let letter = |fits: &dyn Fn(char) -> bool| {
      let step = |&from: &usize| name[from..].chars().next().filter(|&one| fits(one)).map(|one| from + one.len_utf8());
      ends.iter().filter_map(step).collect()
    };
    (ends, pattern) = if let Some((sign, choices, rest)) = leading_group(pattern) {
      (ends.iter().flat_map(|&from| group(sign, choices.split('|'), name, from)).collect(), rest)
    } else if let Some((choices, rest)) = enclosed('{', '}') {
      (ends.iter().flat_map(|&from| group('@', choices.split(','), name, from)).collect(), rest)
    } else if let Some((class, rest)) = enclosed('[', ']') {
      (letter(&|one| is_in_class(class, one)), rest)
    } else if first == '*' {
      (ends.first().into_iter().flat_map(|&from| onwards(name, from)).collect(), after)
    } else {
      (letter(&|one| first == '?' || one == first), after)
    };
  }
  ends
}

fn onwards(name: &str, from: usize) -> impl Iterator<Item = usize> {
  (from..=name.len()).filter(|&end| name.is_char_boundary(end))
}

fn group<'p>(sign: char, choices: impl Iterator<Item = &'p str> + Clone, name: &str, from: usize) -> Ends {
  let once = |start| choices.clone().flat_map(move |choice| ends_of(choice, name, start));
  let mut ends: Ends = once(from).collect();
  if sign == '!' {
    return onwards(name, from).filter(|end| !ends.contains(end)).collect();
  }
  for start in onwards(name, from).filter(|_| matches!(sign, '+' | '*')) {
    if ends.contains(&start) {
      ends.extend(once(start));
    }
  }
  ends.extend(matches!(sign, '?' | '*').then_some(from));
  ends
}

fn is_in_class(class: &str, letter: char) -> bool {
  let negated = class.strip_prefix(['!', '^']);
  let listed: Vec<_> = negated.unwrap_or(class).chars().collect();
  let in_range = listed.windows(3).any(|range| range[1] == '-' && (range[0]..=range[2]).contains(&letter));
  let is_alone = |at: usize| listed[at] != '-' || at == 0 || at + 1 == listed.len();
  (in_range || (0..listed.len()).any(|at| listed[at] == letter && is_alone(at))) != negated.is_some()
}
