//! Replaces neighbouring tags by those of their bundles: in build blocks, and everywhere when `bundle` is on.

mod members;
mod tags;

use std::{collections::BTreeMap, fmt::Display, sync::Arc};

use self::members::{Group, Member, are_neighbours};
use super::{Use, plan::Plan};
use crate::{
  asset::hash,
  graph::numbered,
  html::Role,
  markers::{Action, Join, Language},
  pins::{Cause, Reason},
  source::{Diagnostic, File, Link, Lookup, Result, Span, paths, url},
};

/// Where the bundles of a block, or of a run outside any, go.
struct Destination<'p> {
  link: Link,
  place: String,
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
    let (pins, own) = (&self.graph.pins, self.page.base.owner.as_ref());
    let belong_together = |a: &Member, b: &Member| match a.group {
      Group::None => own.is_some_and(|own| pins.page_joins(own, a.file, b.file)) && are_neighbours(a, b, is_template),
      _ => are_neighbours(a, b, false),
    };
    for run in members.chunk_by(belong_together) {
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

  fn leave_out<R: Display>(&self, used: &Use, link: &Link, reason: impl FnOnce() -> R) {
    if self.block_of(used).is_some() {
      let warning = Diagnostic::new("not-bundled", format!("{} stays out of the bundle: {}", link.url, reason()));
      self.warn(warning.at(used.reference.attribute.value.start()));
    }
  }

  fn destination(&self, run: &[Member<'p>], count: usize) -> Result<Destination<'p>> {
    let block = self.block_of(run[0].used);
    let Some((open, output)) = block.and_then(|(open, join)| Some((open, join.output.as_deref()?))) else {
      let link = beside_first(run);
      return Ok(Destination {
        place: self.graph.resolver.place_for(&link.path),
        link,
        host: "",
        block,
        count,
        stays_home: false,
      });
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
      place: self.graph.resolver.place_for(&path),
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
          let link = beside_first(members);
          let place = self.graph.resolver.place_for(&link.path);
          *destination = Destination { link, place, count: 0, ..*destination };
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
        let place = &destination.place;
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
}

impl Destination<'_> {
  fn next_place(&self) -> String {
    numbered(&self.place, self.count)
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
