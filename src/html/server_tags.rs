//! The tags of PHP, ERB, Twig, Django, Jinja, Blade and their like. To the scanner each is one opaque word.

use std::borrow::Cow;

use memchr::memmem;

use crate::source::Span;

/// Twig and Django tags whose body is data to them, down to its whitespace.
const VERBATIM_BLOCKS: [&str; 8] =
  ["blocktrans", "blocktranslate", "trans", "verbatim", "raw", "filter", "apply", "comment"];
/// Blade directives that take no arguments. Those that do are known by their parentheses.
const BARE_DIRECTIVES: [&str; 7] = ["else", "csrf", "empty", "auth", "guest", "default", "once"];

pub fn find(text: &str) -> Vec<Span> {
  let bytes = text.as_bytes();
  let mut starts: Vec<usize> = memchr::memchr2_iter(b'{', b'@', bytes).collect();
  starts.extend(memchr::memchr2_iter(b'?', b'%', bytes).filter(|&at| bytes[..at].ends_with(b"<")).map(|at| at - 1));
  starts.sort_unstable();
  let mut finder = Finder { text, absent: Vec::new() };
  let mut spans: Vec<Span> = front_matter(text).into_iter().collect();
  for start in starts {
    if spans.last().is_none_or(|last| last.end() <= start) {
      spans.extend(finder.end_of_tag(start).map(|end| Span::new(start, end)));
    }
  }
  spans
}

/// The settings that Jekyll, Hugo and Eleventy read from the top of a page.
fn front_matter(text: &str) -> Option<Span> {
  let mut lines = text.split_inclusive('\n');
  let fence = text.get(..3).filter(|fence| matches!(*fence, "---" | "+++"))?;
  lines.next().filter(|first| first[3..].trim_end().bytes().all(|byte| byte.is_ascii_alphabetic()))?;
  lines.find(|line| line.trim_end() == fence).map(|line| Span::new(0, Span::of(line, text).start() + fence.len()))
}

/// `text` with each server tag overwritten by as many letters.
pub fn mask<'t>(text: &'t str, spans: &[Span]) -> Cow<'t, str> {
  let mut masked = Cow::Borrowed(text);
  for span in spans {
    masked.to_mut().replace_range(span.range(), &"x".repeat(span.len()));
  }
  masked
}

struct Finder<'t> {
  text: &'t str,
  /// Closers that the rest of the text is known to lack, so that many openers cost no more than one.
  absent: Vec<String>,
}

