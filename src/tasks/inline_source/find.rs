//! Makes a source of each marked tag that is not to be left alone.

use std::{path::PathBuf, sync::Arc};

use url::Url;

use super::{
  MarkedSource, Options,
  attributes::{Attributes, Value},
  kinds::{format_of, is_icon, type_of},
  tags::{MarkedTag, Place, marked_tags},
};
use crate::source::{self, Result, Source, paths};

/// A source, with what only loading, splicing and hooks need of it.
pub struct Found {
  pub source: MarkedSource,
  pub place: Place,
  /// As written.
  pub url: Option<String>,
  pub is_remote: bool,
  pub extension: String,
  pub props: Attributes,
}

/// In the order of the page.
pub fn find(page: &Arc<Source>, options: &Options) -> Result<Vec<Found>> {
  let tags = marked_tags(page, &options.marker)?;
  Ok(tags.into_iter().filter_map(|tag| source_of(tag, &page.text, options)).collect())
}

fn source_of(MarkedTag { attributes, written, place }: MarkedTag, page: &str, options: &Options) -> Option<Found> {
  let url = match ["src", "href", "data"].iter().find_map(|name| attributes.get(name)) {
    Some(value) => Some(value.text().filter(|url| could_be_path(url))?.to_owned()),
    None => None,
  };
  let tag = written.name.clone();
  if tag == "link" && attributes.get("rel").is_some() && !attributes.is("rel", "stylesheet") && !is_icon(&attributes) {
    return None;
  }
  let file = url.as_deref().map(|url| file_of(url, options)).unwrap_or_default();
  let extension = file.extension().unwrap_or_default().to_string_lossy().into_owned();
  let (r#type, format) = (type_of(&tag, &attributes).to_owned(), format_of(&extension));
  let names = [&*tag, &r#type, &format, format.split('+').next().unwrap_or_default()];
  if options.ignore.iter().any(|ignored| names.contains(&&**ignored)) {
    return None;
  }
  let props = attributes.props(&options.marker);
  let anchor = url.as_deref().and_then(|url| url.split_once('#')).map(|(_, anchor)| anchor);
  let source = MarkedSource {
    tag,
    r#type,
    format,
    attributes,
    filepath: file.to_string_lossy().into_owned(),
    filepath_anchor: anchor.unwrap_or_default().to_owned(),
    padding: if options.pretty { indent_before(&page[..place.matched.start()]).to_owned() } else { String::new() },
    compress: props.get("compress").map_or(options.compress, Value::is_truthy),
    svg_as_image: props.get("svgasimage").map_or(options.svg_as_image, Value::is_truthy),
    errored: false,
    written,
  };
  Some(Found { source, place, is_remote: url.as_deref().is_some_and(is_download), url, extension, props })
}

fn could_be_path(url: &str) -> bool {
  !url.starts_with("data:") && !url.contains(['\r', '\n', '<', '>'])
}

fn is_download(url: &str) -> bool {
  url.split_once("://").is_some_and(|(scheme, _)| ["http", "https"].iter().any(|one| one.eq_ignore_ascii_case(scheme)))
}

/// The file that a URL names. For a download, that is where its copy goes.
fn file_of(url: &str, options: &Options) -> PathBuf {
  if is_download(url) {
    let name = Url::parse(url).ok().and_then(|url| Some(url.path().strip_prefix('/')?.replace('/', "_")));
    // The dot keeps Windows from taking `c:x` for a path on another drive.
    return paths::resolve(&options.rootpath, format!("./{}", name.unwrap_or_default()));
  }
  let path = source::url::split(url).path;
  match path.strip_prefix('/') {
    Some(path) => paths::resolve(&options.site_root, path),
    None if path.starts_with("./") || path.starts_with("../") => paths::resolve(&options.page_folder, path),
    None => paths::resolve(&options.rootpath, path),
  }
}

/// The last line of `text`, if it has only spaces and tabs.
fn indent_before(text: &str) -> &str {
  let before = text.trim_end_matches([' ', '\t']);
  if before.is_empty() || before.ends_with(['\r', '\n']) { &text[before.len()..] } else { "" }
}

#[cfg(all(test, unix))]
mod tests {
  use super::*;

  #[test]
  fn the_start_of_a_url_decides_its_folder() {
    let [rootpath, site_root, page_folder] = ["/root", "/site", "/page/sub"].map(PathBuf::from);
    let options = Options { rootpath, site_root, page_folder, ..Options::default() };
    for (url, file) in [
      ("a%20b.js?v#x", "/root/a%20b.js"),
      ("/a.js", "/site/a.js"),
      ("../a.js", "/page/a.js"),
      ("HTTP://host/x/../lib/a.js?v", "/root/lib_a.js"),
      ("http://", "/root"),
    ] {
      assert_eq!(file_of(url, &options).as_os_str(), file);
    }
  }
}
