//! The blocks that a build finds in a scanned page, in every dialect at once.

use super::{
  applymin,
  block::{Action, Block, Choices},
  brackets,
  comment::{Comment, comments},
  data_build,
  dialect::{Dialect, Draft},
  glob, h5bp,
  header::{END_BUILD, after_build},
  html_replace, near_miss,
  pairing::{Pairing, pair, unclosed_in_page},
  processhtml, reloaded, usemin,
};
use crate::{
  html::Document,
  source::{Diagnostic, Result, Span},
};

/// Four dialects share the opener `build:`, and are told apart by what follows it.
const BUILD: Dialect = Dialect {
  opens: |words| {
    after_build(words)
      .is_some_and(|rest| rest.starts_with(|letter: char| letter.is_alphabetic() || "[_".contains(letter)))
  },
  closes: |words| words.eq_ignore_ascii_case(END_BUILD) || words == processhtml::CLOSER,
  closer: END_BUILD,
  action: |draft| {
    html_replace::action(draft).or_else(|| processhtml::action(draft)).unwrap_or_else(|| usemin::action(draft))
  },
};

const DIALECTS: [&Dialect; 6] =
  [&BUILD, &applymin::DIALECT, &h5bp::CONCAT, &h5bp::OLD_CONCAT, &h5bp::LESS_SCRIPT, &brackets::DIALECT];

/// The blocks of a page, in order. Offsets in the diagnostics are the page's.
pub fn blocks(document: &Document, choices: &Choices, warn: &dyn Fn(Diagnostic)) -> Result<Vec<Block>> {
  let all: Vec<_> = comments(document).flat_map(processhtml::split).collect();
  let dialect_of = |comment: Comment| DIALECTS.into_iter().find(|dialect| (dialect.opens)(comment.words));
  let warn_of_slip = |comment: Comment| {
    near_miss::warning(comment.words).into_iter().for_each(|warning| warn(warning.at(comment.span.start())));
  };
  let mut blocks = Vec::new();
  for pairing in pair(&all, dialect_of, |dialect, open, reach| closer_among(document, dialect, open, reach)) {
    match pairing {
      Pairing::Block { header: dialect, open, close } => {
        warn_of_slip(close);
        let action = (dialect.action)(&Draft { document, choices, open, close, warn });
        blocks.push(Block { open: open.span, close: close.span, action });
      }
      Pairing::Stray(comment) => {
        if DIALECTS.iter().any(|dialect| (dialect.closes)(comment.words)) {
          warn(Diagnostic::new("stray-marker", "this marker closes no block").at(comment.span.start()));
        }
        warn_of_slip(comment);
      }
      Pairing::Unclosed { header: dialect, open, next } => {
        return Err(unclosed_in_page(&document.source, open.span, next.map(|next| next.span), dialect.closer));
      }
    }
  }
  Ok(with_marked_tags(document, blocks))
}

fn closer_among(document: &Document, dialect: &Dialect, open: Comment, reach: &[Comment]) -> Option<usize> {
  let closes_loosely = |close: &Comment| dialect.closer == BUILD.closer && reloaded::closes(document, open, *close);
  reach.iter().position(|close| (dialect.closes)(close.words)).or_else(|| reach.iter().position(closes_loosely))
}

/// A glob is expanded wherever it is. Any other marked tag belongs to the block that it is in, if there is one.
fn with_marked_tags(document: &Document, mut blocks: Vec<Block>) -> Vec<Block> {
  let holder = |span: Span| {
    blocks[..blocks.partition_point(|block| block.open.start() <= span.start())]
      .last()
      .filter(|block| block.span().contains(span))
  };
  let marked = document.tags().filter(|tag| !tag.attributes().is_empty()).filter_map(|tag| {
    glob::pattern_block(tag, || holder(tag.span()).is_some_and(|block| matches!(block.action, Action::Join(_))))
      .or_else(|| data_build::block(tag).or_else(|| glob::group_block(tag)).filter(|_| holder(tag.span()).is_none()))
  });
  let marked: Vec<_> = marked.collect();
  blocks.extend(marked);
  blocks.sort_by_key(|block| block.open.start());
  blocks
}

#[cfg(test)]
mod tests {
  use std::cell::RefCell;

  use super::{super::block::Rewrite, *};

  /// What each block does, and then the code of each warning.
  fn outline(page: &str) -> Result<Vec<String>> {
    let (document, warnings) = (Document::of_text(page), RefCell::new(Vec::new()));
    let found = blocks(&document, &Choices::default(), &|warning| warnings.borrow_mut().push(warning.code.to_owned()))?;
    let actions = found.into_iter().map(|block| match block.action {
      Action::Join(join) => format!("join {}", join.output.unwrap_or_default()),
      Action::Rewrite(Rewrite::Text(text) | Rewrite::Include(text)) => text,
      Action::Remove => "remove".to_owned(),
      _ => "other".to_owned(),
    });
    Ok(actions.chain(warnings.into_inner()).collect())
  }

  #[test]
  fn each_dialect_has_its_own_closer() {
    let page = "<!-- build:js a.js --><!-- endbuild --><!-- beginmin: b.css --><!-- endbuild --><!-- endmin -->\
      <!-- [[ build remove ]] --><!-- [[ endbuild ]] --><!-- build:include c.html --><!-- /build -->\
      <script data-build=d.js src=e.js></script>";
    assert_eq!(outline(page).unwrap(), ["join a.js", "join b.css", "remove", "c.html", "join d.js"]);
  }

  #[test]
  fn a_marker_in_a_script_is_no_comment() {
    assert!(outline("<script>'<!-- build:remove -->'</script>").unwrap().is_empty());
  }

  #[test]
  fn a_loose_closer_counts_only_after_scripts_and_links() {
    assert_eq!(outline("<!-- build:js a.js --><link><!-- end of libs -->").unwrap(), ["join a.js"]);
    assert_eq!(outline("<!-- build:js a.js --><p><!-- end of libs -->").unwrap_err().code, "unclosed-block");
  }

  #[test]
  fn stray_and_misspelt_markers_are_warned_of() {
    assert_eq!(outline("<!-- endbuild --><!-- biuld:js a.js --><!-- prose -->").unwrap(), ["stray-marker"; 2]);
  }
}
