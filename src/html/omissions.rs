//! What `'max'` leaves out of a page because a browser supplies it.

use super::{Attribute, Kind, Tag};

/// Whether the end tag `tag` is implied when `next` follows at once. <https://html.spec.whatwg.org/#optional-tags>
pub fn can_omit(tag: Tag, next: Tag) -> bool {
  let (opened_by, closed_by): (&[&str], &[&str]) = match &*tag.name() {
    _ if tag.token().kind != Kind::EndTag => return false,
    "li" => (&["li"], &["ul", "ol", "menu"]),
    "dt" | "dd" => (&["dt", "dd"], &["dl"]),
    "option" => (&["option", "optgroup"], &["optgroup"]),
    "td" | "th" => (&["td", "th"], &["tr"]),
    "tr" => (&["tr"], &["thead", "tbody", "tfoot", "table"]),
    "thead" | "tbody" | "tfoot" => (&["tbody", "tfoot"], &["table"]),
    "head" => (&["body"], &[]),
    "body" => (&[], &["html"]),
    // With no `p` open, this end tag makes an empty paragraph. Plain text just before it shows that there is one.
    "p" if is_plain_paragraph(tag) => (&["p", "div", "ul", "ol", "h1", "h2", "h3", "h4", "h5", "h6", "hr"], &["div"]),
    _ => return false,
  };
  (if next.token().kind == Kind::StartTag { opened_by } else { closed_by }).contains(&&*next.name())
}

fn is_plain_paragraph(end: Tag) -> bool {
  end
    .index
    .checked_sub(2)
    .map(|index| end.document.tag(index))
    .is_some_and(|start| start.token().kind == Kind::StartTag && start.is("p") && start.content().is_some())
}

/// `type="text"` is not among these: sheets select by it.
pub fn is_default(tag: Tag, name: &str, attribute: &Attribute) -> bool {
  let default = match (name, &*tag.name_of(attribute)) {
    ("script", "type") => "text/javascript",
    ("script", "language") => "javascript",
    ("style" | "link", "type") => "text/css",
    ("style" | "link", "media") => "all",
    ("form", "method") => "get",
    ("td" | "th", "colspan" | "rowspan") => "1",
    _ => return false,
  };
  tag.value_of(attribute).eq_ignore_ascii_case(default)
}

/// As in `checked="checked"`.
pub fn is_boolean(tag: Tag, name: &str, attribute: &Attribute) -> bool {
  let own_name = tag.name_of(attribute);
  let is_boolean = matches!(
    &*own_name,
    "checked" | "selected" | "disabled" | "readonly" | "required" | "multiple" | "autofocus" | "async" | "defer"
  );
  is_boolean && !name.contains('-') && tag.value_of(attribute).eq_ignore_ascii_case(&own_name)
}
