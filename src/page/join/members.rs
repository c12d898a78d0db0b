//! The tags that can go into a bundle, and which of them belong together.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
  html::{self, Kind, Role, Tag},
  markers::Join,
  page::{Use, plan::Plan},
  pins::{Cause, Reason},
  source::{Diagnostic, File, Link, Result},
};

/// What asks for a tag to be joined.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group<'p> {
  None,
  Block(usize),
  /// Its own attribute, which names this output.
  Loose(&'p str),
}

/// A tag that can go into a bundle.
pub(super) struct Member<'p> {
  pub used: &'p Use,
  pub tag: Tag<'p>,
  pub group: Group<'p>,
  pub link: &'p Link,
  pub file: &'p Arc<File>,
  /// The attributes that the bundle's tag takes over, by name. Only tags that agree on them are joined.
  pub attributes: BTreeMap<String, String>,
}

impl<'p> Plan<'p> {
  pub(super) fn member(&self, used: &'p Use) -> Result<Option<Member<'p>>> {
    let (tag, role, value) =
      (self.document.tag(used.reference.tag), used.reference.role, used.reference.attribute.value);
    let is_asked_for = self.block_of(used).is_some();
    let is_wanted = is_asked_for || (self.graph.settings.bundle && !tag.token().is_dormant);
    if !is_wanted
      || !matches!(role, Role::Script | Role::Module | Role::Sheet)
      || tag.token().is_foreign
      || self.settled.contains(&tag.index)
    {
      return Ok(None);
    }
    let Some(link) = &used.link else {
      if is_asked_for && self.document.is_computed(value) {
        let warning =
          Diagnostic::new("not-bundled", "the server fills in this URL, so the tag stays out of the bundle");
        self.warn(warning.hint("Map the start of the URL to a folder with prefixes.").at(value.start()));
      }
      return Ok(None);
    };
    let file = match link.require() {
      Ok(file) => file,
      Err(error) if is_asked_for => return Err(error.at(value.start())),
      Err(_) => return Ok(None),
    };
    // A module that is bundled is told the URL that it had.
    let is_heeded = |cause: &&Cause| role != Role::Module || cause.reason != Reason::OwnUrl;
    if let Some(cause) = self.graph.pins.of(file).hindrance(is_asked_for).filter(is_heeded) {
      self.leave_out(used, link, || cause.explain());
      return Ok(None);
    }
    if tag.value("integrity").map(|promised| self.graph.has_integrity(file, &promised)).transpose()? == Some(false) {
      return Ok(None);
    }
    let group = match (self.block_of(used), used.block) {
      (Some((_, Join { is_loose: true, output: Some(output), .. })), _) => Group::Loose(output),
      (Some(_), Some(index)) => Group::Block(index),
      _ => Group::None,
    };
    let mut attributes = BTreeMap::new();
    for attribute in tag.attributes() {
      let name = tag.name_of(attribute);
      let is_implied = match &*name {
        "src" | "href" | "integrity" | "type" | "language" => true,
        "data-build" | "group" => matches!(group, Group::Loose(_)),
        "rel" => tag.is_plain_sheet(),
        "media" => tag.value_is("media", "all") || attribute.value.is_empty(),
        "charset" => {
          encoding_rs::Encoding::for_label(tag.value_of(attribute).as_bytes()) == Some(self.charset.encoding)
            && self.charset.declared
        }
        _ => false,
      };
      let is_flag = matches!(&*name, "defer" | "async" | "nomodule");
      let spelled = if is_flag { &self.flag(&name, &name) } else { &self.document.text()[attribute.span()] };
      if !is_implied {
        attributes.entry(name.to_string()).or_insert_with(|| spelled.to_owned());
      }
    }
    let is_closed =
      role == Role::Sheet || tag.content().is_some_and(|(body, _)| self.document.text()[body].trim().is_empty());
    if !is_closed || attributes.contains_key("charset") {
      self.leave_out(used, link, || "its tag has a body or a charset of its own");
      return Ok(None);
    }
    Ok(Some(Member { group, used, tag, link, file, attributes }))
  }
}

/// Whether two tags load the same way, with nothing between them that runs, shows, or depends on the browser.
/// Tags that name their bundle themselves may have markup between them.
pub(super) fn are_neighbours(a: &Member, b: &Member, is_template: bool) -> bool {
  let document = a.tag.document;
  let between = document.index_at(a.tag.outer_span().end())..b.tag.index;
  if a.used.reference.role != b.used.reference.role || a.group != b.group {
    return false;
  }
  let rivals: &[&str] = if a.used.reference.role == Role::Sheet { &["link", "style"] } else { &["script"] };
  let is_nothing = |index: usize| {
    let token = &document.tokens[index];
    let text = &document.text()[token.span];
    match token.kind {
      _ if document.is_computed(token.span) || token.is_dormant != a.tag.token().is_dormant => false,
      Kind::StartTag | Kind::EndTag | Kind::Text | Kind::RawText if matches!(a.group, Group::Loose(_)) => {
        !rivals.iter().any(|name| document.tag(index).is(name))
      }
      Kind::Text => text.trim_ascii().is_empty(),
      Kind::Comment if is_template => html::is_plain_prose(text),
      Kind::Comment => !html::is_code_comment(text),
      _ => false,
    }
  };
  a.attributes == b.attributes
    && !a.attributes.keys().any(|name| name.starts_with("on"))
    && between.into_iter().all(is_nothing)
}
