//! Small sites, and the pins that follow from their clues.

use encoding_rs::UTF_8;

use super::*;
use crate::{
  css::Outline,
  js::{Goal, Reading},
  pins::{How, Keep, Offsets, Shown, Usage},
  testing::Folder,
};

const SCRIPT: How = How::Code(Usage::Script(Goal::Classic, &encoding_rs::UTF_8_INIT));
const SHEET: How = How::Code(Usage::Sheet(&encoding_rs::UTF_8_INIT));

#[derive(Default)]
struct Example<'e> {
  /// What the only page refers to.
  page: &'e [(How, &'e str)],
  /// Paths and contents. Any other file that the page refers to is empty.
  files: &'e [(&'e str, &'e str)],
  prunes: bool,
  public_path: Option<&'e str>,
}

impl Example<'_> {
  fn pins(&self) -> Pins {
    let referred = self.page.iter().map(|&(_, path)| (path, ""));
    let contents: std::collections::BTreeMap<_, _> =
      referred.chain([("index.html", "")]).chain(self.files.iter().copied()).collect();
    let folder = Folder::with(&[]);
    contents.iter().for_each(|(path, text)| folder.write(path, text));
    let resolver = Resolver::new(&folder.0, &[], &Default::default());
    let listed: Vec<_> = contents.iter().map(|(&path, text)| resolver.file(path.into(), text.len() as u64)).collect();
    let texts: Vec<_> = listed.iter().map(|file| self.text(file, contents[&*file.path], &resolver)).collect();
    let circumstances = Circumstances {
      has_words: false,
      trims_sheets: false,
      bundles: false,
      is_single_file: false,
      resolver: &resolver,
      prunes: self.prunes,
      renames_media: true,
      optimises_images: false,
      public_path: self.public_path,
      host: None,
      keeps_parameters: false,
    };
    derive(&texts, &listed, &circumstances)
  }

  fn text(&self, file: &Arc<File>, text: &str, resolver: &Resolver) -> Arc<Text> {
    let kind = if file.path == "index.html" { Kind::Page } else { Kind::of(&file.path) };
    let mut clues = Clues::new(self.prunes);
    match kind {
      Kind::Page => {
        clues.encoding = Some(UTF_8);
        clues.loads.extend(self.page.iter().map(|&(how, url)| Load::new(&resolver.file(url.into(), 0), how, url, 0)));
      }
      Kind::Script => clues.add_script(&Reading::of_text(text).unwrap(), 0),
      Kind::Sheet => clues.add_sheet((text, &Outline::of_sheet(text)), (resolver, &file.base()), How::Asset, |_| 0),
      _ => {
        clues.add_text(text, 0);
        clues.add_policy(text, 0);
      }
    }
    Text::new(file, kind, Arc::new(clues), Offsets::Lost)
  }
}

/// Why a file keeps its URL, and which file says so.
fn url_cause<'p>(pins: &'p Pins, path: &str) -> Option<(Reason, &'p str)> {
  pins.at(path).url.as_ref().map(|cause| (cause.reason, &*cause.text.file.path))
}

#[test]
fn what_only_rewritten_texts_load_is_free() {
  let files = &[("a.css", "p { top: url(b.png) }"), ("b.png", "")];
  let pins = Example { page: &[(SCRIPT, "a.js"), (SHEET, "a.css")], files, ..Example::default() }.pins();
  for path in ["a.js", "a.css", "b.png"] {
    assert!(!pins.at(path).keeps_name() && !pins.at(path).keeps_bytes(), "{path}");
  }
}

#[test]
fn a_file_keeps_its_url_for_the_strongest_reason_that_any_text_gives() {
  let page = &[(SCRIPT, "a.js"), (How::Linked, "b.pdf"), (How::Linked, "c.pdf"), (How::Hint, "d.bin")];
  let files = &[
    ("a.js", "open('c.pdf'); require('lib/e'); document.currentScript"),
    ("lib/e.js", ""),
    ("unused.css", "p { top: url(f.png) }"),
    ("f.png", ""),
  ];
  let pins = Example { page, files, ..Example::default() }.pins();
  for (path, cause) in [
    ("a.js", (Reason::OwnUrl, "a.js")),
    ("b.pdf", (Reason::Linked, "index.html")),
    ("c.pdf", (Reason::Named, "a.js")),
    ("d.bin", (Reason::Hinted, "index.html")),
    ("lib/e.js", (Reason::Mentioned, "a.js")),
    ("f.png", (Reason::Loaded, "unused.css")),
  ] {
    assert_eq!(url_cause(&pins, path), Some(cause), "{path}");
  }
}

