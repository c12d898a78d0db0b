//! Reads all that a site says of itself, before any page is planned, and gives the graph its pins. The scripts and
//! sheets of the pages are compiled on the way, since that parses them anyway.
//!
//! A file that cannot be read says nothing here. Whatever needs it meets the error again.

mod base;
mod read;
mod servers;

use std::{path::PathBuf, sync::Arc};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::servers::server_files;
use crate::{
  caller::Caller,
  graph::{Graph, Hashing, is_asked, is_script},
  inline::Embedding,
  page::Page,
  pins::{self, Circumstances, How, Kind, Text, Usage},
  source::{File, Memo, Result, url},
};

/// Less work than this is done sooner than another thread wakes.
const WORTH_THREADS: u64 = 1 << 16;
/// How many pages are read before the others.
const SCOUTS: usize = 16;

#[derive(Default)]
pub struct Subjects<'s> {
  pub pages: &'s [Arc<File>],
  /// The other files of the source folder.
  pub others: &'s [Arc<File>],
  /// Those of the server that are not among them.
  pub servers: &'s [Arc<File>],
}

/// The texts that a watcher's earlier builds have read, and how pages used each.
#[derive(Default)]
pub struct Known(FxHashMap<PathBuf, (Option<Usage>, Arc<Text>)>);

/// What a survey has read, and how pages use each.
pub type Texts = Vec<(Option<Usage>, Arc<Text>)>;

impl From<Texts> for Known {
  fn from(texts: Texts) -> Self {
    Self(texts.into_iter().map(|(usage, text)| (text.file.disk.clone(), (usage, text))).collect())
  }
}

impl Known {
  pub fn forget(&mut self, stale: &FxHashSet<PathBuf>) {
    stale.iter().for_each(|path| _ = self.0.remove(path));
  }

  fn get(&self, file: &File, usage: Option<Usage>) -> Option<Arc<Text>> {
    let found = (!self.0.is_empty()).then(|| self.0.get(&file.disk)).flatten();
    found.filter(|(known, _)| *known == usage).map(|(_, text)| text.clone())
  }
}

/// A file to read, and for a script or sheet of the pages, how they use it and whether it goes into another file.
type Job = (Arc<File>, Option<(Usage, bool)>);

struct Survey<'s> {
  known: &'s Known,
  texts: Texts,
  /// The site paths of the files that have been taken up.
  taken: FxHashSet<String>,
}

pub async fn survey(graph: &mut Graph<'_>, subjects: &Subjects<'_>, known: &Known, caller: &Caller) -> Result<Texts> {
  let (none, had_base) = (Known::default(), graph.resolver.has_base());
  let mut pages = read_pages(graph, subjects.pages, known, caller).await?;
  let is_rebased = !had_base && base::infer(&pages, graph.resolver);
  if is_rebased {
    pages = read_pages(graph, subjects.pages, &none, caller).await?;
  }
  finish(graph, pages, subjects, if is_rebased { &none } else { known }, caller).await
}

/// Sets the resolver's base, if the pages make it evident as they are written.
pub fn find_base(graph: &Graph, pages: &[Arc<File>]) {
  let alike = Memo::default();
  let texts: Vec<_> = pages.par_iter().filter_map(|file| read::page(graph, file, &alike).ok()).collect();
  base::infer(&texts, graph.resolver);
}

/// For a job that has one page, and no folder. `file` stands for it.
pub async fn survey_page(graph: &mut Graph<'_>, file: &Arc<File>, page: &Page, caller: &Caller) -> Result<()> {
  let text = Text::of_source(file, Arc::new(page.clues(graph, true)), page.document.source.clone());
  finish(graph, vec![text], &Subjects::default(), &Known::default(), caller).await.map(drop)
}

async fn read_pages(
  graph: &mut Graph<'_>,
  pages: &[Arc<File>],
  known: &Known,
  caller: &Caller,
) -> Result<Vec<Arc<Text>>> {
  let alike = Memo::default();
  let read = |graph: &Graph, file: &Arc<File>| {
    let kept = known.get(file, None).filter(|text| text.kind == Kind::Page);
    kept.map_or_else(|| read::page(graph, file, &alike), Ok)
  };
  // Pages often ask the same, and those that come after the answer are read only once.
  let (first, rest) = pages.split_at(pages.len().min(SCOUTS));
  let mut texts = graph.each_answered(caller, first.len(), |graph, index| read(graph, &first[index])).await?;
  texts.extend(graph.each_answered(caller, rest.len(), |graph, index| read(graph, &rest[index])).await?);
  Ok(texts.into_iter().flatten().collect())
}

