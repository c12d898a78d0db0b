//! The markup round a source's content.

use serde::Serialize;

use super::MarkedSource;

/// What stands for a source in the page.
pub struct Embedded {
  pub content: String,
  /// Set where the content goes into an attribute, and is not to be wrapped.
  pub frame: Option<Frame>,
}

impl Embedded {
  pub(super) fn body(content: String) -> Self {
    Self { content, frame: None }
  }
}

/// What stands before and after the content.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "ContentFrame"))]
#[serde(rename_all = "camelCase")]
pub struct Frame {
  pub before: String,
  pub after: String,
  /// The old element's body and end tag go too.
  pub takes_body: bool,
}

impl Frame {
  /// The element whose body the content becomes.
  pub fn of_body(source: &MarkedSource, marker: &str) -> Self {
    tags(source, marker, source.tag != "link")
  }

  /// For a source that failed and has no content: the tag as it was, less the marker.
  pub fn of_failure(source: &MarkedSource, marker: &str) -> Self {
    let needs_end_tag = !matches!(&*source.tag, "link" | "img") && !source.written.has_body;
    Self { takes_body: false, ..tags(source, marker, needs_end_tag) }
  }
}

fn tags(source: &MarkedSource, marker: &str, needs_end_tag: bool) -> Frame {
  let tag = &source.tag;
  Frame {
    before: format!("<{tag}{}>", source.printed_attributes(marker, source.errored)),
    after: if needs_end_tag { format!("</{tag}>") } else { String::new() },
    // Their old body is never shown, and their old end tag would be a stray one.
    takes_body: matches!(&*source.written.name, "script" | "object"),
  }
}

/// `content` on lines of its own. Empty lines get no padding.
pub fn indented(content: &str, padding: &str) -> String {
  const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];
  let padded = |line| [if str::starts_with(line, LINE_ENDS) { "" } else { padding }, line];
  ["\n"].into_iter().chain(content.split_inclusive(LINE_ENDS).flat_map(padded)).chain(["\n", padding]).collect()
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_lines_with_text_are_indented() {
    assert_eq!(indented("a\r\n\r\nb\n", "\t"), "\n\ta\r\n\r\n\tb\n\n\t");
    assert_eq!(indented("", " "), "\n\n ");
  }
}
