//! Keeps a script's URLs true when it moves into a bundle, a page or a `data:` URL.

use super::{Graph, Referrer};
use crate::{
  js::{self, Facts},
  source::{Base, Edits, File, Result, paths, url},
};

/// An expression for the URL that `file` had. `base` is one for a URL in the referrer's folder.
pub fn former_url(file: &File, query: &str, referrer: Referrer, base: &str) -> String {
  match &file.url {
    Some(remote) => js::quoted(remote),
    None => format!("new URL({}, {base}).href", js::quoted(&relative_url(file, query, referrer))),
  }
}

/// As a module in the referrer's folder would import it.
pub fn relative_url(file: &File, query: &str, referrer: Referrer) -> String {
  format!("./{}{query}", url::encode_path(&paths::relative(referrer.folder, file.place())))
}

impl Graph<'_> {
  /// `own_url` takes the place of `import.meta.url`.
  pub fn relocate(&self, facts: &Facts, base: &Base, own_url: &str, referrer: Referrer) -> Result<Edits> {
    let mut edits = Edits::default();
    facts.own_urls.iter().for_each(|&span| edits.replace(span, own_url));
    for asset in &facts.asset_urls {
      let Some(link) = self.resolver.resolve(base, &asset.url) else { continue };
      // A worker in a `data:` URL has another origin, and cannot load its neighbours.
      let is_script = matches!(paths::extension(&link.path).as_str(), "js" | "mjs");
      if let Some(file) = self.embedded(&link, referrer).filter(|_| !is_script) {
        edits
          .replace(asset.literal, &js::quoted(&format!("{}{}", self.data_url(file)?, url::split(&link.url).fragment)));
      }
    }
    for &name in &facts.computed_imports {
      let resolved = format!(r"(name => /^\.{{0,2}}\//.test(name) ? new URL(name, {own_url}).href : name)((");
      edits.insert(name.start(), &resolved);
      edits.insert(name.end(), "))");
    }
    Ok(edits)
  }
}
