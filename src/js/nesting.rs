//! oxc recurses once for each level of a syntax tree, and a stack overflow would kill Node. So before it sees a
//! script, a rough pass over the tokens turns down any that may nest too deeply.

use crate::source::{Result, limits, search};

/// A statement or an expression has to go on after it.
#[rustfmt::skip]
fn is_continuing(word: &[u8]) -> bool {
  matches!(word,
    b"typeof" | b"void" | b"delete" | b"new" | b"await" | b"yield" | b"else" | b"do" | b"in" | b"instanceof" | b"return"
    | b"case"
  )
}

/// Its parentheses are followed by a statement.
fn is_header(word: &[u8]) -> bool {
  matches!(word, b"if" | b"for" | b"while" | b"with")
}

/// It belongs with the next word, so that no statement starts between the two.
fn is_leading(word: &[u8]) -> bool {
  matches!(word, b"async" | b"function" | b"class" | b"extends" | b"for" | b"var" | b"let" | b"const" | b"throw")
}

/// It belongs with what is before it.
fn is_trailing(word: &[u8]) -> bool {
  matches!(word, b"in" | b"instanceof" | b"extends" | b"catch" | b"finally")
}

#[derive(Clone, Copy, Default)]
struct Level {
  /// Links in the chains of the enclosing levels.
  outer: usize,
  /// `else` branches so far: each nests in the one before, across semicolons.
  branches: usize,
  links: usize,
  /// The height of the tallest bracket that has closed in this chain. Each later link puts it one level deeper.
  closed: usize,
  /// The deepest that anything in this level has been, counted from its own bracket.
  height: usize,
  is_header: bool,
  is_template: bool,
  /// In the arguments of `RegExp`, whose strings oxc parses too.
  is_pattern: bool,
}

impl Level {
  fn end_chain(&mut self) {
    (self.links, self.closed) = (0, 0);
  }
}

pub fn check(text: &str) -> Result<()> {
  let bytes = text.as_bytes();
  let comment_end = memchr::memmem::Finder::new("*/");
  let mut levels = Vec::new();
  let mut level = Level::default();
  let mut word: &[u8] = b"";
  // The last token could end a statement.
  let mut after_value = false;
  let mut after_statement = false;
  let mut at = 0;
  while let Some(&byte) = bytes.get(at) {
    let start = at;
    at += 1;
    match (byte, bytes.get(at)) {
      (..=b' ', _) => {
        at = search::non_space(bytes, at);
        continue;
      }
      (b'/', Some(b'/')) => {
        at += memchr::memchr2(b'\n', b'\r', &bytes[at..]).unwrap_or(bytes.len() - at);
        continue;
      }
      (b'/', Some(b'*')) => {
        at += comment_end.find(&bytes[at + 1..]).map_or(bytes.len() - at, |length| length + 3);
        continue;
      }
      _ => {}
    }
    let previous_word = std::mem::take(&mut word);
    if is_word_byte(byte) {
      at += bytes[at..].iter().take_while(|&&byte| is_word_byte(byte)).count();
      word = &bytes[start..at];
      if previous_word == b"for" && word == b"await" {
        word = previous_word;
      }
    }
    if word == b"else" {
      level.branches += 1;
      level.end_chain();
    } else if after_statement || (after_value && may_start_statement(previous_word, word)) {
      level.end_chain();
      // The end of a `do` and the label of a jump may still be within a branch.
      if word != b"while" && !matches!(previous_word, b"break" | b"continue") {
        level.branches = 0;
      }
    }
    after_statement = byte == b';';
    after_value = match byte {
      _ if !word.is_empty() => {
        let continues = is_continuing(word);
        level.links += usize::from(continues);
        !continues
      }
      b'"' | b'\'' => {
        at = skip_quoted(bytes, at, byte);
        if level.is_pattern {
          check_pattern(&bytes[start..at], start)?;
        }
        true
      }
      b'/' if !after_value => {
        at = skip_quoted(bytes, at, byte);
        check_pattern(&bytes[start..at], start)?;
        true
      }
      b'`' | b'}' if byte == b'`' || level.is_template => {
        if byte == b'}' {
          level = leave(&mut levels, level);
        } else {
          level.links += 1;
        }
        at = skip_quoted(bytes, at, b'`');
        if level.is_pattern {
          check_pattern(&bytes[start..at], start)?;
        }
        let opens = bytes[..at].ends_with(b"${");
        if opens {
          level = enter(&mut levels, level, Level { is_template: true, ..Level::default() });
        }
        !opens
      }
      b'(' | b'[' | b'{' => {
        level.links += 1;
        let (is_header, is_pattern) = (is_header(previous_word), level.is_pattern || previous_word == b"RegExp");
        level = enter(&mut levels, level, Level { is_header, is_pattern, ..Level::default() });
        false
      }
      b')' | b']' | b'}' => {
        let is_header = level.is_header;
        level = leave(&mut levels, level);
        !is_header
      }
      b',' | b';' => {
        level.end_chain();
        false
      }
      _ => {
        level.links += 1;
        // `++` and `--` leave things as they were.
        after_value
          && matches!(byte, b'+' | b'-')
          && (bytes.get(at) == Some(&byte) || bytes[..start].ends_with(&[byte]))
      }
    };
    if levels.len() > limits::BRACKET_DEPTH {
      return Err(limits::exceeded("the nesting of brackets", limits::BRACKET_DEPTH).at(start));
    }
    level.height = level.height.max(level.branches + level.links + level.closed);
    if level.outer + level.height > limits::CHAIN_LENGTH {
      return Err(limits::exceeded("the chain of operators", limits::CHAIN_LENGTH).at(start));
    }
  }
  Ok(())
}

