//! Which comments are written for people. Only those may go: any other may be a mark that a program looks for.

use crate::source::search;

/// How the comments that servers, crawlers and frameworks act on begin, after any space and closing slash.
const CODE_COMMENTS: [&str; 18] = [
  "build:",
  "endbuild",
  "[",
  "]",
  "<![",
  "ko ",
  "ko\n",
  "esi:",
  "wp:",
  "ngIf",
  "ngRepeat",
  "end ng",
  "directive:",
  "googleo",
  "noindex",
  "email_off",
  "v-if",
  "lit-",
];

/// Whether it is known to be acted on.
pub fn is_code_comment(comment: &str) -> bool {
  let Some(inside) = inside_of(comment) else { return true };
  let words = inside.trim_ascii().trim_start_matches('/');
  inside.starts_with(['#', '!', '?', '@', '$'])
    || matches!(words, "" | "ko" | "$" | "more" | "sse" | "build")
    || inside.starts_with("esi")
    || CODE_COMMENTS.iter().any(|start| words.starts_with(start))
}

fn inside_of(comment: &str) -> Option<&str> {
  comment.strip_prefix("<!--")?.strip_suffix("-->")
}

/// Prose, or markup that has been commented out.
pub fn is_for_people(comment: &str) -> bool {
  let is_markup = |inside: &str| {
    search::has_any(inside.as_bytes(), *b"<") && (inside.trim_ascii_start().starts_with('<') || inside.contains("</"))
  };
  inside_of(comment).is_some_and(|inside| is_markup(inside) || is_prose(inside)) && !is_code_comment(comment)
}

/// Programs write their marks without spaces round them, in lower case, or as identifiers and settings.
fn is_prose(inside: &str) -> bool {
  let mut words = inside.split_ascii_whitespace();
  let (first, count) = (words.next().unwrap_or_default(), 1 + words.take(2).count());
  let is_spaced = inside.starts_with(|letter: char| letter.is_ascii_whitespace()) || inside.ends_with(' ');
  let is_phrase = first.starts_with(|letter: char| letter.is_uppercase() || !letter.is_ascii()) || count > 2;
  if !search::has_any(inside.as_bytes(), *b":_%${=") {
    return is_spaced || is_phrase;
  }
  let is_qualified = first.split_once(':').is_some_and(|(_, rest)| !rest.is_empty() && !rest.starts_with('/'));
  let is_identifier = count == 1 && first.contains(['_', '%', '$']) && first.contains(char::is_alphanumeric);
  let has_settings = inside.contains('{') || inside.contains("=\"");
  (is_spaced || is_phrase) && !(is_qualified || is_identifier || has_settings)
}

/// Prose in which no template language can have a say.
pub fn is_plain_prose(comment: &str) -> bool {
  const DIRECTIVES: [&str; 8] = ["IF", "ELSE", "BEGIN", "END", "INCLUDE", "DEFINE", "EVENT", "TMPL"];
  let is_plain = |inside: &str| {
    !inside.contains(['{', '}', '<', '%', '$', '@', '#', '['])
      && !DIRECTIVES.iter().any(|word| inside.trim_ascii_start().starts_with(word))
  };
  inside_of(comment).is_some_and(is_plain) && is_for_people(comment)
}
