//! The files that can say something of others, and how far each is to be believed.

use std::sync::{Arc, OnceLock};

use super::Clues;
use crate::{
  asset::media_type,
  html::{self, Excerpt},
  source::{Charset, File, Source, paths},
};

/// Where hosts and servers read a site's headers and redirects from, in lower case.
const SERVER_FILES: [&str; 16] = [
  ".htaccess",
  "_headers",
  "_redirects",
  "netlify.toml",
  "vercel.json",
  "now.json",
  "web.config",
  "firebase.json",
  "staticwebapp.config.json",
  "serve.json",
  "caddyfile",
  "render.yaml",
  "app.yaml",
  "customhttp.yml",
  "wrangler.toml",
  "headers.toml",
];
/// How the names of the files of developers' tools start, and their extensions.
const TOOL_NAMES: [&str; 14] = [
  "package.",
  "package-lock.",
  "bower.json",
  "component.json",
  "composer.",
  "gruntfile.",
  "gulpfile.",
  "karma.",
  "tsconfig.",
  "makefile",
  "dockerfile",
  "license",
  "readme",
  "changelog",
];
const TOOL_EXTENSIONS: [&str; 15] = [
  "map", "ts", "tsx", "jsx", "coffee", "less", "scss", "sass", "styl", "lock", "log", "sh", "nuspec", "gemspec", "sql",
];

pub fn is_server_file(name: &str) -> bool {
  SERVER_FILES.iter().any(|known| known.eq_ignore_ascii_case(name))
    || paths::extension(name.trim_end_matches(".template")) == "conf"
}

/// By its name.
fn may_be_text(path: &str) -> bool {
  let is_binary = |kind: &str| {
    let is_playlist = kind.contains("mpegurl") || kind.ends_with("scpls");
    let is_media = ["image/", "font/", "audio/", "video/"].iter().any(|start| kind.starts_with(start));
    (is_media && kind != media_type::SVG && !is_playlist)
      || ["pdf", "zip", "wasm", "fontobject"].iter().any(|end| kind.ends_with(end))
  };
  !media_type::by_name(path).is_some_and(is_binary)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
  Page,
  Script,
  Sheet,
  Server,
  /// The file of a developer's tool. It counts only once the site is sure to lead to it.
  Tool,
  /// A drawing or Markdown. It counts once the site may lead to it.
  Inert,
  Binary,
  Other,
}

impl Kind {
  /// That of a file which is no page, and which no page loads.
  pub fn of(path: &str) -> Self {
    let (name, extension) = (paths::file_name(path).to_ascii_lowercase(), paths::extension(path));
    let is_tool = TOOL_NAMES.iter().any(|start| name.starts_with(start))
      || name.contains(".license.")
      || TOOL_EXTENSIONS.contains(&&*extension)
      || (name.contains(".config.") && extension.ends_with("js"));
    match &*extension {
      _ if is_server_file(&name) => Self::Server,
      _ if is_tool => Self::Tool,
      "svg" | "md" | "markdown" => Self::Inert,
      _ if !may_be_text(path) => Self::Binary,
      "js" | "mjs" | "cjs" => Self::Script,
      "css" => Self::Sheet,
      _ => Self::Other,
    }
  }
}

/// What the offsets of a text's clues are counted in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offsets {
  File,
  Excerpt,
  /// A text that was put together, and is gone.
  Lost,
}

pub struct Text {
  pub file: Arc<File>,
  pub kind: Kind,
  pub clues: Arc<Clues>,
  pub offsets: Offsets,
  source: OnceLock<Option<Arc<Source>>>,
}

impl Text {
  pub fn new(file: &Arc<File>, kind: Kind, clues: Arc<Clues>, offsets: Offsets) -> Arc<Self> {
    Arc::new(Self { file: file.clone(), kind, clues, offsets, source: OnceLock::new() })
  }

  /// For a page that may be on no disk.
  pub fn of_source(file: &Arc<File>, clues: Arc<Clues>, source: Arc<Source>) -> Arc<Self> {
    Arc::new(Self { file: file.clone(), kind: Kind::Page, clues, offsets: Offsets::File, source: Some(source).into() })
  }

  /// Read again for the few texts that a message names, so that the others need not be kept.
  pub(super) fn source(&self) -> Option<&Source> {
    let read = || {
      let plain = |bytes| Charset::decode(bytes, None, encoding_rs::UTF_8);
      let source = self.file.read(if self.kind == Kind::Page { html::decode } else { plain }).ok()?;
      match self.offsets {
        Offsets::File => Some(source),
        Offsets::Excerpt => Some(Excerpt::of(&source)?.source()),
        Offsets::Lost => None,
      }
    };
    self.source.get_or_init(read).as_deref()
  }
}
