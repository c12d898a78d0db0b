//! processhtml: `<!-- build:TYPE:ENVS inline scoped VALUE -->` and `<!-- /build -->`.

use super::{
  Action, Join, Language, Rewrite,
  comment::Comment,
  pairing::{Draft, after_build},
};
use crate::{
  html,
  source::{Span, url},
};

pub const CLOSER: &str = "/build";

/// A block may be one comment, with the opener on its first line and the closer at its end.
pub fn split(comment: Comment<'_>) -> impl Iterator<Item = Comment<'_>> {
  let halves = || {
    let (header, _) = after_build(comment.words).and(comment.words.split_once('\n'))?;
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

pub fn action(draft: &Draft) -> Option<Action> {
  let words = after_build(draft.open.words)?;
  let (head, rest) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
  let after_name = head.find(']').unwrap_or(0);
  let (kind, environments) = head[after_name..]
    .split_once(':')
    .map_or((head, None), |(kind, list)| (&head[..after_name + kind.len()], Some(list)));
  let attribute = kind.strip_prefix('[').and_then(|name| name.strip_suffix(']'));
  let is_own = draft.close.words == CLOSER
    || environments.is_some()
    || attribute.is_some()
    || matches!(kind, "include" | "template");
  if !is_own || kind.contains('(') {
    return None;
  }
  match (environments, &draft.choices.environment) {
    (Some(list), None) => {
      return Some(draft.keep(
        "unknown-block",
        &format!("this block is for {list}, and no environment is set"),
        "Set the environment option.",
      ));
    }
    (Some(list), Some(chosen)) if !list.split(',').any(|one| one == chosen) => {
      return Some(if is_one_comment(draft) { Action::Remove } else { Action::Unwrap });
    }
    _ => {}
  }
  let mut value = rest.trim();
  let mut flag = |word| {
    value
      .strip_prefix(word)
      .filter(|rest: &&str| rest.is_empty() || rest.starts_with(' '))
      .map(|rest| value = rest.trim_start())
      .is_some()
  };
  let (embeds, is_scoped) = (flag("inline"), flag("scoped"));
  Some(match (kind, Language::named(kind)) {
    ("remove", _) => Action::Remove,
    ("template", _) => Action::Rewrite(Rewrite::Template),
    (_, Some(language)) if embeds && value.is_empty() => Action::Join(Join { embeds, ..Join::to(language, None) }),
    _ if value.is_empty() && (attribute.is_some() || matches!(kind, "js" | "css" | "include" | "replace")) => {
      draft.keep("unknown-block", &format!("this {kind} block has no value"), "Write one before the end of the marker.")
    }
    ("include", _) => Action::Rewrite(Rewrite::Include(value.to_owned())),
    ("replace", _) => Action::Rewrite(Rewrite::Text(value.trim_matches('"').to_owned())),
    (_, Some(language)) if embeds => {
      let tag = tag_for(language, value, if is_scoped { " inline scoped" } else { " inline" });
      Action::Rewrite(Rewrite::EmbedFile { url: value.to_owned(), tag, language })
    }
    // The file is somebody else's to make.
    (_, Some(language)) if url::is_remote(value) || !draft.has_sources(language) => {
      Action::Rewrite(Rewrite::Text(tag_for(language, value, "")))
    }
    (_, Some(language)) => {
      let (output, attributes) = value.split_at(html::mask_server_tags(value).find(' ').unwrap_or(value.len()));
      Action::Join(Join { attributes: attributes.trim().to_owned(), ..Join::to(language, Some(output)) })
    }
    _ => match attribute {
      Some(name) => Action::Rewrite(Rewrite::SetAttribute { name: name.to_owned(), value: value.to_owned() }),
      None => draft.keep(
        "unknown-block",
        &format!("\"{kind}\" is no kind of block"),
        "Use js, css, [attribute], include, template or remove.",
      ),
    },
  })
}

fn is_one_comment(draft: &Draft) -> bool {
  !draft.document.text()[draft.open.span].ends_with("-->")
}

fn tag_for(language: Language, url: &str, more: &str) -> String {
  match language {
    Language::Js => format!("<script src=\"{url}\"{more}></script>"),
    Language::Css => format!("<link rel=\"stylesheet\" href=\"{url}\"{more}>"),
  }
}
