//! Adds the tag that registers the service worker.

use super::plan::Plan;
use crate::{
  html::Kind,
  source::{Diagnostic, paths, url},
};

/// It is a file, so that a Content Security Policy which allows the site's scripts allows it too.
pub const REGISTRATION: &str = "groundup-offline.js";

impl Plan<'_> {
  pub(super) fn register_service_worker(&mut self) {
    let document = self.document;
    let has_doctype = document.tokens.iter().take(16).any(|token| token.kind == Kind::Other);
    let is_whole = has_doctype
      || document.tags().take(2).any(|tag| ["html", "head", "body", "title", "meta"].iter().any(|name| tag.is(name)));
    // A fragment is put into a page that has registered already.
    if self.host.is_some() || !(is_whole || paths::file_name(&document.source.name).starts_with("index.")) {
      return;
    }
    if self.page.base.folder.is_none() {
      return self.warn(Diagnostic::new(
        "not-offline",
        "this page's base is on another host, so it registers no service worker",
      ));
    }
    let src = url::encode_path(&paths::relative(self.referrer(false).folder, REGISTRATION)).into_owned();
    self.edits.insert(document.end_of_body(), &format!("<script src=\"{src}\" defer=\"defer\"></script>"));
  }
}
