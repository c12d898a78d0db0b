//! The builds of folders and of application maps, and what their tools need to know.

use std::{collections::BTreeSet, path::PathBuf};

use serde::Deserialize;

use super::{Input, Nothing};
use crate::{
  caller::Caller,
  graph::Chores,
  site::{self, map},
  source::{Resolver, Result, Workspace},
};

jobs! {
  "build" => asking(build, Chores, site::Inspection);
  "check" => asking(check, Chores);
  "findBase" => plain(|options, _| site::base_of(&options));
  "findWorkspace" => plain(find_workspace);
  "foldersToWatch" => plain(folders_to_watch);
  "buildMap" => asking(build_map, Chores);
  "bundleFiles" => plain(|options, _| map::script(&options, None));
  "bundleText" => plain(|options, input: Input| map::script(&options, Some(input.text()?.text.clone())));
  "planCopies" => plain(plan_copies);
}

async fn build(options: site::Options, input: Input, caller: Caller) -> Result<site::Report> {
  site::build(options, &input.session(), &caller).await
}

async fn check(options: site::Options, _: Input, caller: Caller) -> Result<site::Findings> {
  site::check(options, &caller).await
}

async fn build_map(options: map::Options, _: Input, caller: Caller) -> Result<map::Report> {
  map::build(&options, &caller).await
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Folder {
  source: PathBuf,
}

fn find_workspace(Folder { source }: Folder, _: Input) -> Result<Option<Workspace>> {
  Ok(Resolver::new(&source, &[], &Default::default()).workspace().cloned())
}

fn folders_to_watch(_: Nothing, input: Input) -> Result<BTreeSet<PathBuf>> {
  Ok(input.session().take_folders())
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Copying {
  sources: Vec<PathBuf>,
  target: String,
}

/// Each file, and where it goes.
fn plan_copies(Copying { sources, target }: Copying, _: Input) -> Result<Vec<(PathBuf, String)>> {
  map::copies(&sources, &target, Some(target.as_ref()))
}
