//! Minifies an SVG file. Ids, unused definitions, and unknown or empty attributes stay, since a page may use them.

use super::path_data::shorten;
use crate::{
  css,
  html::{self, Document, Element, Kind, Tag, is_doctype},
  source::{Edits, Source, Span, is_licence},
};

const EDITORS: [&str; 9] = ["sodipodi", "inkscape", "sketch", "figma", "serif", "i", "dc", "cc", "rdf"];

fn is_editor_data(name: &str) -> bool {
  let name = name.strip_prefix("xmlns:").or_else(|| Some(name.split_once(':')?.0));
  name.is_some_and(|prefix| EDITORS.contains(&prefix))
}

/// For one that goes into a page.
pub fn minify_svg(document: &Document) -> String {
  minify(document, true)
}

/// For one that stays a file. Its titles and shapes stay what they are, since a script may put it into a page that
/// selects them. None if nothing is saved, or if it has something that only an XML parser reads rightly.
pub fn minify_svg_file(bytes: &[u8]) -> Option<Vec<u8>> {
  let is_intricate = |text: &&str| {
    ["<!ENTITY", "<font", "<script", "<foreignObject", "<![CDATA[", "<svg:"].iter().any(|sign| text.contains(sign))
  };
  let text = str::from_utf8(bytes).ok().filter(|text| !is_intricate(text))?;
  let scan = |text: String| Document::scan(Source::of_text("drawing.svg", text));
  let whole =
    Some(scan(text.to_owned())).filter(|document| document.server_tags.is_empty() && is_balanced(document))?;
  let smaller = scan(minify(&whole, false));
  // The declaration of an editor's namespace has gone, so nothing may be left in it.
  let is_orphan =
    |tag: Tag| is_editor_data(&tag.name()) || tag.attributes().iter().any(|one| is_editor_data(&tag.name_of(one)));
  let is_sound = is_balanced(&smaller) && !smaller.tags().any(is_orphan);
  (is_sound && smaller.text().len() < text.len()).then(|| smaller.text().into())
}

/// Whether each element is closed in its turn, as XML requires. The scanner would mend what a browser refuses.
fn is_balanced(document: &Document) -> bool {
  let mut open = Vec::new();
  let name_of = |token: &html::Token| &document.text()[token.name_span()];
  let is_in_order = document.tokens.iter().all(|token| match token.kind {
    Kind::StartTag if !token.is_self_closing => {
      open.push(name_of(token));
      true
    }
    Kind::EndTag => open.pop() == Some(name_of(token)),
    _ => true,
  });
  is_in_order && open.is_empty()
}

fn minify(document: &Document, may_change_elements: bool) -> String {
  let text = document.text();
  let elements = html::elements(document);
  // A sheet, a script or an animation may pick shapes by their tag, or depend on their commands.
  let is_static = !document.tags().any(|tag| ["style", "script", "animate", "set"].iter().any(|name| tag.is(name)));
  let mut edits = Edits::default();
  let mut verbatim = Vec::new();
  for element in &elements {
    let tag = document.tag(element.tag);
    let name = tag.name();
    if name == "metadata" || (name == "title" && may_change_elements) || is_editor_data(&name) {
      edits.remove(element.outer);
    } else if matches!(&*name, "text" | "style" | "script" | "foreignobject" | "desc" | "title") {
      edits.replace(tag.span(), &start_tag(tag, is_static, tag.token().is_self_closing));
      verbatim.push(element.inner);
      if name == "style" && !text[element.inner].contains(['<', '&']) {
        edits.replace(element.inner, &css::minify_sheet(&text[element.inner]));
      }
    } else if !verbatim.last().is_some_and(|span| span.contains(element.outer)) {
      let is_empty = is_empty(text, element);
      let may_redraw = is_static && is_empty && (may_change_elements || name == "path");
      edits.replace(if is_empty { element.outer } else { tag.span() }, &start_tag(tag, may_redraw, is_empty));
    }
  }
  for token in &document.tokens {
    let own = &text[token.span];
    let is_needless = match token.kind {
      Kind::Text => own.trim_ascii().is_empty(),
      Kind::Comment => {
        !is_licence(own.get(2..).unwrap_or_default(), false) && !own.starts_with("<!--!") && !own.starts_with("<?xml-")
      }
      // A doctype with an internal subset defines entities.
      Kind::Other => is_doctype(own) && !own.contains('['),
      _ => false,
    };
    let holder = verbatim[..verbatim.partition_point(|span: &Span| span.start() <= token.span.start())].last();
    if is_needless && !holder.is_some_and(|span| span.contains(token.span)) {
      edits.remove(token.span);
    }
  }
  edits.apply(text)
}

fn is_empty(text: &str, element: &Element) -> bool {
  text[element.inner].trim_ascii().is_empty()
}

fn start_tag(tag: Tag, may_redraw: bool, is_empty: bool) -> String {
  let text = tag.document.text();
  let path = may_redraw.then(|| as_path(tag)).flatten();
  let replaced = path.as_ref().map_or(&[][..], |(_, replaced)| replaced);
  let data = path.as_ref().map(|(data, _)| format!("d=\"{data}\""));
  let spell = |attribute: &html::Attribute| match &*tag.name_of(attribute) {
    "d" if replaced == ["d"] => data.clone(),
    name if is_editor_data(name) || replaced.contains(&name) => None,
    _ => Some(text[attribute.span()].split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
  };
  let attributes = tag.attributes().iter().filter_map(spell).chain(data.clone().filter(|_| replaced != ["d"]));
  let mut spelled = html::start_tag(if path.is_some() { "path" } else { &text[tag.token().name_span()] }, attributes);
  if is_empty {
    spelled.insert(spelled.len() - 1, '/');
  }
  spelled
}

/// The path data that draws the element, and the attributes that it stands in for.
fn as_path(tag: Tag) -> Option<(String, &'static [&'static str])> {
  let number =
    |name| tag.value(name).map_or(Some(0.0), |value| value.trim().trim_end_matches("px").parse::<f64>().ok());
  let (data, replaced): (String, &[&str]) = match &*tag.name() {
    "path" => (tag.value("d")?.into_owned(), &["d"]),
    "polyline" => (format!("M{}", tag.value("points")?), &["points"]),
    "polygon" => (format!("M{}z", tag.value("points")?), &["points"]),
    "line" => {
      (format!("M{} {} {} {}", number("x1")?, number("y1")?, number("x2")?, number("y2")?), &["x1", "y1", "x2", "y2"])
    }
    "rect" if tag.attribute("rx").or(tag.attribute("ry")).is_none() => {
      let (x, y) = (number("x")?, number("y")?);
      let [width, height] = ["width", "height"].map(|name| number(name).filter(|&size| size > 0.0));
      (format!("M{x} {y}h{}v{}H{x}z", width?, height?), &["x", "y", "width", "height"])
    }
    _ => return None,
  };
  Some((shorten(&data)?, replaced))
}
