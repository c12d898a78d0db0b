//! What a site's own `.htaccess` does to files by their names. A twin has another name, and would get none of it: no
//! password, no header, no handler.

use regress::Regex;

use crate::source::{glob, paths};

type NameTest = Box<dyn Fn(&str) -> bool + Sync>;

/// For the files of one folder, and of those in it.
pub struct OwnRules {
  folder: String,
  sections: Vec<NameTest>,
  /// With their dots, in lower case.
  extensions: Vec<String>,
}

impl OwnRules {
  /// `place` is that of the `.htaccess`.
  pub fn read(place: &str, text: &str) -> Self {
    let mut rules = Self { folder: paths::folder(place).to_owned(), sections: Vec::new(), extensions: Vec::new() };
    for line in text.lines().map(str::trim) {
      let (directive, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
      let rest = rest.trim_start();
      match &*directive.to_ascii_lowercase() {
        "<filesmatch" => rules.sections.push(by_expression(rest)),
        "<files" => rules.sections.push(rest.strip_prefix('~').map_or_else(|| by_glob(rest), by_expression)),
        "addtype" if !["charset", "php", "httpd"].iter().any(|sign| rest.contains(sign)) => {}
        "addtype" | "addcharset" | "addhandler" | "addoutputfilter" => {
          let extensions = rest.split_ascii_whitespace().skip(1);
          rules.extensions.extend(extensions.map(|one| format!(".{}", one.trim_start_matches('.').to_lowercase())));
        }
        _ => {}
      }
    }
    rules
  }

  /// Whether the file is treated in a way that its twin would not be.
  pub fn single_out(&self, place: &str) -> bool {
    let (name, twin) = (paths::file_name(place), format!("{}.br", paths::file_name(place)));
    (self.folder.is_empty() || place.strip_prefix(&self.folder).is_some_and(|rest| rest.starts_with('/')))
      && (self.sections.iter().any(|matches| matches(name) && !matches(&twin))
        || self.extensions.iter().any(|extension| name.to_lowercase().ends_with(extension)))
  }
}

fn argument(rest: &str) -> &str {
  rest.trim().trim_end_matches('>').trim_end().trim_matches(['"', '\''])
}

/// One that cannot be read is taken to match every file but the twins.
fn by_expression(rest: &str) -> NameTest {
  let pattern = Regex::with_flags(argument(rest).trim_start_matches("(?i)"), "i").ok();
  Box::new(move |name| pattern.as_ref().map_or(!name.ends_with(".br"), |pattern| pattern.find(name).is_some()))
}

fn by_glob(rest: &str) -> NameTest {
  let pattern = glob::matcher([argument(rest)], true).ok();
  Box::new(move |name| pattern.as_ref().map_or(!name.ends_with(".br"), |pattern| pattern.is_match(name)))
}
