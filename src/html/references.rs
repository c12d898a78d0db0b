//! Every attribute in which a browser looks for a file.

use super::{Attribute, Document, ScriptKind, Tag};

#[derive(Clone, Copy, PartialEq, Eq)]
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

#[derive(Clone, Copy, PartialEq, Eq)]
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

fn classify(tag: Tag, attribute: &Attribute) -> Option<(Role, Syntax)> {
  let name = tag.name_of(attribute);
  let role = match &*name {
    "src" | "href" | "xlink:href" | "poster" | "data" | "background" | "action" | "formaction" => role(tag, &name)?,
    "srcset" if tag.is("img") || tag.is("source") => return Some((Role::Media, Syntax::Srcset)),
    "imagesrcset" => return Some((Role::Media, Syntax::Srcset)),
    "style" | "fill" | "stroke" | "filter" | "mask" | "clip-path" | "cursor" | "marker-start" | "marker-mid"
    | "marker-end" => {
      let has_function = tag.document.text()[attribute.value].contains('(');
      return (has_function && (name == "style" || tag.token().is_foreign)).then_some((Role::Media, Syntax::Css));
    }
    _ => return None,
  };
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
