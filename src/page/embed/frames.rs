//! Pages within the page.

use std::sync::Arc;

use crate::{
  asset::{data_url, media_type},
  html::{self, Kind},
  inline::Embedding,
  js::Habit,
  page::{
    Page, Use,
    plan::{Host, Plan},
  },
  source::{Base, Charset, Diagnostic, File, Link, Result, Source, paths, url},
};

impl Plan<'_> {
  pub(super) fn embed_frame(&mut self, used: &Use, link: &Link, file: &Arc<File>) -> Result<()> {
    let tag = self.document.tag(used.reference.tag);
    if !self.is_asked_for(used) || tag.attribute("srcdoc").is_some() {
      return Ok(());
    }
    let extension = paths::extension(&file.path);
    let obstacle = match extension.as_str() {
      _ if self.policy.is_stated() => Some("it would come under the page's Content Security Policy"),
      "html" | "htm" | "svg" => None,
      _ if media_type::by_name(&file.path).is_none() => Some("the server makes it"),
      _ => return self.data_url(link, file).and_then(|url| self.embed_url(used, file, &url)),
    };
    if let Some(obstacle) = obstacle {
      self.refuse(used, obstacle);
      return Ok(());
    }
    let is_drawing = extension == "svg";
    let source = self.graph.read(file, html::decode)?;
    let page = match is_drawing {
      true => Page::scan_without_markers(source, file.base(), self.graph),
      false => Page::scan(source, file.base(), self.graph)?,
    };
    let has_script = page.document.tags().any(|tag| tag.is("script"));
    let url::Parts { query, fragment, .. } = url::split(&link.url);
    if has_script && query.len() > 1 && !crate::inline::is_marked_url(&link.url) {
      self.refuse(used, "its scripts may read the query");
      return Ok(());
    }
    // `srcdoc` keeps the page's origin, but knows neither fragments nor quirks mode.
    let has_doctype = page
      .document
      .tokens
      .iter()
      .any(|token| token.kind == Kind::Other && !page.document.text()[token.span].contains("--"));
    let is_srcdoc = tag.is("iframe") && !is_drawing && fragment.len() < 2 && (has_doctype || has_script);
    let risk = match () {
      () if page.has_habit(Habit::Location, self.graph) => Some("its scripts read its location"),
      () if is_srcdoc => None,
      () if self.page.has_habit(Habit::Documents, self.graph) => Some("the page's scripts may reach into it"),
      () if has_script => Some("its scripts would lose the page's origin"),
      () => page.document.text().contains("<?xml-stylesheet").then_some("it would lose its sheet"),
    };
    if risk.is_some_and(|risk| !self.accepts_risk(used, risk)) {
      return Ok(());
    }
    if is_srcdoc && !has_doctype {
      let warning =
        Diagnostic::new("not-embedded", format!("{} has no doctype, and its quirks mode cannot be embedded", link.url));
      self.warn(
        warning.hint("Give it a doctype, and see that it looks right.").at(used.reference.attribute.value.start()),
      );
    }
    let text = self.render_inside(&page, is_srcdoc)?;
    if is_drawing {
      // With no type, Chromium would show a `data:` URL as a mere image.
      if !tag.is("iframe") && !tag.is("frame") && tag.attribute("type").is_none() {
        self.edits.insert(tag.token().name_span().end(), &format!(" type=\"{}\"", media_type::SVG));
      }
      let url = data_url::smallest(media_type::SVG, &page.charset().encode(text));
      return self.embed_url(used, file, &(url + fragment));
    }
    if !is_srcdoc {
      let bytes = Charset { bom: true, ..Charset::UTF8 }.encode(text);
      return self.embed_url(used, file, &(data_url::smallest("text/html", &bytes) + fragment));
    }
    let mut attribute = format!("srcdoc{}", self.frame_source(&text));
    if self.document.is_xml() {
      // In an attribute, XML forbids the first and turns the others into spaces.
      attribute = attribute.replace('<', "&lt;").replace('\n', "&#10;").replace('\t', "&#9;");
    }
    self.edits.replace(used.reference.attribute.span(), &attribute);
    self.remove_attributes(tag, super::is_marker);
    self.embedded_urls.insert(used.reference.attribute.value.start());
    self.absorb(file, text.len())
  }

  /// What the pages in `srcdoc` attributes refer to.
  pub(super) fn embed_in_frame_sources(&mut self) -> Result<()> {
    let document = self.document;
    let frames = document.tags().filter(|tag| tag.is("iframe")).filter_map(|tag| Some((tag, tag.attribute("srcdoc")?)));
    for (tag, attribute) in frames.take(if self.embeds == Embedding::All { usize::MAX } else { 0 }) {
      if document.is_computed(attribute.value) || self.page.is_removed(tag.span()) {
        continue;
      }
      let name = format!("{} (srcdoc)", document.source.place(attribute.value.start()));
      let source = Source::new(name, (tag.value_of(attribute).into_owned(), document.source.charset));
      let text = self.render_inside(&Page::scan(source, Base::clone(&self.page.base), self.graph)?, true)?;
      self.edits.replace(attribute.assignment(), &self.frame_source(&text));
    }
    Ok(())
  }

  fn render_inside(&mut self, page: &Page, is_srcdoc: bool) -> Result<String> {
    let host = Host { folder: self.referrer(false).folder, is_srcdoc };
    let rendered = page.render_within(self.graph, self.expansion, Some(host))?;
    rendered.embedded.iter().try_for_each(|file| self.absorb(file, 0))?;
    Ok(rendered.text)
  }

  fn frame_source(&self, text: &str) -> String {
    let value =
      html::with_character_references(&html::quoted_attribute(text, None), |letter| self.charset.holds(letter));
    let spelled = [('{', "&lbrace;"), ('<', "&lt;"), ('[', "&lsqb;"), ('@', "&commat;")];
    let spelled = spelled.into_iter().take(if self.spoils_template(text) { usize::MAX } else { 0 });
    spelled.fold(value, |value, (letter, reference)| value.replace(letter, reference))
  }
}
