//! The layouts and templates of a page, which JavaScript expands before the page is scanned.

use std::{path::Path, sync::Arc};

use crate::{
  graph::{Chore, Graph, key_of},
  html,
  source::{Charset, Diagnostic, Result, Source, Units},
  template::{self, Marks},
};

const LAYOUT_TAGS: [&str; 7] = ["#import(", "#template(", "#content(", "#namespace(", "#var(", "#asset(", "#url("];

/// `source` itself if there is nothing to expand.
pub fn expanded(mut source: Arc<Source>, graph: &Graph) -> Result<Arc<Source>> {
  if let Some(chore) = layout_chore(&source, graph) {
    let answer = graph.ask(chore).map_err(|error| error.locate(&source))?;
    source = rewritten(source, answer.text.clone().unwrap_or_default());
  }
  if graph.settings.renders {
    let text = rendered(&source, graph).map_err(|error| error.locate(&source))?;
    source = rewritten(source, text);
  }
  Ok(source)
}

pub fn layout_chore(source: &Source, graph: &Graph) -> Option<Chore> {
  let has = |tag: &&str| memchr::memmem::find(source.text.as_bytes(), tag.as_bytes()).is_some();
  let is_due = graph.settings.layouts && LAYOUT_TAGS.iter().any(has);
  is_due.then(|| Chore::Layout { text: source.text.clone(), file: source.name.as_str().into() })
}

fn rendered(source: &Source, graph: &Graph) -> Result<String> {
  let (key, file) = (key_of(&("render", &source.name, &source.text)), Path::new(&source.name));
  let marks = Marks::new(key as u64);
  let chore = || {
    let mut tree = template::parse(source)?;
    marks.leave_out(&mut tree, &source.text);
    let tree = serde_json::to_string(&tree).map_err(|error| Diagnostic::new("internal", error.to_string()))?;
    Ok(Chore::Render { tree, file: file.to_owned() })
  };
  // The options name the partials and the locale, so these may lie outside the project.
  match graph.take_up(graph.answer_to(key, chore)?, file) {
    Ok(answer) => Ok(marks.put_back(answer.text.as_deref().unwrap_or_default(), &source.text)),
    Err(error) => Err(match error.offset() {
      Some(units) => error.at(Units::new(&source.text).offset(units)),
      None => error,
    }),
  }
}

fn rewritten(source: Arc<Source>, text: String) -> Arc<Source> {
  let (own, unmarked) = (source.charset, text.strip_prefix('\u{FEFF}'));
  // A layout brings its own declaration, and a byte order mark outranks any other.
  let charset = match unmarked {
    Some(_) if !own.bom => Charset { bom: true, ..Charset::UTF8 },
    _ if own.declared => own,
    _ => html::declared_charset(&text).unwrap_or(own),
  };
  let text = unmarked.map(str::to_owned).unwrap_or(text);
  if text == source.text && charset == own { source } else { Source::new(&source.name, (text, charset)) }
}
