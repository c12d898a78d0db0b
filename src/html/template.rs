//! Tells a server's template from a page. What a template's text means is up to its language, which may be any.

use super::{Document, Kind};
use crate::source::paths;

const PAGE_EXTENSIONS: [&str; 5] = ["html", "htm", "xhtml", "xht", "svg"];
/// Velocity's.
const HASH_DIRECTIVES: [&str; 6] = ["#if", "#foreach", "#set", "#parse", "#include", "#macro"];

pub fn is_template(document: &Document) -> bool {
  let extension = paths::extension(&document.source.name);
  let is_named_otherwise = !extension.is_empty()
    && extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
    && !PAGE_EXTENSIONS.contains(&&*extension);
  is_named_otherwise || !document.server_tags.is_empty() || has_template_syntax(document)
}

/// The signs of languages whose tags the scanner does not mask.
fn has_template_syntax(document: &Document) -> bool {
  let text = document.text();
  let is_sign = |at: usize| {
    let (before, rest) = text.split_at(at);
    let token = || document.index_at(at + 1) - 1;
    let is_markup = || !is_script_code(document, token(), at);
    match rest.as_bytes() {
      [b'#', b'a'..=b'z', ..] if before.ends_with("<!--") => true,
      [b'$' | b'#', b'{', ..] | [b'$', b'!', b'{', ..] => is_markup(),
      [b'$', ..] => before.ends_with('{') && is_markup(),
      [b'%', ..] => before.ends_with('[') && rest[..rest.floor_char_boundary(512)].contains("%]") && is_markup(),
      [b'#', ..] => {
        let is_called = |name: &&str| rest.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with('('));
        (before.ends_with('<') || HASH_DIRECTIVES.iter().any(is_called)) && is_markup()
      }
      _ => has_prefix_at(document, token(), at),
    }
  };
  let bytes = text.as_bytes();
  memchr::memchr3_iter(b'$', b'#', b'%', bytes).chain(memchr::memchr_iter(b':', bytes)).any(is_sign)
    || memchr::memmem::find(bytes, b" data-th-").is_some()
}

/// In a script, `${` is most often the script's own.
fn is_script_code(document: &Document, token: usize, at: usize) -> bool {
  let tag = document.tag(token);
  match tag.token().kind {
    Kind::RawText => document.tag(token - 1).is("script"),
    Kind::StartTag => {
      tag.attributes().iter().any(|one| one.value.range().contains(&at) && tag.name_of(one).starts_with("on"))
    }
    _ => false,
  }
}

/// As in `<c:out>` and `th:text`.
fn has_prefix_at(document: &Document, token: usize, colon: usize) -> bool {
  let tag = document.tag(token);
  let is_of_attribute = || {
    let named = tag.attributes().iter().find(|attribute| attribute.name.range().contains(&colon));
    named
      .is_some_and(|one| matches!(&document.text()[one.name.start()..colon], "th" | "tal" | "metal" | "py" | "wicket"))
  };
  tag.token().kind == Kind::StartTag
    && !tag.token().is_foreign
    && (tag.token().name_span().range().contains(&colon) || is_of_attribute())
}

/// Whether the language of the template `document` might take some of `text` for a tag.
pub fn may_open_server_tag(document: &Document, text: &str) -> bool {
  let name = paths::file_name(&document.source.name).to_ascii_lowercase();
  let openers: &[&str] = match &*paths::extension(&name) {
    _ if name.ends_with(".blade.php") => &["<?", "{{", "{!!", "@"],
    "php" | "phtml" => &["<?"],
    "erb" | "ejs" | "asp" | "aspx" => &["<%"],
    "cshtml" | "vbhtml" | "razor" => &["@"],
    "tpl" | "latte" | "dust" => &["{"],
    "cfm" | "vm" | "vtl" => &["#", "$"],
    _ => &["{{", "{%", "{#", "{!", "{$", "<%", "<?", "<#", "<!--#", "${", "#{", "[%", "[[", "[("],
  };
  openers.iter().any(|opener| text.contains(opener))
}
