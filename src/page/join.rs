//! Replaces neighbouring tags by those of their bundles: in build blocks, and everywhere when `bundle` is on.

use std::{collections::BTreeMap, sync::Arc};

use super::{Use, plan::Plan};
use crate::{
  asset::hash,
  graph::{Published, numbered},
  html::{self, Document, Kind, Role, Tag},
  markers::{Action, Join, Language},
  source::{Diagnostic, File, Link, Lookup, Result, Source, Span, paths, url, whole_line},
};

/// What asks for a tag to be joined.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group<'p> {
  None,
  Block(usize),
  /// Its own attribute, which names this output.
  Loose(&'p str),
}

/// A tag that can go into a bundle.
struct Member<'p> {
  used: &'p Use,
  tag: Tag<'p>,
  group: Group<'p>,
  link: &'p Link,
  file: &'p Arc<File>,
  /// The attributes that the bundle's tag takes over, by name. Only tags that agree on them are joined.
  attributes: BTreeMap<String, String>,
}

/// Where the bundles of a block, or of a run outside any, go.
struct Destination<'p> {
  link: Link,
  /// What comes before the path, when the block names another host.
  host: &'p str,
  /// The block's opening marker, and what it says.
  block: Option<(Span, &'p Join)>,
  count: usize,
}

impl<'p> Plan<'p> {
  pub(super) fn join(&mut self) -> Result<()> {
    let mut members = Vec::new();
    for used in &self.page.uses {
      members.extend(self.member(used)?);
    }
    // Scripts and sheets are joined apart, so that the tags of one kind do not part a loose bundle of the other.
    members.sort_by_key(|member| member.used.reference.role == Role::Sheet);
    let mut counts = BTreeMap::new();
    for run in members.chunk_by(|a, b| are_neighbours(a, b)) {
      let count = counts.entry(run[0].group).or_insert(0);
      let mut destination = self.destination(run, *count)?;
      match run[0].used.reference.role {
        Role::Script => self.join_scripts(run, &mut destination)?,
        Role::Module => self.join_modules(run, &mut destination)?,
        _ => self.join_sheets(run, &mut destination)?,
      }
      *count = if run[0].group == Group::None { 0 } else { destination.count };
    }
    Ok(())
  }

  /// The block that asks for this use to be joined.
  pub(super) fn block_of(&self, used: &Use) -> Option<(Span, &'p Join)> {
    let block = &self.page.blocks[used.block?];
    let Action::Join(join) = &block.action else { return None };
    ((join.language == Language::Css) == (used.reference.role == Role::Sheet)).then_some((block.open, join))
  }

  fn member(&self, used: &'p Use) -> Result<Option<Member<'p>>> {
    let (tag, role, value) =
      (self.document.tag(used.reference.tag), used.reference.role, used.reference.attribute.value);
    let is_asked_for = self.block_of(used).is_some();
    let is_wanted =
      is_asked_for || (self.graph.settings.bundle && !tag.token().is_dormant && !self.follows_loader(used));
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
      let spelled = if is_flag { &name } else { &self.document.text()[attribute.span()] };
      if !is_implied {
        attributes.entry(name.to_string()).or_insert_with(|| spelled.to_owned());
      }
    }
    let is_closed =
      role == Role::Sheet || tag.content().is_some_and(|(body, _)| self.document.text()[body].trim().is_empty());
    if !is_closed || attributes.contains_key("charset") {
      self.leave_out(used, link, "its tag has a body or a charset of its own");
      return Ok(None);
    }
    Ok(Some(Member { group, used, tag, link, file, attributes }))
  }

  fn leave_out(&self, used: &Use, link: &Link, reason: &str) {
    if self.block_of(used).is_some() {
      let warning = Diagnostic::new("not-bundled", format!("{} stays out of the bundle: {reason}", link.url));
      self.warn(warning.at(used.reference.attribute.value.start()));
    }
  }

