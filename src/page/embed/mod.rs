//! Puts files into the page that names them.

mod charset;
mod code;
mod frames;
mod leave;
mod modules;
mod sprites;
mod srcset;

use std::sync::Arc;

pub(super) use self::leave::Wish;
use super::{Use, documents::shows_document, plan::Plan};
use crate::{
  asset::data_url,
  graph::remote_warning,
  html::{Role, Syntax, Tag},
  inline::{Embedding, is_marked_tag, is_marked_url},
  source::{Diagnostic, File, Link, Lookup, Result, Span, url},
};

/// They say how to fetch a file, or ask for it to be embedded.
fn is_spent(attribute: &str) -> bool {
  matches!(attribute, "integrity" | "crossorigin" | "charset" | "referrerpolicy" | "fetchpriority")
    || is_marker(attribute)
}

fn is_marker(attribute: &str) -> bool {
  attribute == "inline" || attribute.starts_with("inline-")
}

/// The attributes of a tag whose file becomes its content, as written, other than `dropped`.
fn remaining<'d>(tag: Tag<'d>, dropped: &[&str]) -> Vec<&'d str> {
  let stays = |name: &str| !is_spent(name) && !dropped.contains(&name);
  let kept = tag.attributes().iter().filter(|attribute| stays(&tag.name_of(attribute)));
  kept.map(|attribute| &tag.document.text()[attribute.span()]).collect()
}

fn has_handler(tag: Tag) -> bool {
  tag.attributes().iter().any(|attribute| tag.name_of(attribute).starts_with("on"))
}

impl<'p> Plan<'p> {
  pub(super) fn embed(&mut self) -> Result<()> {
    self.embed_modules()?;
    let mut sprites = sprites::Sprites::default();
    for used in self.page.uses.iter().filter(|used| used.reference.syntax == Syntax::Url) {
      if self.settled.contains(&used.reference.tag) || used.reference.role == Role::Module {
        continue;
      }
      let Some((link, file)) = self.to_embed(used)? else { continue };
      let tag = self.document.tag(used.reference.tag);
      let outcome = match used.reference.role {
        Role::Script => self.embed_script(used, file),
        Role::SameOrigin if tag.is("script") => self.embed_data_block(used, file),
        _ if self.is_sheet(used) => self.embed_sheet(used, file),
        Role::SameOrigin if tag.has_rel("import") => {
          self.refuse(used, "the script that loads it needs its folder");
          Ok(())
        }
        Role::SameOrigin if tag.has_rel("manifest") && self.has_relative_urls(file)? => {
          self.refuse(used, "its URLs start from its own");
          Ok(())
        }
        Role::Sprite => self.embed_sprite(used, link, file, &mut sprites),
        Role::Frame => self.embed_frame(used, link, file),
        Role::Media if shows_document(tag, file) => self.embed_frame(used, link, file),
        _ => self.data_url(link, file).and_then(|url| self.embed_url(used, file, &url)),
      };
      outcome.map_err(|error| error.at(used.reference.attribute.value.start()))?;
    }
    self.place_sprites(sprites);
    self.embed_in_frame_sources()
  }

  fn is_marked(&self, used: &Use) -> bool {
    let tag = self.document.tag(used.reference.tag);
    is_marked_tag(tag)
      || is_marked_url(&tag.value_of(&used.reference.attribute))
      || self.block_of(used).is_some_and(|(_, join)| join.embeds)
  }

  /// The user wants this very file embedded, and is told if it cannot be.
  fn is_asked_for(&self, used: &Use) -> bool {
    self.embeds == Embedding::All || self.is_marked(used)
  }

