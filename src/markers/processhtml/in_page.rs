//! The blocks that a build meets, among the comments of a scanned page.

use super::{
  super::{
    block::{Action, Join, Rewrite},
    comment::Comment,
    dialect::Draft,
    header::after_build,
  },
  header::{Header, Instruction},
};
use crate::{
  html,
  source::{Span, url},
};

pub const CLOSER: &str = "/build";

/// A block may be one comment, with the opener on its first line and the closer at its end.
pub fn split(comment: Comment<'_>) -> impl Iterator<Item = Comment<'_>> {
  let halves = || {
    let (header, _) = after_build(comment.words).and_then(|_| comment.words.split_once('\n'))?;
    let rest = comment.words.strip_suffix(CLOSER)?.trim_end();
    let body_end = rest.strip_suffix("<!--").unwrap_or(rest).len().max(header.len());
    let start = comment.span.start() + comment.lead;
    let open =
      Comment { span: Span::new(comment.span.start(), start + header.len()), words: header.trim_end(), ..comment };
    Some((open, Some(Comment { span: Span::new(start + body_end, comment.span.end()), words: CLOSER, lead: 0 })))
  };
  let (first, second) = halves().unwrap_or((comment, None));
  std::iter::once(first).chain(second)
}

/// None for a block of another dialect.
pub fn action(draft: &Draft) -> Option<Action> {
  let header = header_of(draft.open.words)?;
  let is_own = draft.close.words == CLOSER
    || header.environments.is_some()
    || header.attribute().is_some()
    || matches!(header.kind, "include" | "template");
  if !is_own || header.kind.contains('(') {
    return None;
  }
  Some(match (header.environments, &draft.choices.environment) {
    (Some(list), None) => draft.keep(
      "unknown-block",
      &format!("this block is for {list}, and no environment is set"),
      "Set the environment option.",
    ),
    (_, Some(chosen)) if !header.is_for(chosen) && is_one_comment(draft) => Action::Remove,
    (_, Some(chosen)) if !header.is_for(chosen) => Action::Unwrap,
    _ => chosen_action(draft, header),
  })
}

fn header_of(words: &str) -> Option<Header<'_>> {
  let words = after_build(words)?;
  let (head, rest) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
  let after_name = head.find(']').unwrap_or(0);
  let (kind, environments) = head[after_name..]
    .split_once(':')
    .map_or((head, None), |(kind, list)| (&head[..after_name + kind.len()], Some(list)));
  let header = Header::new(kind, environments, rest.trim(), |rest| rest.strip_prefix(' ').map(str::trim_start));
  // To a build, `inline` and `scoped` are flags on every type.
  Some(Header { text: header.value, ..header })
}

fn chosen_action(draft: &Draft, header: Header) -> Action {
  let kind = header.kind;
  match header.instruction() {
    // The file is somebody else's to make.
    Instruction::Link(language, url) if url::is_remote(url) || !draft.has_sources(language) => {
      Action::Rewrite(Rewrite::Text(language.tag(url, "")))
    }
    Instruction::Link(language, value) => {
      let (output, attributes) = value.split_at(html::mask_server_tags(value).find(' ').unwrap_or(value.len()));
      Action::Join(Join { attributes: attributes.trim().to_owned(), ..Join::to(language, Some(output)) })
    }
    Instruction::Embed(language, None) => Action::Join(Join { embeds: true, ..Join::to(language, None) }),
    Instruction::Embed(language, Some(url)) => {
      let tag = language.tag(url, if header.is_scoped { " inline scoped" } else { " inline" });
      Action::Rewrite(Rewrite::EmbedFile { url: url.to_owned(), tag, language })
    }
    Instruction::SetAttribute { name, value } => {
      Action::Rewrite(Rewrite::SetAttribute { name: name.to_owned(), value: value.to_owned() })
    }
    Instruction::Include(url) => Action::Rewrite(Rewrite::Include(url.to_owned())),
    Instruction::Template => Action::Rewrite(Rewrite::Template),
    Instruction::Replace(text) => Action::Rewrite(Rewrite::Text(text.trim_matches('"').to_owned())),
    Instruction::Remove => Action::Remove,
    Instruction::LacksValue => {
      draft.keep("unknown-block", &format!("this {kind} block has no value"), "Write one before the end of the marker.")
    }
    Instruction::Unknown => draft.keep(
      "unknown-block",
      &format!("\"{kind}\" is no kind of block"),
      "Use js, css, [attribute], include, template or remove.",
    ),
  }
}

fn is_one_comment(draft: &Draft) -> bool {
  !draft.document.text()[draft.open.span].ends_with("-->")
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_colon_in_the_name_of_an_attribute_starts_no_environments() {
    let header = header_of("build:[xlink:href]:dev,dist a.svg").unwrap();
    assert_eq!(
      (header.attribute(), header.environments, header.value),
      (Some("xlink:href"), Some("dev,dist"), "a.svg")
    );
  }

  #[test]
  fn one_comment_is_split_into_two_markers() {
    let text = "<!-- build:template\nbody\n/build -->";
    let halves: Vec<_> = split(Comment::at(text, 0, 4).unwrap()).map(|half| half.words).collect();
    assert_eq!(halves, ["build:template", CLOSER]);
  }
}
