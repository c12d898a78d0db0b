//! Between the byte offsets of `Code` and the lines and columns of source maps.

use std::{borrow::Cow, sync::Arc};

use oxc_sourcemap::{SourceMap, Token};
use rustc_hash::FxHashMap;

use super::{Code, Source, code::Mark, grid::Grid};

impl Code {
  /// An engine's output, traced through its `map` to whatever its inputs were traced to.
  pub fn printed<'c>(text: String, map: Option<&SourceMap>, input: impl Fn(&str) -> Option<&'c Self>) -> Self {
    let Some(map) = map else { return Self::new(text) };
    let inputs: Vec<_> = map.get_sources().map(|name| input(name).map(|code| (code, Grid::new(&code.text)))).collect();
    let grid = Grid::new(&text);
    let trace = |token: Token| {
      let (code, input_grid) = inputs.get(token.get_source_id()? as usize)?.as_ref()?;
      let mark = code.mark_at(input_grid.offset(token.get_src_line(), token.get_src_col())?)?;
      let at = grid.offset(token.get_dst_line(), token.get_dst_col())? as u32;
      Some(Mark { at, renamed: mark.renamed || token.get_name_id().is_some(), ..mark.clone() })
    };
    Self { marks: map.get_tokens().filter_map(trace).collect(), text }
  }

  /// The source map as JSON. `url_of` spells a source's name as the map should.
  pub fn source_map(&self, file: &str, url_of: impl Fn(&Source) -> String) -> String {
    let grid = Grid::new(&self.text);
    let mut sources: Vec<(&Source, Grid)> = Vec::new();
    let mut source_ids = FxHashMap::default();
    let mut names = Vec::new();
    let mut name_ids = FxHashMap::default();
    let mut tokens = Vec::with_capacity(self.marks.len());
    for mark in &self.marks {
      let id = *source_ids.entry(Arc::as_ptr(&mark.source)).or_insert_with(|| {
        sources.push((&mark.source, Grid::new(&mark.source.text)));
        sources.len() - 1
      });
      let name = mark.renamed.then(|| identifier(&mark.source.text[mark.from as usize..])).filter(|n| !n.is_empty());
      let name_id = name.map(|name| {
        *name_ids.entry(name).or_insert_with(|| {
          names.push(Cow::Borrowed(name));
          names.len() as u32 - 1
        })
      });
      let ((line, column), (from_line, from_column)) = (grid.position(mark.at), sources[id].1.position(mark.from));
      tokens.push(Token::new(line, column, from_line, from_column, Some(id as u32), name_id));
    }
    let urls = sources.iter().map(|(source, _)| url_of(source).into()).collect();
    let texts = sources.iter().map(|(source, _)| Some(source.text.as_str().into())).collect();
    SourceMap::new(Some(file.into()), names, None, urls, texts, tokens.into(), None).to_json_string()
  }
}

fn identifier(text: &str) -> &str {
  text.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | '$')).next().unwrap_or_default()
}