  /// The file of `used`, if it is to be embedded.
  fn to_embed(&self, used: &'p Use) -> Result<Option<(&'p Link, &'p Arc<File>)>> {
    let (tag, attribute) = (self.document.tag(used.reference.tag), &used.reference.attribute);
    // A hint goes when its file is embedded, unless its handler is what applies the sheet.
    let is_hint = used.reference.role == Role::Hint && !(self.is_sheet(used) && has_handler(tag));
    if used.reference.role == Role::Destination || is_hint {
      return Ok(None);
    }
    let is_marked = self.is_marked(used);
    let is_asked_for = is_marked || (self.embeds == Embedding::All && !tag.is_in_comment());
    if !is_asked_for && (self.block_of(used).is_some() || tag.is_in_comment()) {
      return Ok(None);
    }
    let Some(link) = &used.link else {
      if is_asked_for {
        self.explain_absence(&tag.value_of(attribute), attribute.value);
      }
      return Ok(None);
    };
    match link.require() {
      _ if used.reference.role == Role::Frame && url::is_remote(&link.url) => {
        self.refuse(used, "a remote page needs its own origin")
      }
      Ok(file) if !is_asked_for && !self.embeds.takes(file) => {}
      Ok(file) if !self.graph.has_integrity(file, &tag.value("integrity").unwrap_or_default())? => {
        self.refuse(used, "it does not match its integrity attribute")
      }
      Ok(file) => {
        let wish = if is_marked { Wish::Marked } else { Wish::of(self.embeds) };
        return Ok(
          self.may_embed(file, self.kind_of(used), wish, &link.url, attribute.value.start()).then_some((link, file)),
        );
      }
      Err(error) if (is_marked || self.block_of(used).is_some()) && !matches!(link.lookup, Lookup::ToFetch(_)) => {
        return Err(error.at(attribute.value.start()));
      }
      _ => {}
    }
    Ok(None)
  }

  /// Warns of a URL within `span` that was to be embedded, and is not known to lead to a local file.
  pub(super) fn explain_absence(&self, url: &str, span: Span) {
    if url::is_remote(url.trim_start()) {
      self.warn(remote_warning(url).at(span.start()));
    } else if self.page.is_computed(span, url, self.graph) {
      self.warn(Diagnostic::new("not-embedded", format!("{url} is computed, so it is not embedded")).at(span.start()));
    }
  }

  fn refuse(&self, used: &Use, reason: &str) {
    if self.is_asked_for(used) {
      let url = self.document.tag(used.reference.tag).value_of(&used.reference.attribute);
      let warning = Diagnostic::new("not-embedded", format!("{url} is not embedded: {reason}"));
      self.warn(warning.at(used.reference.attribute.value.start()));
    }
  }

  pub(super) fn data_url(&self, link: &Link, file: &Arc<File>) -> Result<String> {
    Ok(format!("{}{}", self.graph.data_url(file)?, url::split(&link.url).fragment))
  }

  /// A `data:` URL, spelled so that a server's template takes none of it for a tag.
  pub(super) fn fit_for_page(&self, url: String) -> String {
    if self.spoils_template(&url) { data_url::in_base64(&url) } else { url }
  }

  /// Notes that `bytes` of the page now stand for `file`.
  pub(super) fn absorb(&mut self, file: &Arc<File>, bytes: usize) -> Result<()> {
    if self.absorbed.insert(file.clone()) {
      self.embedded_files.push(file.clone());
    }
    self.expansion.grow(bytes)
  }

  /// Keeps the tag, with another URL.
  fn embed_url(&mut self, used: &Use, file: &Arc<File>, url: &str) -> Result<()> {
    let tag = self.document.tag(used.reference.tag);
    self.policy.allow_data(if tag.has_rel("manifest") {
      "manifest"
    } else if tag.is("object") || tag.is("embed") {
      "object"
    } else {
      "img"
    });
    self.set(&used.reference.attribute, &self.fit_for_page(url.to_owned()));
    self.remove_attributes(tag, |name| is_marker(name) || name == "integrity");
    self.embedded_urls.insert(used.reference.attribute.value.start());
    self.absorb(file, url.len())
  }

  pub(super) fn remove_attributes(&mut self, tag: Tag, is_removed: impl Fn(&str) -> bool) {
    let mut done = tag.token().name_span().end();
    for attribute in tag.attributes() {
      if is_removed(&tag.name_of(attribute)) {
        self.edits.remove(Span::new(done, attribute.span().end()));
      }
      done = attribute.span().end();
    }
  }

  fn replace_element(&mut self, tag: Tag, markup: &str) {
    self.edits.replace(tag.outer_span(), markup);
    self.settled.insert(tag.index);
  }
}
