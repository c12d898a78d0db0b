//! The URL by which an output is asked for.

use super::{Graph, Published};
use crate::source::{Link, paths, url};

/// Where a URL is going to stand.
#[derive(Clone, Copy)]
pub struct Referrer<'r> {
  /// The folder in the target that it will be resolved from.
  pub folder: &'r str,
  /// That is not the folder it was written for.
  pub has_moved: bool,
  /// It may point at `publicPath`.
  pub is_public: bool,
}

impl Graph<'_> {
  /// Changes no more of the URL as written than it has to.
  pub fn address(&self, link: &Link, published: Option<&Published>, referrer: Referrer) -> String {
    let url::Parts { path: written, query, fragment } = url::split(&link.url[self.resolver.prefix_length(&link.url)..]);
    let prefix = &link.url[..self.resolver.prefix_length(&link.url)];
    let expected = paths::clamped(&link.path);
    let place =
      published.map_or_else(|| link.file().map_or(expected, |file| file.place()), |published| &published.place);
    let is_known = published.is_some() || link.file().is_some();
    let still_works = link.anchored || !(referrer.has_moved || (is_known && expected != link.path));
    let path = match self.settings.public_path.as_ref().filter(|_| referrer.is_public && is_known && prefix.is_empty())
    {
      Some(public) => format!("{}/{}", public.strip_suffix('/').unwrap_or(public), url::encode_path(place)),
      None if still_works && place == expected => format!("{prefix}{written}"),
      None if still_works && paths::folder(place) == paths::folder(expected) => {
        format!("{prefix}{}", url::with_file_name(written, paths::file_name(place)))
      }
      None if link.anchored => format!("/{}", url::encode_path(place)),
      None => url::encode_path(&paths::relative(referrer.folder, place)).into_owned(),
    };
    match published.and_then(|published| published.version.as_ref()) {
      Some(version) if query.len() > 1 => format!("{path}{query}&v={version}{fragment}"),
      Some(version) => format!("{path}?v={version}{fragment}"),
      None => format!("{path}{query}{fragment}"),
    }
  }
}