#[test]
fn prose_and_the_files_of_tools_pin_nothing() {
  let files = &[("b.js", "throw 'Tooltips need a.js'"), ("package.json", r#"{ "main": "a.js" }"#)];
  let pins = Example { page: &[(SCRIPT, "a.js"), (SCRIPT, "b.js")], files, ..Example::default() }.pins();
  assert_eq!(url_cause(&pins, "a.js"), None);
}

#[test]
fn a_text_that_is_pruned_pins_nothing() {
  let with =
    |prunes| Example { page: &[(SCRIPT, "a.js")], files: &[("old.js", "f('a.js')")], prunes, public_path: None };
  assert_eq!([false, true].map(|prunes| with(prunes).pins().at("a.js").keeps_name()), [true, false]);
}

#[test]
fn pruning_spares_what_is_named_guessed_or_well_known() {
  let script = "show('a.png', 'flags/' + code + '.png')";
  let files = &[("a.js", script), ("a.png", ""), ("flags/de.png", ""), ("other/b.png", ""), ("robots.txt", "")];
  let pins = Example { page: &[(SCRIPT, "a.js")], files, prunes: true, public_path: None }.pins();
  assert_eq!(
    ["a.png", "flags/de.png", "other/b.png", "robots.txt"].map(|path| pins.at(path).keep),
    [Keep::Named, Keep::Perhaps, Keep::No, Keep::Named]
  );
}

#[test]
fn a_file_whose_digest_is_written_down_keeps_its_bytes_and_so_the_urls_in_it() {
  // That of a.css.
  let list = r#"["sha256-byHJN+jgajaR4Aa8nOMkxcQiwe3ycnLOkmYQWdgisS4="]"#;
  let files = &[("a.css", "p{top:url(c.png)}"), ("b.css", "p{}"), ("c.png", ""), ("list.json", list)];
  let pins = Example { page: &[(SHEET, "a.css"), (SHEET, "b.css")], files, ..Example::default() }.pins();
  assert_eq!(["a.css", "b.css"].map(|path| pins.at(path).keeps_bytes()), [true, false]);
  assert_eq!(url_cause(&pins, "c.png"), Some((Reason::Loaded, "a.css")));
}

#[test]
fn a_script_that_is_also_a_module_stays_as_written() {
  let page = &[(SCRIPT, "a.js"), (How::Code(Usage::MODULE), "a.js"), (SCRIPT, "b.js"), (SCRIPT, "b.js")];
  let pins = Example { page, ..Example::default() }.pins();
  assert_eq!(["a.js", "b.js"].map(|path| pins.at(path).keeps_bytes()), [true, false]);
}

#[test]
fn sheets_that_import_each_other_get_no_hash() {
  let files = &[("a.css", "@import 'b.css';"), ("b.css", "@import 'c.css';"), ("c.css", "@import 'b.css';")];
  let pins = Example { page: &[(SHEET, "a.css")], files, ..Example::default() }.pins();
  assert_eq!(["a.css", "b.css", "c.css"].map(|path| pins.at(path).keeps_name()), [false, true, true]);
}

#[test]
fn a_habit_reaches_the_page_through_the_scripts_that_load_it() {
  let page = &[(SCRIPT, "a.js"), (How::Media, "c.png"), (SHEET, "d.css")];
  let files = &[("a.js", "load('b.js')"), ("b.js", "image.src.replace(off, on)")];
  let pins = Example { page, files, ..Example::default() }.pins();
  assert_eq!(["c.png", "d.css"].map(|path| url_cause(&pins, path)), [Some((Reason::Read, "b.js")), None]);
}

#[test]
fn a_selector_pins_the_files_that_it_may_match() {
  let page = &[(SHEET, "a.css"), (How::Media, "b.png"), (How::Media, "c.gif")];
  let pins = Example { page, files: &[("a.css", "img[src$='.png'] {}")], ..Example::default() }.pins();
  assert_eq!(["b.png", "c.gif"].map(|path| url_cause(&pins, path)), [Some((Reason::Selected, "a.css")), None]);
}

#[test]
fn a_sheet_stays_on_the_origin_with_a_font_that_a_policy_keeps_there() {
  let files = &[
    ("_headers", "Content-Security-Policy: font-src 'self' good.test"),
    ("a.css", "@font-face { src: url(b.woff2) }"),
    ("b.woff2", ""),
  ];
  let stay = |public_path| {
    let pins = Example { page: &[(SHEET, "a.css"), (SCRIPT, "c.js")], files, prunes: false, public_path }.pins();
    ["a.css", "b.woff2", "c.js"].map(|path| pins.at(path).origin.is_some())
  };
  assert_eq!(stay(Some("https://other.test/")), [true, true, false]);
  assert_eq!(stay(Some("https://good.test/")), [false; 3]);
}

#[test]
fn a_file_is_shown_to_visitors_only_by_the_scripts_that_a_page_runs() {
  let files = &[
    ("a.js", "fetch('b.json'); log('c.json')"),
    ("server.js", "fetch('d.json')"),
    ("b.json", ""),
    ("c.json", ""),
    ("d.json", ""),
  ];
  let pins = Example { page: &[(SCRIPT, "a.js")], files, ..Example::default() }.pins();
  assert_eq!(["b.json", "c.json", "d.json"].map(|path| pins.at(path).shown), [Shown::Loaded, Shown::Named, Shown::No]);
}

#[test]
fn a_custom_property_with_a_url_is_followed_through_others_to_its_users() {
  let files = &[("a.css", "p { --a: url(d.png) }"), ("b.css", "p { --b: var(--a) }"), ("c.css", "p { top: var(--b) }")];
  let page = &[(SHEET, "a.css"), (SHEET, "b.css"), (SHEET, "c.css")];
  let pins = Example { page, files, ..Example::default() }.pins();
  let variable = pins.variable("--a").unwrap();
  assert_eq!(Vec::from_iter(&variable.users), ["c.css"]);
  assert_eq!(Vec::from_iter(&variable.parties), ["a.css", "c.css"]);
}
