//! Follows the references that the build leaves as written, so that `prune` keeps what they lead to.

use std::sync::Arc;

use encoding_rs::UTF_8;

use crate::{
  css::{self, Outline},
  graph::{Graph, Need},
  html::{self, Document, Role, Syntax},
  js::{self, Facts, Goal},
  source::{Base, Charset, File, Result, Source, paths, url},
};

pub struct Reach<'r> {
  pub graph: &'r Graph<'r>,
}

impl Reach<'_> {
  fn url(&self, base: &Base, url: &str, need: Need) {
    if let Some(file) = self.graph.resolver.resolve(base, url).as_ref().and_then(|link| link.file()) {
      self.graph.outputs.need(file, need);
    }
  }

  /// Follows a file that is copied as it is.
  pub fn file(&self, file: &Arc<File>) -> Result<()> {
    let base = file.base();
    let text = || Source::read(&file.disk, |bytes| Charset::decode(bytes, None, UTF_8));
    match paths::extension(&file.path).as_str() {
      "html" | "htm" | "xhtml" | "svg" => {
        self.markup(&Document::scan(Source::read(&file.disk, html::decode)?)?, &base, 0)
      }
      "css" => self.css(&Outline::of_sheet(&Source::read(&file.disk, |bytes| css::decode(bytes, UTF_8))?.text), &base),
      "js" | "mjs" => self.script(&text()?.text, &base),
      "json" | "webmanifest" => self.json(&text()?.text, &base),
      _ => {}
    }
    Ok(())
  }

  fn markup(&self, document: &Document, base: &Base, depth: usize) {
    for reference in html::references(document) {
      let value = document.tag(reference.tag).value_of(&reference.attribute);
      let need = if reference.role == Role::Destination { Need::Linked } else { Need::Loaded };
      match reference.syntax {
        Syntax::Url => self.url(base, &value, need),
        Syntax::Srcset => html::srcset_urls(&value).into_iter().for_each(|span| self.url(base, &value[span], need)),
        Syntax::Css => self.css(&Outline::of_declarations(&format!("a:{value}")), base),
      }
    }
    for (span, _) in document.tags().filter(|tag| tag.is("style")).filter_map(|tag| tag.content()) {
      self.css(&Outline::of_sheet(&document.text()[span]), base);
    }
    self.mentions(document, base, depth);
  }

  /// Follows what a page names where no browser looks by itself: `data-src`, `og:image`, and strings in its scripts.
  pub fn mentions(&self, document: &Document, base: &Base, depth: usize) {
    let inner = |markup: &str| {
      if let (true, Ok(inner)) = (depth < 4, Document::scan(Source::of_text("", markup.to_owned()))) {
        self.markup(&inner, base, depth + 1);
      }
    };
    for tag in document.tags() {
      for attribute in tag.attributes() {
        let value = tag.value_of(attribute);
        match &*tag.name_of(attribute) {
          "src" | "href" | "srcset" | "poster" | "data" | "xlink:href" | "style" | "imagesrcset" | "background" => {}
          "srcdoc" => inner(&value),
          _ => {
            let words = value.split([' ', ',', '\'', '"', '(', ')', '=', ';']).chain([&*value]);
            words.filter(|word| url::looks_like_file(word)).for_each(|word| self.url(base, word, Need::Mentioned));
          }
        }
      }
      if let Some((span, _)) = tag.content().filter(|_| tag.is("script")) {
        let text = &document.text()[span];
        match tag.script_kind() {
          html::ScriptKind::Classic | html::ScriptKind::Module => self.script(text, base),
          _ if text.trim_start().starts_with(['{', '[']) => self.json(text, base),
          _ => inner(text),
        }
      }
    }
  }

  fn css(&self, outline: &Outline, base: &Base) {
    let imports = outline.imports.iter().map(|import| &import.reference);
    imports.chain(&outline.references).for_each(|reference| self.url(base, &reference.url, Need::Loaded));
  }

  fn script(&self, text: &str, base: &Base) {
    let facts = [Goal::Classic, Goal::Module].into_iter().find_map(|goal| js::inspect(text, goal).ok()?.facts.ok());
    if let Some(facts) = facts {
      facts.imports.iter().for_each(|import| self.url(base, &import.specifier, Need::Mentioned));
      self.facts(&facts, base);
    }
  }

  pub fn facts(&self, facts: &Facts, base: &Base) {
    facts.mentions.iter().for_each(|mention| self.url(base, mention, Need::Mentioned));
  }

  fn json(&self, text: &str, base: &Base) {
    let mut waiting: Vec<serde_json::Value> = serde_json::from_str(text).into_iter().collect();
    while let Some(value) = waiting.pop() {
      match value {
        serde_json::Value::String(text) if url::looks_like_file(&text) => self.url(base, &text, Need::Mentioned),
        serde_json::Value::Array(items) => waiting.extend(items),
        serde_json::Value::Object(fields) => waiting.extend(fields.into_values()),
        _ => {}
      }
    }
  }
}
