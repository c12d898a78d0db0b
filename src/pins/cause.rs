//! Why a file is pinned, and where that is written.

use std::sync::Arc;

use super::Text;
use crate::source::Diagnostic;

/// From the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
  Linked,
  /// By itself, or without its extension, as a module loader does.
  Mentioned,
  /// By a page or sheet that is not rewritten.
  Loaded,
  Hinted,
  Hydrated,
  OwnUrl,
  /// By a module that no page's graph holds.
  Imported,
  Named,
  Selected,
  Read,
  Digest,
  Policy,
  /// What is done with it needs the page's origin.
  Origin,
  /// What it puts on the page is not known.
  Opaque,
}

#[derive(Clone)]
pub struct Cause {
  pub reason: Reason,
  pub(super) text: Arc<Text>,
  pub(super) at: u32,
}

impl Cause {
  /// Whether the site may stop working if the file is joined or embedded. Otherwise it is only fetched once more.
  pub fn is_firm(&self) -> bool {
    self.reason >= Reason::OwnUrl
  }

  /// Keeps the stronger cause, and of two as strong the one that comes first in the site.
  pub(super) fn offer(self, known: &mut Option<Self>) {
    let is_weaker = |known: &Self| {
      self
        .reason
        .cmp(&known.reason)
        .then_with(|| (&known.text.file.path, known.at).cmp(&(&self.text.file.path, self.at)))
        .is_gt()
    };
    if known.as_ref().is_none_or(is_weaker) {
      *known = Some(self);
    }
  }

  /// A clause such as "sw.js:3:9 names it".
  pub fn explain(&self) -> String {
    let place = self.text.source().map_or_else(|| self.text.file.name(), |source| source.place(self.at as usize));
    let place = if place.is_empty() { "the page" } else { &place };
    match self.reason {
      Reason::Linked => format!("{place} links to it"),
      Reason::Loaded => format!("{place} loads it, and is not rewritten"),
      Reason::Hinted => format!("{place} preloads it for a script"),
      Reason::Hydrated => format!("{place} is in a body that will be hydrated"),
      Reason::OwnUrl => format!("it looks at its own tag or URL, at {place}"),
      Reason::Named | Reason::Mentioned => format!("{place} names it"),
      Reason::Imported => format!("{place} imports it"),
      Reason::Selected => format!("{place} selects by its URL"),
      Reason::Read => format!("{place} reads the URLs of such tags"),
      Reason::Digest => format!("{place} holds its digest"),
      Reason::Policy => format!("the Content Security Policy at {place} would block it"),
      Reason::Origin => format!("{place} needs it on the page's origin"),
      Reason::Opaque => format!("what {place} does to the page cannot be read"),
    }
  }

  /// `diagnostic`, at the place of the cause.
  pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
    match self.text.source() {
      Some(source) => diagnostic.at(self.at as usize).locate(source),
      None => diagnostic.in_file(&self.text.file.name()),
    }
  }
}
