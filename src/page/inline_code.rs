//! The `script` and `style` elements of a page.

use std::sync::Arc;

use super::{modules::goal_of, plan::Plan};
use crate::{
  css::{self, Outline},
  graph::{InlineCode, Sheet, sheet_url},
  html::{Kind, ScriptKind, Tag},
  inline::{Embedding, is_marked_url},
  js::{self, Goal, Habit},
  source::{Code, Edits, Level, Result, Span},
};

impl Plan<'_> {
  pub(super) fn compile_inline_code(&mut self) -> Result<()> {
    let mut in_select = false;
    for tag in (0..self.document.tokens.len()).map(|index| self.document.tag(index)) {
      let opens = tag.token().kind == Kind::StartTag;
      in_select = if tag.is("select") { opens } else { in_select };
      // In an option, a sheet's text is part of the label.
      if !(tag.is("script") || (tag.is("style") && !in_select)) || !opens {
        continue;
      }
      let Some((span, _)) = tag.content().filter(|(span, _)| !span.is_empty()) else { continue };
      if self.settled.contains(&tag.index) || self.page.is_removed(span) {
        continue;
      }
      let old = &self.document.text()[span];
      let new = if tag.is("style") { self.style(tag, span)? } else { self.script(tag, span)? };
      if let Some(new) = new.filter(|new| new != old && !self.graph.pins.holds_digest_of(old)) {
        self.policy.text_changed(old, &new);
        self.edits.replace(span, &new);
      }
    }
    Ok(())
  }

  /// Not when a server or a framework may read it, when only old browsers see it, or when it is parsed as markup first.
  fn can_compile(&self, tag: Tag) -> bool {
    let is_raw = self.document.tokens[tag.index + 1].kind == Kind::RawText;
    // AMP's validator compares it with a fixed text.
    let is_boilerplate = tag.attributes().iter().any(|attribute| tag.name_of(attribute).ends_with("-boilerplate"));
    let is_read = self.latitude.is_template || self.latitude.keeps_body || is_boilerplate;
    is_raw && !is_read && !tag.token().is_dormant && !self.document.is_xml()
  }

  fn compiled(&self, kind: u64, span: Span, compile: impl FnOnce(Code) -> InlineCode) -> Result<Option<Arc<str>>> {
    let text = &self.document.text()[span];
    let compiled = self.graph.inline_code(kind, text, || compile(Code::new(text)));
    let (new, problem) = compiled.map_err(|error| error.shifted(span.start()))?;
    problem.into_iter().for_each(|problem| self.warn(problem.shifted(span.start())));
    Ok(new)
  }

  fn script(&self, tag: Tag, span: Span) -> Result<Option<String>> {
    let settings = self.graph.settings;
    let has_work = settings.minify.js != Level::Off || settings.targets.is_some() || settings.drop_console;
    if !has_work || !self.can_compile(tag) || tag.attribute("src").is_some() {
      return Ok(None);
    }
    let Some(goal) = goal_of(tag) else {
      let is_json = tag.script_kind() == ScriptKind::ImportMap || tag.value_is("type", "application/ld+json");
      return Ok(
        (is_json && settings.minify.js != Level::Off).then(|| js::compact_json(&self.document.text()[span])).flatten(),
      );
    };
    let compiled = self.compiled(1 + u64::from(goal == Goal::Module), span, |input| {
      if input.text.contains("${") && js::Reading::of_text(&input.text).is_some_and(|read| read.has_placeholder) {
        return Ok((None, None));
      }
      let compiled = js::compile_without_facts(&input, self.graph.js_options(goal, settings.minify.js)?)?;
      let code =
        compiled.code.and_then(|code| js::embeddable(code.text.trim_end(), goal).map(|text| Arc::from(&*text)));
      Ok((code, compiled.facts.err().or(compiled.warning)))
    })?;
    Ok(compiled.map(|text| text.to_string()))
  }

  /// One with an attribute may be meant for a script, which could put it anywhere.
  fn may_trim(&self, tag: Tag) -> bool {
    let is_plain = || tag.attributes().iter().all(|one| matches!(&*tag.name_of(one), "type" | "media"));
    self.graph.settings.optimize.unused_css.is_some()
      && self.can_compile(tag)
      && is_plain()
      && !self.page.has_habit(Habit::Opaque, self.graph)
      && self.own_path().is_some_and(|path| !self.graph.settings.optimize.spares(&path))
  }

  fn style(&mut self, tag: Tag, span: Span) -> Result<Option<String>> {
    let (graph, written) = (self.graph, &self.document.text()[span]);
    if !tag.is_css() {
      return Ok(None);
    }
    let compile = |input| {
      let (code, problem) = css::compile(input, graph.settings.css_options(graph.settings.minify.css)?)?;
      Ok((Some(css::embeddable(&code.text).into()), problem))
    };
    let compiled = if self.can_compile(tag) { self.compiled(0, span, compile)? } else { None };
    let code = Code::new(compiled.as_deref().unwrap_or(written));
    let trimmed = self.may_trim(tag).then(|| graph.trimmed(&code)).flatten();
    let code = trimmed.unwrap_or(code);
    let outline = self.page.outline(span, &code.text, Outline::of_sheet, graph);
    let sheet = Arc::new(Sheet::new(self.document.source.clone(), span, code, outline, self.page.base.clone()));
    self.add_sheet(sheet.clone())?;
    let is_embedded = |import: &css::Import| self.embeds == Embedding::All || is_marked_url(&import.reference.url);
    if sheet.outline.imports.iter().any(is_embedded) {
      let mut parts: Vec<_> =
        graph.flatten(&[&sheet], self.referrer(true), self.charset)?.into_iter().map(|(code, _)| code.text).collect();
      let is_foreign = |text: &str| {
        (self.document.is_xml() && text.contains(['<', '&']))
          || (!self.document.is_computed(span) && self.spoils_template(text))
      };
      let whole = match &mut parts[..] {
        [only] if !is_foreign(only) => std::mem::take(only),
        _ => format!("@import\"{}\";", self.fit_for_page(sheet_url(&parts))),
      };
      return Ok(Some(css::embeddable(&whole)));
    }
    let mut edits = Edits::default();
    graph.link_urls(&sheet, &[], self.referrer(true), &mut edits)?;
    for import in &sheet.outline.imports {
      graph.link_import(&sheet, &import.reference, self.charset.encoding, self.referrer(true), &mut edits)?;
    }
    Ok(Some(edits.apply(&sheet.code.text)))
  }
}