  fn destination(&self, run: &[Member<'p>], count: usize) -> Result<Destination<'p>> {
    let block = self.block_of(run[0].used);
    let Some((open, output)) = block.and_then(|(open, join)| Some((open, join.output.as_deref()?))) else {
      return Ok(Destination { link: beside_first(run), host: "", block, count });
    };
    let is_elsewhere = url::is_remote(output) && self.graph.resolver.prefix_length(output) == 0;
    let (host, local) = output.split_at(if is_elsewhere { output.len() - url::after_host(output).len() } else { 0 });
    let refuse = |code, reason: &str| {
      Diagnostic::new(code, format!("cannot write the bundle {output}: {reason}")).at(open.start())
    };
    if self.page.is_computed(open, local, self.graph) {
      return Err(
        refuse("invalid-block", "the server fills in its name")
          .hint("Map the start of the URL to a folder with prefixes."),
      );
    }
    let located =
      self.graph.resolver.locate(&self.page.base, local).filter(|(path, _)| !path.is_empty() && !local.ends_with('/'));
    let (path, anchored) = located.ok_or_else(|| refuse("invalid-block", "that is not the URL of a file"))?;
    if path != paths::clamped(&path) && self.graph.resolver.prefix_length(local) == 0 {
      return Err(refuse("outside-target", "it would be outside the target"));
    }
    Ok(Destination { link: Link { url: local.to_owned(), path, anchored, lookup: Lookup::Folder }, host, block, count })
  }

  fn join_scripts(&mut self, run: &[Member<'p>], destination: &mut Destination) -> Result<()> {
    let files = files_of(run);
    if run[0].tag.token().is_dormant {
      let bundle = self.graph.publish_plain_bundle(&files, &destination.next_place(), self.charset)?;
      return self.replace(run, &[bundle], destination);
    }
    for part in self.graph.script_runs(&files, self.charset.encoding, destination.block.is_some())? {
      let members = &run[part.files.clone()];
      if let Some(obstacle) = part.obstacle {
        self.leave_out(members[0].used, members[0].link, obstacle);
      } else if members.len() > 1 || destination.block.is_some() {
        if destination.block.is_none_or(|(_, join)| join.output.is_none()) {
          *destination = Destination { link: beside_first(members), count: 0, ..*destination };
        }
        let bundle = self.graph.publish_script_bundle(&files[part.files], &destination.next_place(), self.charset)?;
        self.replace(members, &[bundle], destination)?;
      }
    }
    Ok(())
  }

  fn join_modules(&mut self, run: &[Member<'p>], destination: &mut Destination) -> Result<()> {
    let set = self.graph.modules(&files_of(run), &self.modules.map)?;
    let tags: Vec<_> = run.iter().map(|member| member.tag.index).collect();
    let shared =
      || self.modules.is_shared(&set, &tags).then_some("another script of the page may import the same modules");
    let reason = match set.obstacle.or_else(shared) {
      Some(obstacle) => obstacle.to_owned(),
      None if set.files.len() == 1 && destination.block.is_none() => return Ok(()),
      None => match self.graph.publish_module_bundle(&set, &destination.next_place()) {
        Ok(bundle) => {
          self.absorbed.extend(set.files);
          return self.replace(run, &[bundle], destination);
        }
        Err(error) if error.code == "not-bundled" => error.message.clone(),
        Err(error) => return Err(error),
      },
    };
    run.iter().for_each(|member| self.leave_out(member.used, member.link, &reason));
    Ok(())
  }

  fn join_sheets(&mut self, run: &[Member<'p>], destination: &mut Destination) -> Result<()> {
    let sheets =
      run.iter().map(|member| self.graph.sheet(member.file, self.charset.encoding)).collect::<Result<Vec<_>>>()?;
    let mut start = 0;
    for part in sheets.chunk_by(|a, b| !a.outline.has_namespace && !b.outline.has_namespace) {
      let members = &run[start..start + part.len()];
      start += part.len();
      if part[0].outline.has_namespace {
        self.leave_out(members[0].used, members[0].link, "its @namespace would apply to the other sheets");
      } else if destination.block.is_some()
        || members.len() > 1
        || (!part[0].outline.imports.is_empty() && members[0].attributes.keys().all(|name| name == "media"))
      {
        let place = paths::clamped(&destination.link.path);
        match self.graph.publish_sheet_bundles(&files_of(members), place, destination.count, self.charset) {
          // Nobody asked for this bundle, and a browser copes with the cycle.
          Err(error) if error.code == "cycle" && destination.block.is_none() => {}
          bundles => self.replace(members, &bundles?, destination)?,
        }
      }
    }
    Ok(())
  }

  fn replace(&mut self, members: &[Member], bundles: &[Arc<Published>], destination: &mut Destination) -> Result<()> {
    let mut tags = String::new();
    for bundle in bundles {
      tags += &self.bundle_tag(members, bundle, destination)?;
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

  fn bundle_tag(&mut self, members: &[Member], bundle: &Published, destination: &Destination) -> Result<String> {
    let (first, role) = (&members[0], members[0].used.reference.role);
    let address = self.graph.address(&destination.link, Some(bundle), self.referrer(destination.host.is_empty()));
    let address = format!("{}{address}", destination.host);
    let quoted = if html::mask_server_tags(&address) == address {
      html::quoted_attribute(&address, None)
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
      let own = Document::scan(Source::of_text("", format!("<a {}>", join.attributes)))?;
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
      if url::is_remote(&address) && !first.attributes.contains_key("crossorigin") {
        set("crossorigin", "crossorigin".to_owned());
      }
    }
    let spelled = attributes.into_iter().map(|(_, spelled)| spelled);
    Ok(match role {
      Role::Sheet => html::start_tag("link", spelled.chain(first.tag.token().is_self_closing.then(|| "/".to_owned()))),
      _ => html::start_tag("script", spelled) + "</script>",
    })
  }
}

impl Destination<'_> {
  fn next_place(&self) -> String {
    numbered(paths::clamped(&self.link.path), self.count)
  }
}

fn files_of(members: &[Member]) -> Vec<Arc<File>> {
  members.iter().map(|member| member.file.clone()).collect()
}

/// A bundle that nobody named goes beside its first file, under a name that stands for its list of files.
fn beside_first(members: &[Member]) -> Link {
  let first = members[0].link;
  let list: Vec<_> = members.iter().map(|member| member.file.path.as_str()).collect();
  let extension = if members[0].used.reference.role == Role::Sheet { "css" } else { "js" };
  let name = format!("bundle-{}.{extension}", &hash::of_bytes(list.join("\n").as_bytes())[..6]);
  let url = url::with_file_name(url::split(&first.url).path, &name);
  Link { url, path: paths::join(paths::folder(&first.path), &name), anchored: first.anchored, lookup: Lookup::Folder }
}

/// Whether two tags load the same way, with nothing between them that runs, shows, or depends on the browser.
/// Tags that name their bundle themselves may have markup between them.
fn are_neighbours(a: &Member, b: &Member) -> bool {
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
      Kind::Comment => !html::is_code_comment(text),
      _ => false,
    }
  };
  a.attributes == b.attributes
    && !a.attributes.keys().any(|name| name.starts_with("on"))
    && between.into_iter().all(is_nothing)
}
