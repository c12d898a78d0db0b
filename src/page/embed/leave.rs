//! The files that stay out of a page, though its options or its marks would take them in.

use encoding_rs::UTF_8;

use crate::{
  html::Role,
  inline::Embedding,
  page::{Use, plan::Plan},
  pins::{Cause, Reason},
  source::{Charset, Diagnostic, File, Result, url},
};

/// How much the user wants a file embedded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
  /// It is small enough.
  IfHarmless,
  /// The page is to be a single file.
  WithAll,
  Marked,
}

impl Wish {
  pub fn of(embeds: Embedding) -> Self {
    if embeds == Embedding::All { Self::WithAll } else { Self::IfHarmless }
  }
}

impl Plan<'_> {
  /// The first word of the directive of a Content Security Policy that governs it.
  pub(super) fn kind_of(&self, used: &Use) -> &'static str {
    let tag = self.document.tag(used.reference.tag);
    match used.reference.role {
      Role::Script | Role::Module => "script",
      _ if self.is_sheet(used) => "style",
      Role::Frame => "frame",
      _ if tag.is("object") || tag.is("embed") => "object",
      _ if tag.is("video") || tag.is("audio") || tag.is("track") => "media",
      _ => "img",
    }
  }

  /// Asks the pins, and warns at `at` if one overrules the user.
  pub(in crate::page) fn may_embed(&self, file: &File, kind: &str, wish: Wish, url: &str, at: usize) -> bool {
    let (pins, is_code) = (&self.graph.pins, matches!(kind, "script" | "style"));
    let overrules = |cause: &&Cause| match (wish, cause.reason) {
      (Wish::IfHarmless, _) => true,
      // A script that looks at its own tag keeps one, with a `data:` URL.
      (_, Reason::OwnUrl | Reason::Digest) => false,
      // An import map leads that import to the embedded module.
      (_, Reason::Imported) => false,
      // Whatever else names an image still finds it where it was.
      (Wish::WithAll, Reason::Named) => is_code,
      _ => true,
    };
    let cause =
      pins.of(file).hindrance(wish != Wish::IfHarmless).filter(overrules).or_else(|| pins.forbids_embedding(kind));
    if let Some(cause) = cause.filter(|_| wish != Wish::IfHarmless) {
      self.warn(Diagnostic::new("not-embedded", format!("{url} is not embedded: {}", cause.explain())).at(at));
    }
    cause.is_none()
  }

  /// For a web manifest, whose URLs lead nowhere from a `data:` URL.
  pub(super) fn has_relative_urls(&self, file: &File) -> Result<bool> {
    let source = file.read(|bytes| Charset::decode(bytes, None, UTF_8))?;
    let mut waiting: Vec<serde_json::Value> = serde_json::from_str(&source.text).into_iter().collect();
    while let Some(value) = waiting.pop() {
      let is_local = |key: &&str| value[*key].as_str().is_some_and(url::is_local);
      if ["src", "url", "start_url", "scope", "action"].iter().any(is_local) {
        return Ok(true);
      }
      match value {
        serde_json::Value::Array(items) => waiting.extend(items),
        serde_json::Value::Object(fields) => waiting.extend(fields.into_values()),
        _ => {}
      }
    }
    Ok(false)
  }

  /// For a file that may work otherwise once embedded. A build leaves it where it is. A single file has nowhere else
  /// to keep it, so there it goes in, with a warning. Returns whether it goes in.
  pub(super) fn accepts_risk(&self, used: &Use, risk: &str) -> bool {
    if self.graph.has_outputs {
      self.refuse(used, risk);
    } else {
      let url = self.document.tag(used.reference.tag).value_of(&used.reference.attribute);
      let warning = Diagnostic::new("embedded-at-risk", format!("{url} may not work once embedded: {risk}"));
      self.warn(warning.at(used.reference.attribute.value.start()));
    }
    !self.graph.has_outputs
  }
}
