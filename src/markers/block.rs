use super::{
  comment::{Comment, comments},
  header::Header,
};
use crate::{
  html::Document,
  source::{Diagnostic, Result, Span},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
  Js,
  Css,
}

pub struct Join {
  pub language: Language,
  /// The bundle's URL.
  pub output: Option<String>,
  pub search_paths: Vec<String>,
  /// For the bundle's tag, as written.
  pub attributes: String,
}

pub enum Action {
  Join(Join),
  Remove,
  /// The body stays as it is.
  Keep,
}

/// A marked part of a page, whatever the dialect of its markers.
pub struct Block {
  pub open: Span,
  pub close: Span,
  pub action: Action,
}

impl Block {
  pub fn span(&self) -> Span {
    self.open.to(self.close)
  }
}

/// The blocks of a page, in order. Offsets in the diagnostics are the page's.
pub fn blocks(document: &Document, warn: &mut dyn FnMut(Diagnostic)) -> Result<Vec<Block>> {
  let mut blocks = Vec::new();
  let mut open: Option<(Span, Action)> = None;
  for Comment { span, words } in comments(document) {
    if let Some(header) = Header::parse(words) {
      if let Some((earlier, _)) = open {
        return Err(unclosed(earlier, &format!("the next one opens at {}", document.source.place(span.start()))));
      }
      open = Some((span, action(&header, span, warn)));
    } else if words == "endbuild" {
      match open.take() {
        Some((open, action)) => blocks.push(Block { open, close: span, action }),
        None => warn(Diagnostic::new("stray-marker", "this marker closes no block").at(span.start())),
      }
    }
  }
  match open {
    Some((open, _)) => {
      Err(unclosed(open, &format!("the page ends at {}", document.source.place(document.text().len()))))
    }
    None => Ok(blocks),
  }
}

pub(super) fn unclosed(open: Span, before: &str) -> Diagnostic {
  Diagnostic::new("unclosed-block", format!("this block is not closed before {before}"))
    .hint("End it with <!-- endbuild -->.")
    .at(open.start())
}

fn action(header: &Header, span: Span, warn: &mut dyn FnMut(Diagnostic)) -> Action {
  let language = match header.kind {
    "js" => Language::Js,
    "css" => Language::Css,
    "remove" => return Action::Remove,
    other => {
      let warning = Diagnostic::new("unknown-block", format!("\"{other}\" is no kind of block, so its body is kept"));
      warn(warning.hint("Use js, css or remove.").at(span.start()));
      return Action::Keep;
    }
  };
  Action::Join(Join {
    language,
    output: header.output.map(String::from),
    search_paths: header.search_paths(),
    attributes: header.attributes.unwrap_or_default().to_owned(),
  })
}