impl Finder<'_> {
  fn after(&mut self, from: usize, closer: &str) -> Option<usize> {
    if self.absent.iter().any(|absent| absent == closer) {
      return None;
    }
    let found = memmem::find(&self.text.as_bytes()[from..], closer.as_bytes());
    if found.is_none() {
      self.absent.push(closer.to_owned());
    }
    Some(from + found? + closer.len())
  }

  fn end_of_tag(&mut self, start: usize) -> Option<usize> {
    let rest = &self.text[start..];
    match rest.as_bytes() {
      [b'<', b'?', b'=' | b' ' | b'\n' | b'\r' | b'\t', ..]
      | [b'<', b'?', b'p' | b'P', b'h' | b'H', b'p' | b'P', ..] => Some(start + php_length(rest.as_bytes())),
      // PHP's short tag. Old pages have such markup too, but close it with a bare `>`.
      [b'<', b'?', b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'/' | b'}', ..] if !rest.starts_with("<?xml") => {
        self.after(start, "?>").map(|_| start + php_length(rest.as_bytes()))
      }
      [b'<', b'%', ..] => self.after(start + 2, "%>"),
      [b'{', b'{', b'-', b'-', ..] => self.after(start + 4, "--}}"),
      [b'{', b'#', b' ' | b'\n' | b'\r' | b'-', ..] => self.after(start + 2, "#}"),
      [b'{', b'#', ..] => expression_length(rest.as_bytes(), b"#}").map(|length| start + length),
      [b'{', b'{', ..] => expression_length(rest.as_bytes(), b"}}").map(|length| start + length),
      [b'{', b'!', b'!', b' ' | b'$', ..] => expression_length(rest.as_bytes(), b"!!}").map(|length| start + length),
      [b'{', b'%', ..] => {
        let end = start + expression_length(rest.as_bytes(), b"%}")?;
        let tag = &self.text[start + 2..end];
        let name =
          tag.split(|letter: char| !letter.is_ascii_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
        let has_body = VERBATIM_BLOCKS.contains(&name) && !(name == "trans" && tag.split_whitespace().count() > 2);
        let body_end = has_body.then(|| self.after(end, &format!("end{name}"))).flatten();
        body_end.and_then(|from| self.after(from, "%}")).or(Some(end))
      }
      [b'@', ..] => self.end_of_directive(start),
      _ => None,
    }
  }

  fn end_of_directive(&mut self, start: usize) -> Option<usize> {
    let bytes = self.text.as_bytes();
    let name_end = start + 1 + bytes[start + 1..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let name = &self.text[start + 1..name_end];
    let is_css = ["media", "supports", "container", "scope", "import", "layer"].contains(&name);
    if name.is_empty() || is_css || bytes[..start].last().is_some_and(u8::is_ascii_alphanumeric) {
      return None;
    }
    let arguments = name_end + usize::from(bytes.get(name_end) == Some(&b' '));
    if bytes.get(arguments) == Some(&b'(') {
      return expression_length(&bytes[arguments..], b")").map(|length| arguments + length);
    }
    match name {
      "php" | "verbatim" => self.after(name_end, &format!("@end{name}")),
      _ => (name.starts_with("end") || BARE_DIRECTIVES.contains(&name))
        .then_some(name_end)
        .filter(|_| bytes.get(name_end) != Some(&b'=')),
    }
  }
}

/// Up to the `?>` that is in no string or block comment. A file may end inside PHP.
fn php_length(bytes: &[u8]) -> usize {
  let mut at = 2;
  let mut in_line_comment = false;
  while at < bytes.len() {
    at += match bytes[at..] {
      [b'?', b'>', ..] => return at + 2,
      [b'\n', ..] => {
        in_line_comment = false;
        1
      }
      _ if in_line_comment => 1,
      [b'/', b'/', ..] | [b'#', ..] => {
        in_line_comment = true;
        1
      }
      [b'/', b'*', ..] => memmem::find(&bytes[at + 2..], b"*/").map_or(bytes.len(), |length| length + 4),
      [b'<', b'<', b'<', ..] => heredoc_length(&bytes[at..]),
      [b'"' | b'\'', ..] => string_length(&bytes[at..]).unwrap_or(1),
      _ => 1,
    };
  }
  bytes.len()
}

fn heredoc_length(bytes: &[u8]) -> usize {
  let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
  let start = 3 + bytes[3..].iter().take_while(|byte| b" \"'".contains(byte)).count();
  let end = start + bytes[start..].iter().take_while(|byte| is_word(byte)).count();
  let closes = |&line: &usize| bytes[line..].trim_ascii_start().starts_with(&bytes[start..end]);
  memchr::memchr_iter(b'\n', bytes).find(closes).unwrap_or(3)
}

fn string_length(bytes: &[u8]) -> Option<usize> {
  let mut at = 1;
  while *bytes.get(at)? != bytes[0] {
    at += if bytes[at] == b'\\' { 2 } else { 1 };
  }
  Some(at + 1)
}

/// Braces also occur in plain pages, so a tag is only one if it closes soon and holds no markup outside its strings.
fn expression_length(bytes: &[u8], closer: &[u8]) -> Option<usize> {
  let bytes = &bytes[..bytes.len().min(4096)];
  let mut depth = 0_usize;
  let mut at = closer.len().min(2);
  loop {
    let rest = bytes.get(at..)?;
    at += match rest {
      _ if depth == 0 && rest.starts_with(closer) => return Some(at + closer.len()),
      [] | [b'<', b'/' | b'!' | b'a'..=b'z', ..] => return None,
      [b'"' | b'\'', ..] => {
        let holds = |length: usize, part: &str| memmem::find(&rest[..length], part.as_bytes()).is_some();
        let is_plausible = |&length: &usize| !["\n", "</script", "</style"].iter().any(|part| holds(length, part));
        string_length(rest).filter(is_plausible).unwrap_or(1)
      }
      [b'(' | b'{', ..] if depth < 32 => {
        depth += 1;
        1
      }
      [b'(' | b'{', ..] => return None,
      [b')' | b'}', ..] => {
        depth = depth.saturating_sub(1);
        1
      }
      _ => 1,
    };
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn tags(text: &str) -> Vec<&str> {
    find(text).into_iter().map(|span| &text[span]).collect()
  }

  #[test]
  fn a_tag_ends_where_its_language_ends_it() {
    for tag in [
      "<?php echo '?>'; /* ?> */ ?>",
      "<?= $a // it's ?>",
      "<?php $a = <<<END\n?>\nEND; ?>",
      "<?if ($a):?>",
      "<%= a > b %>",
      "{{ f({a: {b: '}}'}}) }}",
      "{{-- <b>}}</b> --}}",
      "{# <b> #}",
      "{!! $a !!}",
      "{% if a %}",
      "{% raw %}<b>{{ a }}{% endraw %}",
      "@if (f(')'))",
      "@endif",
      "@php echo '<b>'; @endphp",
    ] {
      assert_eq!(tags(&format!("<p>{tag}</p>")), [tag]);
    }
  }

  #[test]
  fn what_plain_pages_hold_is_no_tag() {
    for text in [
      "<?xml version='1.0'?>",
      "<?import namespace='a'>",
      "a@endive.test",
      "@media (width > 0) {#a{top:0}}",
      "<a @click='b' @default=c>",
      "{{ a <b> }}",
      "{{ a",
      "1 <% 2",
    ] {
      assert_eq!(tags(text), [""; 0]);
    }
  }

  #[test]
  fn a_file_may_end_inside_php() {
    assert_eq!(tags("<p><?php echo '<b>';"), ["<?php echo '<b>';"]);
  }

  #[test]
  fn front_matter_counts_at_the_top_only() {
    assert_eq!(tags("---\r\ntitle: {{ a }}\r\n---\r\n<p>"), ["---\r\ntitle: {{ a }}\r\n---"]);
    assert_eq!(tags("<p>\n---\na\n---\n"), [""; 0]);
  }

  #[test]
  fn masking_moves_no_byte() {
    let text = "\u{e9}{{ \u{e9} }}b";
    assert_eq!(mask(text, &find(text)), "\u{e9}xxxxxxxxb");
  }
}
