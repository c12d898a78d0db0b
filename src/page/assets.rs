//! Points each reference that is left in a page at its output.

use std::sync::Arc;

use super::{
  Use,
  documents::{is_document, shows_document},
  embed::Wish,
  plan::Plan,
};
use crate::{
  asset::integrity,
  css::Outline,
  graph::{Need, Published, Sheet, is_script},
  html::{self, Attribute, Role, Syntax, Tag},
  inline::{Embedding, is_marked_tag, is_marked_url},
  js::Goal,
  source::{Code, Diagnostic, Edits, File, Link, Result, Span, paths, url, whole_line},
};

impl Plan<'_> {
  pub(super) fn link_assets(&mut self) -> Result<()> {
    if self.graph.has_outputs {
      self.publish_imported_modules()?;
    }
    if self.host.is_some_and(|host| host.is_srcdoc) {
      self.link_fragments();
    }
    for used in &self.page.uses {
      let (tag, attribute) = (self.document.tag(used.reference.tag), &used.reference.attribute);
      match (used.reference.syntax, &used.link) {
        _ if self.settled.contains(&tag.index) || self.embedded_urls.contains(&attribute.value.start()) => {}
        (Syntax::Url, Some(link)) => self.link_url(used, link)?,

        (Syntax::Url, None) => {}
        (Syntax::Srcset, _) => self.link_srcset(tag, attribute)?,
        (Syntax::Css, _) => self.link_style(tag, attribute)?,
      }
    }
    Ok(())
  }

  fn publish_imported_modules(&mut self) -> Result<()> {
    let (graph, modules) = (self.graph, &self.modules);
    for root in modules.roots.iter().filter(|root| !self.settled.contains(&root.tag)) {
      for file in &root.set.files[usize::from(root.is_module_file)..] {
        if is_script(file) {
          graph.publish_script(&*graph.script(file, Goal::Module, self.charset.encoding)?)?;
        } else {
          graph.outputs.need(file, Need::Loaded);
        }
      }
    }
    if modules.roots.iter().any(|root| root.set.is_open) {
      let links = modules.map.urls().filter_map(|url| graph.resolver.resolve(&self.page.base, url));
      links.for_each(|link| link.file().into_iter().for_each(|file| graph.outputs.need(file, Need::Loaded)));
    }
    Ok(())
  }

  fn link_url(&mut self, used: &Use, link: &Link) -> Result<()> {
    let (tag, attribute, role) =
      (self.document.tag(used.reference.tag), &used.reference.attribute, used.reference.role);
    let is_needless_hint = |file: &Arc<File>| {
      self.absorbed.contains(file) || (self.embeds.takes(file) && self.graph.pins.of(file).url.is_none())
    };
    if role == Role::Hint && tag.attribute("onload").is_none() && link.file().is_some_and(is_needless_hint) {
      self.edits.remove(whole_line(self.document.text(), tag.span()));
      return Ok(());
    }
    let is_left = role == Role::Destination || (matches!(role, Role::Hint | Role::Frame) && url::is_remote(&link.url));
    let file = if is_left { None } else { self.found(link, attribute, role) };
    let Some(file) = file.filter(|_| self.graph.has_outputs) else {
      link.file().into_iter().for_each(|file| self.graph.outputs.need(file, Need::Linked));
      if self.referrer(false).has_moved {
        self.set(attribute, &self.graph.address(link, None, self.referrer(false)));
      }
      return Ok(());
    };
    let (published, is_public) = self.publish(used, file)?;
    self.link_as_css(tag);
    let address = self.graph.address(link, Some(&published), self.referrer(is_public));
    if address != link.url {
      self.set(attribute, &address);
    }
    let is_put_off = role == Role::Sheet && self.graph.settings.optimize.first_paint;
    if is_put_off && self.graph.has_integrity(file, &tag.value("integrity").unwrap_or_default())? {
      self.note_link(link, &address, std::iter::once(file.clone()));
    }
    if let Some(attribute) = tag.attribute("integrity").filter(|attribute| !self.document.is_computed(attribute.value))
    {
      let old = tag.value_of(attribute);
      if !self.graph.has_integrity(file, &old)? {
        let message = format!("{} does not match its integrity attribute, so browsers block it", link.url);
        self.warn(
          Diagnostic::new("integrity", message).hint("Correct the attribute or the file.").at(attribute.value.start()),
        );
      } else if self.graph.pins.of(file).bytes.is_none() {
        let new = self.integrity(&old, &published)?;
        if new != old && !new.is_empty() {
          self.set(attribute, &new);
        }
      }
      if url::is_remote(&address) && tag.attribute("crossorigin").is_none() {
        self.edits.insert(tag.token().name_span().end(), &format!(" {}", self.flag("crossorigin", "anonymous")));
      }
    }
    Ok(())
  }

  pub(super) fn link_as_css(&mut self, tag: Tag) {
    if let Some(rel) = tag.attribute("rel").filter(|_| tag.is("link") && tag.links_to_preprocessed()) {
      self.set(rel, "stylesheet");
      self.remove_attributes(tag, |name| name == "type");
    }
  }

  /// In `srcdoc`, a bare fragment would lead to the page that holds the frame.
  fn link_fragments(&mut self) {
    for tag in self.document.tags().filter(|tag| tag.is("a") || tag.is("area")) {
      if let Some(href) = tag.attribute("href").filter(|href| tag.value_of(href).starts_with('#')) {
        self.set(href, &format!("about:srcdoc{}", tag.value_of(href)));
      }
    }
  }

  fn found<'l>(&self, link: &'l Link, attribute: &Attribute, role: Role) -> Option<&'l Arc<File>> {
    let may_be_route = role == Role::Frame && paths::extension(&link.path).is_empty();
    link.require().map_err(|problem| (!may_be_route).then(|| self.warn(problem.at(attribute.value.start())))).ok()
  }

  /// Also says whether the URL may point at `publicPath`.
  fn publish(&self, used: &Use, file: &Arc<File>) -> Result<(Arc<Published>, bool)> {
    let (graph, tag, encoding) =
      (self.graph, self.document.tag(used.reference.tag), self.page.charset_of(used.reference.tag).encoding);
    let is_module = used.reference.role == Role::Module || tag.has_rel("modulepreload");
    let is_public = match used.reference.role {
      _ if is_module => !tag.token().is_dormant && self.modules.may_be_public(graph),
      Role::Script => !tag.token().is_dormant,
      Role::Sheet | Role::Hint => !is_document(file),
      Role::Media => !shows_document(tag, file),
      _ => false,
    };
    let published = match used.reference.role {
      Role::Script | Role::Module if tag.token().is_dormant => graph.publish_file(file)?,
      Role::Script => graph.publish_script(&*graph.script(file, Goal::Classic, encoding)?)?,
      Role::Module => graph.publish_script(&*graph.script(file, Goal::Module, encoding)?)?,
      Role::Sheet => graph.publish_sheet(file, encoding)?,
      Role::Hint => graph.publish(file)?,
      _ => graph.publish_file(file)?,
    };
    Ok((published, is_public))
  }

  /// An attribute that needs a value only in XML.
  pub(super) fn flag(&self, name: &str, value: &str) -> String {
    if self.document.is_xml() { format!("{name}=\"{value}\"") } else { name.to_owned() }
  }

  /// The hashes of `old`, taken afresh of what was published.
  pub(super) fn integrity(&mut self, old: &str, published: &Published) -> Result<String> {
    let mut hashes = Vec::new();
    for (algorithm, hash) in integrity::hashes(old) {
      let new = self.graph.digest(published, algorithm)?;
      self.policy.hash_changed(hash, &new);
      if !hashes.contains(&new) {
        hashes.push(new);
      }
    }
    Ok(hashes.join(" "))
  }

  pub(super) fn set(&mut self, attribute: &Attribute, value: &str) {
    let spelled = match self.document.server_tags_in(attribute.value) {
      [] => html::quoted_attribute(value, attribute.quote),
      // Escaping would spoil the server's tags.
      _ => format!("={quote}{value}{quote}", quote = attribute.quote.unwrap_or('"')),
    };
    self.edits.replace(attribute.assignment(), &spelled);
  }

  /// The value to work on: with server tags in it, it is written back unescaped, so it is read undecoded.
  fn value_to_edit(&self, tag: Tag, attribute: &Attribute) -> String {
    let is_computed = self.document.is_computed(attribute.value);
    if is_computed { self.document.text()[attribute.value].to_owned() } else { tag.value_of(attribute).into_owned() }
  }

  fn link_srcset(&mut self, tag: Tag, attribute: &Attribute) -> Result<()> {
    let value = self.value_to_edit(tag, attribute);
    let mut edits = Edits::default();
    let urls = html::srcset_urls(&html::mask_server_tags(&value));
    let embeds_all = self.embeds == Embedding::All || is_marked_tag(tag);
    let dropped = if embeds_all { self.drop_misfits(tag, attribute, &value, &urls, &mut edits) } else { Vec::new() };
    for &span in urls.iter().filter(|span| !dropped.contains(&span.start())) {
      let is_marked = is_marked_tag(tag) || is_marked_url(&value[span]);
      let link = self.graph.resolver.resolve(&self.page.base, &value[span]);
      let Some(link) = link.filter(|link| !self.page.is_computed(attribute.value, &link.url, self.graph)) else {
        if is_marked || self.embeds == Embedding::All {
          self.explain_absence(&value[span], attribute.value);
        }
        continue;
      };
      if is_marked {
        link.require().map_err(|error| error.at(attribute.value.start()))?;
      }
      let Some(file) = self.found(&link, attribute, Role::Media) else { continue };
      let is_wanted = is_marked || embeds_all || (urls.len() == 1 && self.embeds.takes(file));
      let wish = if is_marked { Wish::Marked } else { Wish::of(self.embeds) };
      if is_wanted && self.may_embed(file, "img", wish, &link.url, attribute.value.start()) {
        let url = self.fit_for_page(self.data_url(&link, file)?.replace(' ', "%20"));
        self.absorb(file, url.len())?;
        self.remove_attributes(tag, |name| name == "inline");
        edits.replace(span, &url);
        continue;
      }
      let published = self.graph.publish_file(file)?;
      let address = self.graph.address(&link, Some(&published), self.referrer(true));
      if address != link.url {
        edits.replace(span, &address);
      }
    }
    if !edits.is_empty() {
      self.set(attribute, &edits.apply(&value));
    }
    Ok(())
  }

  fn link_style(&mut self, tag: Tag, attribute: &Attribute) -> Result<()> {
    let property = if tag.name_of(attribute) == "style" { "" } else { "value:" };
    let code = Code::new(format!("{property}{}", self.value_to_edit(tag, attribute)));
    let outline = self.page.outline(attribute.value, &code.text, Outline::of_declarations, self.graph);
    let sheet = Sheet::new(self.document.source.clone(), attribute.value, code, outline, self.page.base.clone());
    let mut edits = Edits::default();
    self.graph.link_urls(&sheet, &[], self.referrer(true), &mut edits)?;
    if !edits.is_empty() && !self.graph.pins.holds_digest_of(&sheet.code.text) {
      edits.remove(Span::new(0, property.len()));
      let new = edits.apply(&sheet.code.text);
      self.policy.text_changed(&sheet.code.text, &new);
      self.set(attribute, &new);
    }
    Ok(())
  }
}