/// For `word` after a value, which is `previous` if that is a word.
fn may_start_statement(previous: &[u8], word: &[u8]) -> bool {
  !word.is_empty() && !is_leading(previous) && !is_trailing(word)
}

/// A bracket in a class or after a backslash opens nothing, but counting it only errs on the safe side.
fn check_pattern(pattern: &[u8], start: usize) -> Result<()> {
  let mut depth = 0_usize;
  for pair in pattern.windows(2).filter(|_| pattern.len() > limits::CHAIN_LENGTH) {
    match pair {
      [_, b'(' | b'['] => depth += 1,
      [before, b')' | b']'] if *before != b'\\' => depth = depth.saturating_sub(1),
      _ => {}
    }
    if depth > limits::CHAIN_LENGTH {
      return Err(limits::exceeded("the nesting of a regular expression", limits::CHAIN_LENGTH).at(start));
    }
  }
  Ok(())
}

fn is_word_byte(byte: u8) -> bool {
  static TABLE: [bool; 256] = {
    let (mut table, mut index) = ([true; 256], 0);
    while index < 0x80 {
      table[index] = (index as u8).is_ascii_alphanumeric() || matches!(index as u8, b'_' | b'$' | b'\\');
      index += 1;
    }
    table
  };
  TABLE[usize::from(byte)]
}

fn enter(levels: &mut Vec<Level>, outer: Level, inner: Level) -> Level {
  levels.push(outer);
  Level { outer: outer.outer + outer.branches + outer.links, ..inner }
}

fn leave(levels: &mut Vec<Level>, inner: Level) -> Level {
  let outer = levels.pop().unwrap_or_default();
  Level { closed: outer.closed.max(inner.height), ..outer }
}

/// The offset after a string, a regular expression, or a template up to its end or its next `${`.
fn skip_quoted(bytes: &[u8], start: usize, quote: u8) -> usize {
  let mut in_class = false;
  let mut at = start;
  while let Some(&byte) = bytes.get(at) {
    at += 1;
    match byte {
      b'\\' => at += if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 },
      b'[' | b']' if quote == b'/' => in_class = byte == b'[',
      b'$' if quote == b'`' && bytes.get(at) == Some(&b'{') => return at + 1,
      // The slash was a division after all, and what follows it is code.
      b'\n' if quote == b'/' => return start,
      b'\n' if quote != b'`' => return at,
      _ if byte == quote && !in_class => return at,
      _ => {}
    }
  }
  bytes.len()
}

#[cfg(test)]
mod tests {
  use super::*;

  const DEEP: usize = limits::BRACKET_DEPTH + 1;
  const LONG: usize = limits::CHAIN_LENGTH + 1;

  #[test]
  fn brackets_may_nest_up_to_the_limit() {
    assert!(check(&"[".repeat(DEEP - 1)).is_ok());
    let error = check(&"[".repeat(DEEP + 5)).unwrap_err();
    assert_eq!((error.code, error.offset()), ("limit", Some(DEEP - 1)));
    assert!(check(&"`${".repeat(DEEP)).is_err());
  }

  #[test]
  fn a_chain_nests_without_any_bracket() {
    for link in ["a+", "a.", "!", "a=>", "a?b:", "typeof ", "(a)", "``", "if(a)", "if(a)b;else "] {
      assert!(check(&link.repeat(LONG)).is_err(), "{link}");
    }
  }

  #[test]
  fn two_words_in_a_row_need_not_end_a_chain() {
    for link in ["async a=>", "+function a(){}", "+class A extends B{}", "for await(a of b)"] {
      assert!(check(&link.repeat(LONG)).is_err(), "{link}");
    }
    for branch in ["throw b;", "var b;", "break b;", "try{}catch{}finally{}", "do b;while(c);"] {
      assert!(check(&format!("if(a){branch}else ").repeat(LONG)).is_err(), "{branch}");
    }
  }

  #[test]
  fn a_chain_goes_on_after_the_bracket_that_holds_its_start() {
    let half = "+a".repeat(LONG / 2 + 1);
    assert!(check(&format!("(a{half}){half}")).is_err());
    assert!(check(&format!("(a{half})+(a{half}), a{half}")).is_ok());
  }

  #[test]
  fn a_long_script_that_is_flat_passes() {
    for part in ["a+b;", "a+b,", "a=b\n", "a++\n", "if(a)b;else c;", "function a(){}"] {
      assert!(check(&part.repeat(LONG)).is_ok(), "{part}");
    }
    for line in ["index=1", "var a=b", "case 1:break", "while(a){}", "do{}while(a)", "try{}catch{}", "class A{}"] {
      assert!(check(&format!("{line}\n").repeat(LONG)).is_ok(), "{line}");
    }
  }

  #[test]
  fn brackets_count_in_code_alone() {
    let passes = |shape: &str| check(&shape.replace('@', &"(".repeat(DEEP))).is_ok();
    for shape in ["'\\'@'", "`${a}@`", "// @", "/* @ */", "a=/[/]@/", "if(a)/@/"] {
      assert!(passes(shape), "{shape}");
    }
    for shape in ["'\\\\'+@", "`${@", "// a\n@", "a/@/b", "(a)/@/b", "a++/@/b"] {
      assert!(!passes(shape), "{shape}");
    }
  }

  #[test]
  fn a_pattern_has_a_limit_of_its_own_even_in_a_string() {
    let passes = |shape: &str| check(&shape.replace('@', &"(".repeat(LONG))).is_ok();
    assert_eq!(["/@/", "RegExp('@')", "String('@')"].map(passes), [false, false, true]);
  }
}
