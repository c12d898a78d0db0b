//! Writes the tags of bundles in the place of their members'.

use std::sync::Arc;

use super::{Destination, members::Member};
use crate::{
  graph::Published,
  html::{self, Document, Role},
  page::plan::Plan,
  source::{Diagnostic, Result, Span, url, whole_line},
};

impl Plan<'_> {
  pub(super) fn replace(
    &mut self,
    members: &[Member],
    bundles: &[Arc<Published>],
    destination: &mut Destination,
  ) -> Result<()> {
    let mut tags = String::new();
    for bundle in bundles {
      let address = self.address_of(members, bundle, destination);
      tags += &self.bundle_tag(members, bundle, &address, destination)?;
      if bundles.len() == 1 && members[0].used.reference.role == Role::Sheet && destination.host.is_empty() {
        self.note_link(&destination.link, &address, members.iter().map(|member| member.file.clone()));
      }
      if let Some((open, _)) = destination.block {
        self.graph.outputs.asked_for(bundle, || Diagnostic::new("", "").at(open.start()).locate(&self.document.source));
      }
    }
    destination.count += bundles.len();
    // At the last tag, every script has the markup before it that it had.
    let kept = members[members.len() - 1].tag;
    self.edits.replace(kept.outer_span(), &tags);
    for member in members {
      self.edits.remove(if member.tag.index == kept.index {
        Span::default()
      } else {
        whole_line(self.document.text(), member.tag.outer_span())
      });
      self.settled.insert(member.tag.index);
      self.absorbed.insert(member.file.clone());
    }
    Ok(())
  }

  fn address_of(&self, members: &[Member], bundle: &Published, destination: &Destination) -> String {
    let role = members[0].used.reference.role;
    let is_held = |member: &Member| {
      self.graph.pins.of(member.file).origin.as_ref().is_some_and(|cause| role == Role::Sheet || cause.is_firm())
    };
    let is_public = destination.host.is_empty() && !destination.stays_home && !members.iter().any(is_held);
    let address = self.graph.address(&destination.link, Some(bundle), self.referrer(is_public));
    format!("{}{address}", destination.host)
  }

  fn bundle_tag(
    &mut self,
    members: &[Member],
    bundle: &Published,
    address: &str,
    destination: &Destination,
  ) -> Result<String> {
    let (first, role) = (&members[0], members[0].used.reference.role);
    let quoted = if html::mask_server_tags(address) == address {
      html::quoted_attribute(address, None)
    } else {
      format!("=\"{address}\"")
    };
    let mut attributes: Vec<(String, String)> = Vec::new();
    let mut set = |name: &str, spelled: String| match attributes.iter_mut().find(|(known, _)| known == name) {
      Some(known) => known.1 = spelled,
      None => attributes.push((name.to_owned(), spelled)),
    };
    match role {
      Role::Sheet => [("rel", "rel=\"stylesheet\"".to_owned()), ("href", format!("href{quoted}"))]
        .into_iter()
        .for_each(|(name, spelled)| set(name, spelled)),
      Role::Module => [("type", "type=\"module\"".to_owned()), ("src", format!("src{quoted}"))]
        .into_iter()
        .for_each(|(name, spelled)| set(name, spelled)),
      _ => set("src", format!("src{quoted}")),
    }
    first.attributes.iter().for_each(|(name, spelled)| set(name, spelled.clone()));
    let mut hashes: Vec<_> =
      members.iter().filter_map(|member| member.tag.value("integrity")).map(String::from).collect();
    if let Some((_, join)) = destination.block.filter(|(_, join)| !join.attributes.is_empty()) {
      let own = Document::of_text(format!("<a {}>", join.attributes));
      for tag in own.tags().take(1) {
        tag
          .attributes()
          .iter()
          .for_each(|attribute| set(&tag.name_of(attribute), own.text()[attribute.span()].to_owned()));
        hashes.extend(tag.value("integrity").map(String::from));
      }
    }
    if !hashes.is_empty() {
      set("integrity", format!("integrity=\"{}\"", self.integrity(&hashes.join(" "), bundle)?));
      if url::is_remote(address) && !first.attributes.contains_key("crossorigin") {
        set("crossorigin", self.flag("crossorigin", "anonymous"));
      }
    }
    let spelled = attributes.into_iter().map(|(_, spelled)| spelled);
    Ok(match role {
      Role::Sheet => html::start_tag(
        "link",
        spelled.chain((first.tag.token().is_self_closing || self.document.is_xml()).then(|| "/".to_owned())),
      ),
      _ => html::start_tag("script", spelled) + "</script>",
    })
  }
}
