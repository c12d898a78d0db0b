//! Every attribute in which a browser looks for a file.

use super::{Attribute, Document, ScriptKind, Tag, name::is_any};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
  Script,
  Module,
  Sheet,
  /// `preload` and its kin: the URL has to match the one that uses the file.
  Hint,
  /// Images, icons, audio, video and objects.
  Media,
  /// An SVG file named by `use`. Browsers load it from the page's origin only.
  Sprite,
  /// Tracks, manifests and data: they too must come from the page's origin.
  SameOrigin,
  Frame,
  /// Somewhere to go. It may be a route and no file at all.
  Destination,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
  Url,
  Srcset,
  /// A `style` attribute, or an SVG presentation attribute.
  Css,
}

#[derive(Clone, Copy)]
pub struct Reference {
  pub tag: usize,
  pub attribute: Attribute,
  pub role: Role,
  pub syntax: Syntax,
}

pub fn references(document: &Document) -> Vec<Reference> {
  let mut found = Vec::new();
  for tag in document.tags() {
    for attribute in tag.attributes().iter().filter(|attribute| !attribute.value.is_empty()) {
      if let Some((role, syntax)) = classify(tag, attribute) {
        found.push(Reference { tag: tag.index, attribute: *attribute, role, syntax });
      }
    }
  }
  found
}

#[inline]
fn classify(tag: Tag, attribute: &Attribute) -> Option<(Role, Syntax)> {
  let name = attribute.name_in(tag.document.text());
  if name.is("imagesrcset") || (name.is("srcset") && (tag.is("img") || tag.is("source"))) {
    return Some((Role::Media, Syntax::Srcset));
  }
  let is_painting = || {
    is_any!(name, "fill" | "stroke" | "filter" | "mask" | "clip-path" | "cursor")
      || is_any!(name, "marker-start" | "marker-mid" | "marker-end")
  };
  if name.is("style") || (tag.token().is_foreign && is_painting()) {
    return tag.document.text()[attribute.value].contains('(').then_some((Role::Media, Syntax::Css));
  }
  let is_url =
    is_any!(name, "src" | "href" | "xlink:href" | "poster" | "data" | "background" | "action" | "formaction");
  let name = is_url.then(|| name.in_lower_case())?;
  let role = role(tag, &name)?;
  // Of two attributes with one name, the first counts.
  (tag.attribute(&name)?.name == attribute.name).then_some((role, Syntax::Url))
}

fn role(tag: Tag, attribute: &str) -> Option<Role> {
  let is_foreign = tag.token().is_foreign;
  Some(match (&*tag.name(), attribute) {
    ("a" | "area", "href" | "xlink:href") | ("form", "action") | (_, "formaction") => Role::Destination,
    ("script", "src" | "href" | "xlink:href") if is_foreign != (attribute == "src") => match tag.script_kind() {
      ScriptKind::Classic => Role::Script,
      ScriptKind::Module => Role::Module,
      _ => Role::SameOrigin,
    },
    ("link", "href") => link_role(tag),
    ("img" | "image" | "source" | "video" | "audio" | "embed" | "input", "src")
    | ("image" | "feimage", "href" | "xlink:href")
    | ("video", "poster")
    | ("object", "data")
    | ("body" | "table" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th", "background") => Role::Media,
    ("use", "href" | "xlink:href") => Role::Sprite,
    ("track", "src") => Role::SameOrigin,
    ("iframe" | "frame", "src") => Role::Frame,
    _ => return None,
  })
}

fn link_role(tag: Tag) -> Role {
  let rel = tag.value("rel").unwrap_or_default().to_ascii_lowercase();
  let has = |wanted: &[&str]| rel.split_ascii_whitespace().any(|word| wanted.contains(&word));
  match () {
    () if (has(&["stylesheet"]) && tag.is_css()) || tag.links_to_preprocessed() => Role::Sheet,
    () if has(&["preload", "modulepreload", "prefetch"]) => Role::Hint,
    () if rel.contains("icon") || has(&["apple-touch-startup-image"]) => Role::Media,
    () if rel.contains("stylesheet") || has(&["manifest", "import"]) => Role::SameOrigin,
    () => Role::Destination,
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn found(page: &str) -> Vec<(&str, Role, Syntax)> {
    let document = Document::of_text(page);
    references(&document).iter().map(|one| (&page[one.attribute.value], one.role, one.syntax)).collect()
  }

  #[test]
  fn the_tag_says_what_a_url_is_for() {
    for (page, role) in [
      ("<SCRIPT SRC=u>", Role::Script),
      ("<svg><script href=u src=v>", Role::Script),
      ("<script type=module src=u>", Role::Module),
      ("<script type=text/template src=u>", Role::SameOrigin),
      ("<link rel='Alternate StyleSheet' href=u>", Role::Sheet),
      ("<link rel=stylesheet/less href=u>", Role::Sheet),
      ("<link rel=stylesheet type=text/xsl href=u>", Role::SameOrigin),
      ("<link rel=modulepreload href=u>", Role::Hint),
      ("<link rel=apple-touch-icon href=u>", Role::Media),
      ("<link rel=canonical href=u>", Role::Destination),
      ("<noscript><img src=u src=v></noscript>", Role::Media),
      ("<video poster=u>", Role::Media),
      ("<svg><use xlink:href=u>", Role::Sprite),
      ("<iframe src=u>", Role::Frame),
      ("<button formaction=u>", Role::Destination),
    ] {
      assert_eq!(found(page), [("u", role, Syntax::Url)], "{page}");
    }
  }

  #[test]
  fn some_attributes_hold_several_urls() {
    assert_eq!(found("<source srcset='u 2x'>"), [("u 2x", Role::Media, Syntax::Srcset)]);
    assert_eq!(found("<p style=a:url(u)>"), [("a:url(u)", Role::Media, Syntax::Css)]);
    assert_eq!(found("<svg><path fill=url(u) stroke=red>"), [("url(u)", Role::Media, Syntax::Css)]);
  }

  #[test]
  fn what_no_browser_fetches_is_no_reference() {
    assert_eq!(found("<img src='' data-src=u><p src=u srcset=u fill=url(u)><script href=u></script>"), []);
    assert_eq!(found("<!-- <img src=u> --><textarea><img src=u></textarea>"), []);
  }
}
