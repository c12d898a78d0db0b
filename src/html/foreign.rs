//! Whether a place in a page is in SVG or MathML, where no text is raw and a tag may close itself.
//! <https://html.spec.whatwg.org/#parsing-main-inforeign>

/// An open element that changes the namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
  Svg,
  Math,
  /// An element of either whose content is HTML, by its name.
  Island(&'static str),
}

#[derive(Default)]
pub struct Namespaces(Vec<Open>);

impl Namespaces {
  /// While it is not, only `svg` and `math` change anything.
  pub fn is_followed(&self) -> bool {
    !self.0.is_empty()
  }

  pub fn is_foreign(&self) -> bool {
    matches!(self.0.last(), Some(Open::Svg | Open::Math))
  }

  /// Whether the content of the latest element is the title of a drawing.
  pub fn is_in_title(&self) -> bool {
    self.0.last() == Some(&Open::Island("title"))
  }

  /// Takes a start tag, with its name in lower case. Returns whether its content is foreign, or would be if it had any.
  pub fn open<'v>(&mut self, name: &str, is_self_closing: bool, value_of: impl Fn(&str) -> Option<&'v str>) -> bool {
    let island = |names: &[&'static str]| names.iter().find(|own| **own == name).map(|own| Open::Island(own));
    let holds_html = || {
      let is_html =
        |media: &str| ["text/html", "application/xhtml+xml"].iter().any(|it| it.eq_ignore_ascii_case(media));
      value_of("encoding").is_some_and(is_html)
    };
    let is_html_font = || name == "font" && ["color", "face", "size"].iter().any(|own| value_of(own).is_some());
    let opened = match (name, self.0.last()) {
      ("svg", _) => Some(Open::Svg),
      ("math", _) => Some(Open::Math),
      (_, None | Some(Open::Island(_))) => return false,
      _ if is_html_only(name) || is_html_font() => {
        self.leave_foreign();
        return false;
      }
      (_, Some(Open::Svg)) => island(&["desc", "foreignobject", "title"]),
      ("annotation-xml", _) => holds_html().then_some(Open::Island("annotation-xml")),
      _ => island(&["mi", "mn", "mo", "ms", "mtext"]),
    };
    self.0.extend(opened.filter(|_| !is_self_closing));
    is_self_closing || self.is_foreign()
  }

  /// Takes an end tag, with its name in lower case.
  pub fn close(&mut self, name: &str) {
    match (self.0.last(), name) {
      (Some(Open::Svg), "svg") | (Some(Open::Math), "math") => _ = self.0.pop(),
      (Some(Open::Island(own)), _) if *own == name => _ = self.0.pop(),
      (_, "p" | "br") => self.leave_foreign(),
      _ => {}
    }
  }

  fn leave_foreign(&mut self) {
    while self.is_foreign() {
      self.0.pop();
    }
  }
}

/// Its start tag ends all the SVG or MathML that is open.
#[rustfmt::skip]
fn is_html_only(name: &str) -> bool {
  matches!(name,
    "b" | "big" | "blockquote" | "body" | "br" | "center" | "code" | "dd" | "div" | "dl" | "dt" | "em" | "embed"
    | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "head" | "hr" | "i" | "img" | "li" | "listing" | "menu" | "meta"
    | "nobr" | "ol" | "p" | "pre" | "ruby" | "s" | "small" | "span" | "strike" | "strong" | "sub" | "sup" | "table"
    | "tt" | "u" | "ul" | "var"
  )
}
