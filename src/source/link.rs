//! What a URL leads to, or the error that says why it leads nowhere.

use std::{path::PathBuf, sync::Arc};

use super::{Diagnostic, File, paths};

/// The code of a diagnostic whose message is a URL that the caller is to download. No user sees it.
pub const TO_FETCH: &str = "to-fetch";

#[derive(Clone)]
pub enum Lookup {
  Found(Arc<File>),
  Folder,
  Missing {
    tried: Vec<PathBuf>,
  },
  Outside(PathBuf),
  /// The site path of the file that it would find where letter case does not count.
  OtherCase(String),
  ToFetch(String),
  /// With the reason.
  NotFetched(String),
}

/// A local URL, and what it leads to.
#[derive(Clone)]
pub struct Link {
  pub url: String,
  pub path: String,
  /// The URL starts from the root or from a configured prefix, so it works from any folder.
  pub anchored: bool,
  pub lookup: Lookup,
}

impl Link {
  pub fn file(&self) -> Option<&Arc<File>> {
    if let Lookup::Found(file) = &self.lookup { Some(file) } else { None }
  }

  /// The file, or why there is none.
  pub fn require(&self) -> Result<&Arc<File>, Diagnostic> {
    let url = &self.url;
    match &self.lookup {
      Lookup::Found(file) => Ok(file),
      Lookup::Folder => Err(Diagnostic::new("missing-file", format!("{url} is a folder, not a file"))),
      Lookup::OtherCase(path) => Err(
        Diagnostic::new("letter-case", format!("{url} differs from {path} in letter case"))
          .hint("Most servers tell the two apart."),
      ),
      Lookup::ToFetch(url) => Err(Diagnostic::new(TO_FETCH, url)),
      Lookup::NotFetched(reason) => Err(Diagnostic::new("download", reason)),
      Lookup::Missing { tried } => {
        let tried: Vec<_> = tried.iter().map(|path| paths::display(path)).collect();
        let message = format!("cannot find {url} (tried {})", tried.join(", "));
        Err(Diagnostic::new("missing-file", message).hint(if self.anchored {
          "Correct the URL. If the site is served under a sub-path, name that as base, or map folders with prefixes."
        } else {
          "Correct the URL, or name its folder in searchPaths."
        }))
      }
      Lookup::Outside(path) => {
        let message = format!("{url} leads to {}, which is outside the project", paths::display(path));
        Err(Diagnostic::new("outside-project", message).hint("Name its folder in searchPaths to allow it."))
      }
    }
  }
}
