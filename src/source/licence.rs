//! Which comments are licences, for all minifiers alike.

/// Whether a comment, with its delimiters, must survive minifying. `is_first` says that it heads its file.
pub fn is_licence(comment: &str, is_first: bool) -> bool {
  let is_marked = comment.as_bytes().get(2) == Some(&b'!')
    || (super::search::has_any(comment.as_bytes(), *b"@")
      && ["@license", "@licence", "@preserve"].iter().any(|tag| comment.contains(tag)));
  let speaks_of_rights = || {
    let words = comment.to_ascii_lowercase();
    ["copyright", "license", "licence", "(c)", "©"].iter().any(|word| words.contains(word))
  };
  is_marked || (is_first && speaks_of_rights())
}
