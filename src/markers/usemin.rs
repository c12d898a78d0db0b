//! useref and usemin: `<!-- build:TYPE(ALT) OUT ATTRS -->`. To usemin, TYPE is any name for a pipeline.

use super::{
  Action, Join, Language,
  header::Header,
  near_miss,
  pairing::{Draft, after_build},
  reloaded,
};

pub fn action(draft: &Draft) -> Action {
  let Some(header) = after_build(draft.open.words).and_then(Header::parse) else {
    return draft.keep("unknown-block", "this marker is not understood", "Write it as <!-- build:TYPE OUTPUT -->.");
  };
  let kind = header.kind.to_ascii_lowercase();
  if kind == "remove" {
    return Action::Remove;
  }
  let embeds = kind.contains("inline");
  let by_output = header.output.and_then(Language::of_url).filter(|&language| draft.has_sources(language));
  let by_body = || [Language::Js, Language::Css].into_iter().find(|&language| embeds && draft.has_sources(language));
  let Some(language) = Language::named(kind.trim_start_matches("inline")).or(by_output).or_else(by_body) else {
    let meant =
      near_miss::kind(&kind).map_or("Use js, css or remove.".to_owned(), |meant| format!("Did you mean {meant}?"));
    return draft.keep("unknown-block", &format!("\"{}\" is no kind of block", header.kind), &meant);
  };
  if let Some(meant) = near_miss::kind(&kind) {
    draft.warn("unknown-block", format!("\"{kind}\" is taken to mean {}", language.name()), &format!("Write {meant}."));
  }
  let attributes = reloaded::attributes(header.attributes.unwrap_or_default()).to_owned();
  Action::Join(Join { search_paths: header.search_paths(), attributes, embeds, ..Join::to(language, header.output) })
}
