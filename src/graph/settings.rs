//! How pages and their files are to be transformed. `lib/tools/options` fills it in.

use lightningcss::targets::Browsers;
use serde::Deserialize;

use super::{cache::Cache, optimize::Optimize};
use crate::{
  css,
  inline::Embedding,
  js,
  markers::Choices,
  pins::{Clues, Vocabulary},
  source::{Diagnostic, Level, Result},
};

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Hashing {
  #[default]
  Off,
  /// Bundles are renamed; other files get `?v=`.
  Versions,
  Names,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Levels {
  pub html: Level,
  pub css: Level,
  pub js: Level,
}

/// A resolved browserslist query, and the names of its browsers.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "Vec<String>"))]
#[serde(from = "Vec<String>")]
pub struct Targets(Result<(Browsers, Result<js::Engines>)>, Vec<String>);

impl From<Vec<String>> for Targets {
  fn from(queries: Vec<String>) -> Self {
    let refuse = |reason: String| Diagnostic::new("invalid-option", format!("targets is not usable: {reason}"));
    let resolved =
      browserslist::resolve(&queries, &browserslist::Opts::default()).map_err(|error| refuse(error.to_string()));
    let names = resolved.iter().flatten().map(ToString::to_string).collect();
    let browsers = resolved.and_then(|found| {
      if found.is_empty() {
        return Err(refuse("it matches no browser".to_owned()));
      }
      Ok((css::browsers(&found), js::Engines::new(&found)))
    });
    Self(browsers, names)
  }
}

/// How pages and their files are to be transformed.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
  pub minify: Levels,
  /// Scripts go through the compressor at the safe level too. Only drop-ins ask for this.
  pub compresses: bool,
  pub bundle: bool,
  pub hash: Hashing,
  pub source_maps: bool,
  pub targets: Option<Targets>,
  pub public_path: Option<String>,
  /// The path or the URL at which the site is served.
  pub base: Option<String>,
  pub prune: bool,
  /// For `check`, which tells what `prune` would leave out, whether or not that is on.
  #[serde(skip)]
  pub finds_unused: bool,
  /// For a job that cannot ask JavaScript to compile a sheet: each is CSS, whatever it is called.
  #[serde(skip)]
  pub knows_only_css: bool,
  pub inline: Embedding,
  pub cache: Cache,
  pub images: bool,
  pub optimize: Optimize,
  pub drop_console: bool,
  pub clean_references: bool,
  pub offline: bool,
  /// Pages may have the tags of compile-html, which JavaScript expands.
  pub layouts: bool,
  pub choices: Choices,
  /// Pages are templates, which JavaScript renders.
  pub renders: bool,
}

impl Settings {
  /// Whether the build has to know all that the pages lead to.
  pub fn traces_reach(&self) -> bool {
    self.leaves_out_unreached() || self.offline
  }

  pub fn leaves_out_unreached(&self) -> bool {
    self.prune || self.finds_unused
  }

  /// Whether the names that scripts may put together matter.
  pub fn guesses_names(&self) -> bool {
    self.leaves_out_unreached() || self.optimize.is_on()
  }

  /// `optimize.photos` implies `images`.
  pub fn shrinks_images(&self) -> bool {
    self.images || self.optimize.photos.is_some()
  }

  /// Ready for what these settings need to know of a text.
  pub fn new_clues(&self) -> Clues {
    let vocabulary = self.optimize.reads_words().then(|| Vocabulary::new(self.optimize.trust.clone()));
    Clues::new(self.guesses_names()).with_vocabulary(vocabulary)
  }

  /// Tells apart, for the cache, the settings that compiling code depends on beyond its level.
  pub fn recipe(&self) -> String {
    format!("{:?} {}", self.targets.as_ref().map(|targets| &targets.1), self.source_maps)
  }

  pub fn targets_lack_webp(&self) -> bool {
    let Some(Targets(Ok((browsers, _)), _)) = &self.targets else { return false };
    let firsts = [(browsers.safari, 14), (browsers.ios_saf, 14), (browsers.firefox, 65), (browsers.edge, 18)];
    browsers.ie.is_some() || firsts.iter().any(|(oldest, first)| oldest.is_some_and(|version| version >> 16 < *first))
  }

  pub fn css_options(&self, level: Level) -> Result<css::Options> {
    let targets = self.targets.as_ref().map(|targets| targets.0.as_ref().map_err(Clone::clone)).transpose()?;
    Ok(css::Options { level, browsers: targets.map(|(browsers, _)| *browsers) })
  }

  pub fn js_options(&self, goal: js::Goal, level: Level) -> Result<js::Options<'_>> {
    let engines = self.targets.as_ref().map(|targets| targets.0.as_ref().and_then(|(_, engines)| engines.as_ref()));
    Ok(js::Options {
      goal,
      level,
      compresses: self.compresses,
      engines: engines.transpose().map_err(Clone::clone)?,
      drops_logging: self.drop_console,
      keeps_parameters: false,
    })
  }
}
