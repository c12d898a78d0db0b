//! Between the byte offsets of `Code` and the lines and columns of source maps.

use std::{borrow::Cow, sync::Arc};

use oxc_sourcemap::{SourceMap, Token};
use rustc_hash::FxHashMap;

use super::{Code, Source, code::Mark, grid::Grid, url};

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
    self.source_map_through(file, url_of, |_| None)
  }

  /// A source that has a map of its own gives way to the files that it was made from.
  pub fn source_map_through(
    &self,
    file: &str,
    url_of: impl Fn(&Source) -> String,
    own_map: impl Fn(&Source) -> Option<OwnMap>,
  ) -> String {
    let grid = Grid::new(&self.text);
    let (mut urls, mut texts) = (Vec::new(), Vec::new());
    let mut inputs = FxHashMap::default();
    let mut names = Vec::new();
    let mut name_ids = FxHashMap::default();
    let mut tokens = Vec::with_capacity(self.marks.len());
    for mark in &self.marks {
      let (first_id, input_grid, own) = inputs.entry(Arc::as_ptr(&mark.source)).or_insert_with(|| {
        let (first_id, mut own) = (urls.len() as u32, own_map(&mark.source));
        let sources = match &mut own {
          Some(own) => std::mem::take(&mut own.sources),
          None => vec![(url_of(&mark.source), Some(mark.source.text.clone()))],
        };
        for (url, text) in sources {
          urls.push(Cow::Owned(url));
          texts.push(text.map(Cow::Owned));
        }
        (first_id, Grid::new(&mark.source.text), own)
      });
      let written = mark.renamed.then(|| identifier(&mark.source.text[mark.from as usize..])).filter(|n| !n.is_empty());
      let from = input_grid.position(mark.from);
      let origin = own.as_ref().map_or(Some((0, from, None)), |own| own.origin_of(from));
      let Some((source, (from_line, from_column), original)) = origin else { continue };
      let name_id = original.or(written).map(|name| match name_ids.get(name) {
        Some(&id) => id,
        None => {
          names.push(Cow::Owned(name.to_owned()));
          *name_ids.entry(name.to_owned()).or_insert(names.len() as u32 - 1)
        }
      });
      let (line, column) = grid.position(mark.at);
      tokens.push(Token::new(line, column, from_line, from_column, Some(*first_id + source), name_id));
    }
    SourceMap::new(Some(file.into()), names, None, urls, texts, tokens.into(), None).to_json_string()
  }
}

/// The map that a file came with.
pub struct OwnMap {
  /// URLs, with the texts that the map holds.
  sources: Vec<(String, Option<String>)>,
  names: Vec<String>,
  /// In the order of their places in the file.
  tokens: Vec<Token>,
}

impl OwnMap {
  /// `rebase` spells the URL of one of its sources for the map that takes it in.
  pub fn parse(json: &str, rebase: impl Fn(&str) -> String) -> Option<Self> {
    let map = SourceMap::from_json_string(json).ok()?;
    let root = map.get_source_root().filter(|root| !root.is_empty()).map(|root| root.trim_end_matches('/'));
    let source = |(id, name): (usize, &str)| {
      let url = root.filter(|_| url::is_relative(name)).map_or(name.to_owned(), |root| format!("{root}/{name}"));
      (rebase(&url), map.get_source_content(id as u32).map(String::from))
    };
    let sources: Vec<_> = map.get_sources().enumerate().map(source).collect();
    let is_sound = |token: &Token| token.get_source_id().is_none_or(|id| (id as usize) < sources.len());
    let mut tokens: Vec<_> = map.get_tokens().filter(is_sound).collect();
    tokens.sort_by_key(|token| (token.get_dst_line(), token.get_dst_col()));
    (!tokens.is_empty()).then(|| Self { sources, names: map.get_names().map(String::from).collect(), tokens })
  }

  /// The source, the line and column there, and the name.
  fn origin_of(&self, place: (u32, u32)) -> Option<(u32, (u32, u32), Option<&str>)> {
    let place_of = |token: &Token| (token.get_dst_line(), token.get_dst_col());
    let token = self.tokens[..self.tokens.partition_point(|token| place_of(token) <= place)].last()?;
    let name = token.get_name_id().filter(|_| place_of(token) == place).and_then(|id| self.names.get(id as usize));
    let source = token.get_source_id().filter(|_| token.get_dst_line() == place.0)?;
    Some((source, (token.get_src_line(), token.get_src_col()), name.map(String::as_str)))
  }
}

fn identifier(text: &str) -> &str {
  text.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | '$')).next().unwrap_or_default()
}
