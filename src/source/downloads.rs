//! Remote files that the caller has fetched. The core itself never touches the network.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use ::url::Url;
use serde::Deserialize;

use super::{File, Link, Lookup};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Download"))]
#[serde(untagged)]
enum Outcome {
  /// `url` is where the redirects ended.
  Saved {
    file: PathBuf,
    url: String,
    size: u64,
  },
  Failed {
    failure: String,
  },
}

/// By the URL that was asked for.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Downloads(BTreeMap<String, Outcome>);

impl Downloads {
  /// `base` is the URL of the remote file that names `url`. Such a file never leads to a local one.
  pub(super) fn resolve(&self, base: Option<&str>, url: &str) -> Option<Link> {
    let whole = Url::parse(base.unwrap_or("https://host/")).ok()?.join(url).ok()?;
    let asked = whole.as_str().split('#').next().filter(|_| matches!(whole.scheme(), "http" | "https"))?;
    let path = super::paths::join("", whole.path());
    let lookup = match self.0.get(asked) {
      Some(Outcome::Saved { file, url, size }) => {
        Lookup::Found(Arc::new(File::downloaded(path.clone(), file.clone(), url.clone(), *size)))
      }
      Some(Outcome::Failed { failure }) => Lookup::NotFetched(failure.clone()),
      None => Lookup::ToFetch(asked.to_owned()),
    };
    Some(Link { url: if base.is_some() { whole.to_string() } else { url.to_owned() }, path, anchored: true, lookup })
  }
}
