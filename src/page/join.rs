//! Replaces neighbouring tags by those of their bundles: in build blocks, and everywhere when `bundle` is on.

use std::{collections::BTreeMap, fmt::Display, sync::Arc};

use super::{Use, plan::Plan};
use crate::{
  asset::hash,
  graph::{Published, numbered},
  html::{self, Document, Kind, Role, Tag},
  markers::{Action, Join, Language},
  pins::{Cause, Reason},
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
  /// Something in it, besides its members, has to stay off `publicPath`.
  stays_home: bool,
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
    let is_template = self.latitude.is_template;
    for run in members.chunk_by(|a, b| are_neighbours(a, b, is_template && a.group == Group::None)) {
      let count = counts.entry(run[0].group).or_insert(0);
      let mut destination = self.destination(run, *count)?;
      match run[0].used.reference.role {
        Role::Script => self.join_scripts(run, &mut destination)?,
        Role::Module if destination.block.is_some() => self.join_modules(run, &mut destination)?,
        // One module tag runs whether or not another waits or throws.
        Role::Module => {
          for alone in run.chunks(1) {
            self.join_modules(alone, &mut self.destination(alone, 0)?)?;
          }
        }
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

  fn leave_out<R: Display>(&self, used: &Use, link: &Link, reason: impl FnOnce() -> R) {
    if self.block_of(used).is_some() {
      let warning = Diagnostic::new("not-bundled", format!("{} stays out of the bundle: {}", link.url, reason()));
      self.warn(warning.at(used.reference.attribute.value.start()));
    }
  }

  fn destination(&self, run: &[Member<'p>], count: usize) -> Result<Destination<'p>> {
    let block = self.block_of(run[0].used);
    let Some((open, output)) = block.and_then(|(open, join)| Some((open, join.output.as_deref()?))) else {
      return Ok(Destination { link: beside_first(run), host: "", block, count, stays_home: false });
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
    // A bundle is this site's, whether or not its name starts with the base.
    let in_base =
      || self.graph.resolver.locate(&self.page.base, &[self.graph.resolver.base(), local.strip_prefix('/')?].concat());
    let located = self
      .graph
      .resolver
      .locate(&self.page.base, local)
      .or_else(in_base)
      .filter(|(path, _)| !path.is_empty() && !local.ends_with('/'));
    let (path, anchored) = located.ok_or_else(|| refuse("invalid-block", "that is not the URL of a file"))?;
    if path != paths::clamped(&path) && self.graph.resolver.prefix_length(local) == 0 {
      return Err(refuse("outside-target", "it would be outside the target"));
    }
    Ok(Destination {
      link: Link { url: local.to_owned(), path, anchored, lookup: Lookup::Folder },
      host,
      block,
      count,
      stays_home: false,
    })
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
        self.leave_out(members[0].used, members[0].link, || obstacle);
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
    let (graph, is_asked_for) = (self.graph, destination.block.is_some());
    let set = graph.modules(&run.iter().map(|member| member.link).collect::<Vec<_>>(), &self.modules.map)?;
    let tags: Vec<_> = run.iter().map(|member| member.tag.index).collect();
    let bundle = graph.eager_modules(&set).and_then(|eager| {
      let files = eager.files(&set, true);
      if self.modules.is_shared(&set, &tags) {
        return Err(Diagnostic::new("not-bundled", "another script of the page may import the same modules"));
      }
      if let Some((file, cause)) = self.pinned_module(&files, is_asked_for) {
        let reason = is_asked_for.then(|| format!("it imports {}, and {}", file.name(), cause.explain()));
        return Err(Diagnostic::new("not-bundled", reason.unwrap_or_default()));
      }
      let is_worth_it = files.len() > 1 || is_asked_for;
      Ok((
        is_worth_it.then(|| graph.publish_module_bundle(&set, &eager, &destination.next_place())).transpose()?,
        files,
      ))
    });
    match bundle {
      Ok((None, _)) => Ok(()),
      Ok((Some(bundle), files)) => {
        let from_root = set.imports.iter().flatten().any(|(name, file)| file.is_none() && name.starts_with('/'));
        destination.stays_home = from_root || set.files.iter().any(|file| graph.pins.of(file).origin.is_some());
        self.absorbed.extend(files);
        self.replace(run, &[bundle], destination)
      }
      Err(error) if error.code == "not-bundled" => {
        run.iter().for_each(|member| self.leave_out(member.used, member.link, || &error.message));
        Ok(())
      }
      Err(error) => Err(error),
    }
  }

  /// The first that something outside its graph knows. A module that moves is told the URL that it had.
  pub(super) fn pinned_module<'f>(&self, files: &'f [Arc<File>], is_asked_for: bool) -> Option<(&'f File, &'p Cause)> {
    let cause_of = |file: &File| self.graph.pins.of(file).hindrance(is_asked_for);
    files.iter().find_map(|file| Some((&**file, cause_of(file).filter(|cause| cause.reason != Reason::OwnUrl)?)))
  }

  fn join_sheets(&mut self, run: &[Member<'p>], destination: &mut Destination) -> Result<()> {
    let sheets =
      run.iter().map(|member| self.graph.sheet(member.file, self.charset.encoding)).collect::<Result<Vec<_>>>()?;
    let mut start = 0;
    for part in sheets.chunk_by(|a, b| !a.outline.has_namespace && !b.outline.has_namespace) {
      let members = &run[start..start + part.len()];
      start += part.len();
      if part[0].outline.has_namespace {
        self.leave_out(members[0].used, members[0].link, || "its @namespace would apply to the other sheets");
      } else if destination.block.is_some()
        || members.len() > 1
        || (!part[0].outline.imports.is_empty() && members[0].attributes.keys().all(|name| name == "media"))
      {
        let place = paths::clamped(&destination.link.path);
        let company =
          self.graph.company_of(&part.iter().map(|sheet| &**sheet).collect::<Vec<_>>(), self.charset.encoding);
        if self.graph.can_move(&company, paths::folder(place)) {
          let bundles = self.graph.publish_sheet_bundles(&files_of(members), place, destination.count, self.charset)?;
          self.replace(members, &bundles, destination)?;
        } else {
          let reason = "a URL in a custom property starts from the folder of the sheet that uses it";
          members.iter().for_each(|member| self.leave_out(member.used, member.link, || reason));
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
    let is_held = |member: &Member| {
      self.graph.pins.of(member.file).origin.as_ref().is_some_and(|cause| role == Role::Sheet || cause.is_firm())
    };
    let is_public = destination.host.is_empty() && !destination.stays_home && !members.iter().any(is_held);
    let address = self.graph.address(&destination.link, Some(bundle), self.referrer(is_public));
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
fn are_neighbours(a: &Member, b: &Member, is_template: bool) -> bool {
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
