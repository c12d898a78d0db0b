//! The URL by which an output is asked for.

use std::sync::Arc;

use super::{Graph, Published};
use crate::{
  asset::media_type,
  html,
  inline::{Embedding, is_marked_url},
  pins::policy,
  source::{Diagnostic, File, Link, fold, paths, url},
};

/// Where a URL is going to stand.
#[derive(Clone, Copy)]
pub struct Referrer<'r> {
  /// The folder in the target that it will be resolved from.
  pub folder: &'r str,
  /// That is not the folder it was written for.
  pub has_moved: bool,
  /// It may point at `publicPath`.
  pub is_public: bool,
  /// None when not even marked files are embedded.
  pub embeds: Option<Embedding>,
  /// It is in a server's template.
  pub is_in_template: bool,
  /// The page may be served under other paths than its own, so its URLs start from the root.
  pub is_rooted: bool,
}

impl<'r> Referrer<'r> {
  /// A script or a sheet in `folder`.
  pub fn in_file(folder: &'r str, has_moved: bool, embeds: Option<Embedding>) -> Self {
    Self { folder, has_moved, is_public: false, embeds, is_in_template: false, is_rooted: false }
  }

  /// A warning, if `url` is remote and should have been embedded.
  pub fn not_embedded(&self, url: &str) -> Option<Diagnostic> {
    let is_wanted = self.embeds.is_some_and(|embeds| embeds == Embedding::All || is_marked_url(url));
    (is_wanted && url::is_remote(url.trim_start())).then(|| remote_warning(url))
  }
}

pub fn remote_warning(url: &str) -> Diagnostic {
  Diagnostic::new("not-embedded", format!("{url} is remote, so it is not embedded"))
    .hint("Save it into the site, or use inline with the option remote (--remote).")
}

impl Graph<'_> {
  /// The file of `link`, if a script or a sheet is to embed it.
  pub(super) fn embedded<'l>(&self, link: &'l Link, referrer: Referrer) -> Option<&'l Arc<File>> {
    let (file, embeds) = link.file().zip(referrer.embeds)?;
    let kind = policy::kind_of(media_type::by_name(&file.path).unwrap_or_default());
    let is_free = || self.pins.of(file).hindrance(false).is_none();
    let is_asked_for = embeds == Embedding::All || is_marked_url(&link.url);
    let is_wanted = is_asked_for || (embeds.takes(file) && is_free());
    match self.pins.forbids_embedding(kind).filter(|_| is_wanted) {
      Some(cause) if is_asked_for => {
        let warning = Diagnostic::new("not-embedded", format!("{} is not embedded: {}", file.name(), cause.explain()));
        self.warn(cause.locate(warning));
        None
      }
      cause => (is_wanted && cause.is_none()).then_some(file),
    }
  }

  /// What goes before the place of a file. One that is relative starts from the site's root.
  fn public_path(&self, referrer: Referrer) -> Option<String> {
    let public = self.settings.public_path.as_deref()?;
    let is_relative = url::is_relative(public) && html::mask_server_tags(public) == public;
    let start = match is_relative {
      true => paths::join(&paths::relative(referrer.folder, ""), public),
      false => public.strip_suffix('/').unwrap_or(public).to_owned(),
    };
    Some(if is_relative && start.is_empty() { start } else { start + "/" })
  }

  /// Changes no more of the URL as written than it has to.
  pub fn address(&self, link: &Link, published: Option<&Published>, referrer: Referrer) -> String {
    let url::Parts { path: written, query, fragment } = url::split(&link.url[self.resolver.prefix_length(&link.url)..]);
    let prefix = &link.url[..self.resolver.prefix_length(&link.url)];
    if !self.has_outputs {
      let moved = || format!("{}{query}{fragment}", url::encode_path(&paths::relative(referrer.folder, &link.path)));
      return if referrer.has_moved && !link.anchored { moved() } else { link.url.clone() };
    }
    let expected = paths::clamped(&link.path);
    let place =
      published.map_or_else(|| link.file().map_or(expected, |file| file.place()), |published| &published.place);
    let is_known = published.is_some() || link.file().is_some();
    let still_works = link.anchored || !(referrer.has_moved || (is_known && expected != link.path));
    let pin = link.file().map(|file| self.pins.of(file));
    let is_held = pin.is_some_and(|pin| pin.origin.is_some() || pin.url.is_some());
    // A URL in another letter case is corrected, so that it works on any server, unless it has to stay as it is.
    let keeps_spelling = !prefix.is_empty() || pin.is_some_and(|pin| pin.keeps_name());
    let is_same = |a: &str, b: &str| a == b || (keeps_spelling && fold(a) == fold(b));
    let may_be_public = referrer.is_public && is_known && prefix.is_empty() && !is_held;
    let path = match may_be_public.then(|| self.public_path(referrer)).flatten() {
      Some(public) => public + &url::encode_path(place),
      None if still_works && is_same(place, expected) => format!("{prefix}{written}"),
      None if still_works && is_same(paths::folder(place), paths::folder(expected)) => {
        format!("{prefix}{}", url::with_file_name(written, paths::file_name(place)))
      }
      None if link.anchored || referrer.is_rooted => {
        url::encode_path(&[self.resolver.base(), place].concat()).into_owned()
      }
      None => url::encode_path(&paths::relative(referrer.folder, place)).into_owned(),
    };
    match published.and_then(|published| published.version.as_ref()) {
      Some(version) if query.len() > 1 => format!("{path}{query}&v={version}{fragment}"),
      Some(version) => format!("{path}?v={version}{fragment}"),
      None => format!("{path}{query}{fragment}"),
    }
  }
}