async fn finish(
  graph: &mut Graph<'_>,
  pages: Vec<Arc<Text>>,
  subjects: &Subjects<'_>,
  known: &Known,
  caller: &Caller,
) -> Result<Texts> {
  let taken = subjects.pages.iter().chain(pages.iter().map(|page| &page.file)).map(|file| file.path.clone()).collect();
  let mut survey = Survey { known, texts: pages.into_iter().map(|page| (None, page)).collect(), taken };
  let code = survey.code_of(0);
  // One script may read the parameter names of any other, so all are looked at before any is compiled.
  let scripts = survey.unused(subjects.others, |kind| kind == Kind::Script);
  survey.read(graph, scripts);
  let injects = |(file, used): &Job| match *used {
    Some((Usage::Script(goal, encoding), _)) => graph.script(file, goal, encoding).is_ok_and(|one| one.is_injector),
    _ => false,
  };
  let injects = survey.texts.iter().any(|(_, text)| text.clues.injects) || code.par_iter().with_min_len(2).any(injects);
  graph.keep_parameters(injects);
  let mut jobs = code;
  while !jobs.is_empty() {
    let (first, sheets) = (survey.texts.len(), survey.unknown_sheets(&jobs));
    survey.read(graph, jobs);
    // Those in Less or Sass have given no text yet.
    let waiting: Vec<_> = sheets.into_iter().filter(|job| waits_for_answer(graph, job)).collect();
    if graph.settle(caller).await? {
      survey.read(graph, waiting);
      survey.texts[first..].sort_by(|a, b| a.1.file.path.cmp(&b.1.file.path));
    }
    jobs = survey.code_of(first);
  }
  jobs = survey.unused(subjects.others, |kind| !matches!(kind, Kind::Tool | Kind::Inert | Kind::Binary));
  jobs.extend(subjects.servers.iter().map(|file| (file.clone(), None)));
  survey.read(graph, jobs);
  let listed = [subjects.pages, subjects.others].concat();
  loop {
    let mut texts: Vec<_> = survey.texts.iter().map(|(_, text)| text.clone()).collect();
    texts.sort_by(|a, b| a.file.path.cmp(&b.file.path));
    let pins = pins::derive(&texts, &listed, &circumstances(graph));
    // The rest are read once something is known to lead to them.
    let jobs =
      pins.reached().filter(|file| survey.taken.insert(file.path.clone())).map(|file| (file.clone(), None)).collect();
    let first = survey.read(graph, jobs);
    if survey.texts[first..].iter().all(|(_, text)| text.clues.is_empty()) {
      graph.set_pins(pins);
      return Ok(survey.texts);
    }
  }
}

fn waits_for_answer(graph: &Graph, (file, used): &Job) -> bool {
  matches!(used, Some((Usage::Sheet(encoding), _)) if is_asked(&graph.sheet(file, encoding)))
}

fn circumstances<'c>(graph: &'c Graph) -> Circumstances<'c> {
  let settings = graph.settings;
  Circumstances {
    resolver: graph.resolver,
    prunes: settings.prune,
    renames_media: settings.hash == Hashing::Names,
    optimises_images: settings.shrinks_images(),
    has_words: settings.optimize.reads_words(),
    trims_sheets: settings.optimize.unused_css.is_some(),
    bundles: settings.bundle,
    is_single_file: !graph.has_outputs && settings.inline == Embedding::All,
    public_path: settings.public_path.as_deref(),
    host: settings.base.as_deref().filter(|base| url::is_remote(base)).map(url::host),
    keeps_parameters: graph.keeps_parameters(),
  }
}

impl Survey<'_> {
  /// Takes up those of `files` that nothing has taken.
  fn unused(&mut self, files: &[Arc<File>], is_due: fn(Kind) -> bool) -> Vec<Job> {
    let due = files.iter().filter(|file| is_due(Kind::of(&file.path)) && self.taken.insert(file.path.clone()));
    due.map(|file| (file.clone(), None)).collect()
  }

  fn unknown_sheets(&self, jobs: &[Job]) -> Vec<Job> {
    let is_unknown = |(file, used): &&Job| matches!(used, Some((usage @ Usage::Sheet(_), _)) if self.known.get(file, Some(*usage)).is_none());
    jobs.iter().filter(is_unknown).cloned().collect()
  }

  /// The scripts and sheets that the texts from `first` on use, other than those that are taken.
  fn code_of(&mut self, first: usize) -> Vec<Job> {
    let (mut seen, mut jobs) = (FxHashSet::default(), Vec::new());
    for (usage, text) in self.texts[first..].iter().filter(|(_, text)| seen.insert(Arc::as_ptr(&text.clues))) {
      for load in &text.clues.loads {
        let usage = match (load.how, usage, text.clues.encoding) {
          (How::Code(usage), ..) => usage,
          (How::Imported, ..) if is_script(&load.file) => Usage::MODULE,
          (How::Included, Some(usage), _) => *usage,
          (How::Included, _, Some(encoding)) => Usage::Sheet(encoding),
          _ => continue,
        };
        if !self.taken.contains(&load.file.path) {
          self.taken.insert(load.file.path.clone());
          jobs.push((load.file.clone(), Some((usage, load.is_joined))));
        }
      }
    }
    jobs
  }

  /// Returns the index of the first new text.
  fn read(&mut self, graph: &Graph, mut jobs: Vec<Job>) -> usize {
    let weight = |(file, used): &Job| file.size * if matches!(used, Some((Usage::Script(..), _))) { 4 } else { 1 };
    // The largest job decides when the last core is done, so it starts first.
    jobs.sort_by_key(|job| std::cmp::Reverse(weight(job)));
    let work = |(file, used): &Job| {
      let usage = used.map(|(usage, _)| usage);
      if let Some((Usage::Script(goal, encoding), is_joined)) = *used {
        _ = graph.script(file, goal, encoding).map(|script| graph.prepare(&script, is_joined));
      }
      let text = self.known.get(file, usage).filter(|text| !matches!(text.kind, Kind::Page | Kind::Server));
      Some((usage, text.or_else(|| read::other(graph, file, usage))?))
    };
    let mut texts: Vec<_> = match jobs.iter().map(weight).sum::<u64>() > WORTH_THREADS {
      true => jobs.iter().par_bridge().filter_map(work).collect(),
      false => jobs.iter().filter_map(work).collect(),
    };
    texts.sort_by(|a, b| a.1.file.path.cmp(&b.1.file.path));
    let first = self.texts.len();
    self.texts.append(&mut texts);
    first
  }
}
