//! Text to tokens, in one pass. Comments and changes of delimiters end here.

use std::collections::HashMap;

use super::{
  delimiters::{self, BRACES, Delimiters},
  tags::{self, Block, TRANSLATION, Token},
};
use crate::source::{Result, limits};

const DELIMITER_DEPTH: usize = 16;

/// Each token with its offset.
pub type Tokens<'t> = Vec<(usize, Token<'t>)>;

#[derive(Clone, Copy)]
struct Region<'t> {
  delimiters: Delimiters<'t>,
  /// False once a search for the end of a comment has failed, so that none is repeated.
  ends_comments: bool,
}

/// Where a tag starts, and where its words do.
#[derive(Clone, Copy)]
struct Opening {
  from: usize,
  words: usize,
}

struct Scanner<'t> {
  text: &'t str,
  tokens: Tokens<'t>,
  /// The end of the last token.
  done: usize,
  region: Region<'t>,
  outer: Vec<Region<'t>>,
  last_closings: HashMap<Delimiters<'t>, usize>,
  /// The tag that waits for its end, read as a plain one and, if it can be, as a raw one.
  waiting: Option<(Opening, Option<Opening>)>,
  /// The tokens that open a translation if it ends. Until then they are text.
  translations: Vec<usize>,
}

pub fn tokens(text: &str) -> Result<Tokens<'_>> {
  let mut scanner = Scanner {
    text,
    tokens: Vec::new(),
    done: 0,
    region: Region { delimiters: BRACES, ends_comments: true },
    outer: Vec::new(),
    last_closings: delimiters::last_closings(text),
    waiting: None,
    translations: Vec::new(),
  };
  let mut at = 0;
  while at < text.len() {
    at = match scanner.leave_region(at).or_else(|| scanner.end_tag(at)) {
      Some(next) => next,
      None => scanner.start_tag(at)?,
    };
    at = scanner.skip_text(at);
  }
  scanner.emit(text.len(), text.len(), Token::Nothing);
  Ok(scanner.tokens)
}

impl<'t> Scanner<'t> {
  fn has(&self, at: usize, wanted: &str) -> bool {
    self.text.as_bytes().get(at..).is_some_and(|rest| rest.starts_with(wanted.as_bytes()))
  }

  /// The first offset from `at` on where a delimiter may start.
  fn skip_text(&self, at: usize) -> usize {
    let (own, outer) = (self.region.delimiters, self.outer.last().unwrap_or(&self.region).delimiters);
    let [start, end, outer] = [own.start, own.end, outer.start].map(|delimiter| delimiter.as_bytes()[0]);
    match self.text.as_bytes().get(at..).filter(|_| self.waiting.is_none()) {
      Some(rest) => at + memchr::memchr3(start, end, outer, rest).unwrap_or(rest.len()),
      None => at,
    }
  }

  fn emit(&mut self, from: usize, to: usize, token: Token<'t>) -> usize {
    if from > self.done {
      self.tokens.push((self.done, Token::Text(&self.text[self.done..from])));
    }
    self.tokens.push((from, token));
    (self.done, self.waiting) = (to, None);
    to
  }

  /// The pair at `at`, and the offset after the `end` that follows it.
  fn pair_at(&self, at: usize, end: &str) -> Option<(Delimiters<'t>, usize)> {
    let (pair, rest) = delimiters::pair(self.text.get(at..)?)?;
    Some((pair, self.text.len() - rest.strip_prefix(end)?.len()))
  }

  /// The offset after the tag that closes this region, if it is at `at`.
  fn region_end(&self, at: usize) -> Option<usize> {
    let Delimiters { start, end } = self.outer.last()?.delimiters;
    if !self.has(at, start) || !self.has(at + start.len(), "/") {
      return None;
    }
    let (pair, after) = self.pair_at(at + start.len() + 1, end)?;
    (pair == self.region.delimiters).then_some(after)
  }

  fn leave_region(&mut self, at: usize) -> Option<usize> {
    let after = self.region_end(at)?;
    self.region = self.outer.pop()?;
    self.translations.clear();
    Some(self.emit(at, after, Token::Nothing))
  }

  fn end_tag(&mut self, at: usize) -> Option<usize> {
    let end = self.region.delimiters.end;
    let after = at + end.len();
    if let Some((_, Some(raw))) = self.waiting
      && self.has(at, "}")
      && self.has(at + 1, end)
      && let Some(token) = tags::read(&self.text[raw.words..at], true)
    {
      return Some(self.emit(raw.from, after + 1, token));
    }
    if !self.has(at, end) {
      return None;
    }
    if let Some((plain, _)) = self.waiting.take() {
      let token = tags::read(&self.text[plain.words..at], false);
      return Some(token.map_or(after, |token| self.emit(plain.from, after, token)));
    }
    let opening = self.translations.pop()?;
    self.tokens[opening].1 = Token::Open(Block::Translation);
    Some(self.emit(at, after, Token::Close(TRANSLATION)))
  }

  fn start_tag(&mut self, at: usize) -> Result<usize> {
    let Delimiters { start, end } = self.region.delimiters;
    // In a run such as `{{{{`, the last delimiter counts.
    if !self.has(at, start) || self.has(at + start.chars().next().map_or(1, char::len_utf8), start) {
      return Ok(at + 1);
    }
    let words = at + start.len();
    let closes = self.has(words, "/");
    if let Some((pair, after)) = self.pair_at(words + usize::from(closes), end) {
      if !closes && self.last_closings.get(&pair).is_some_and(|&closing| closing >= after) {
        self.enter_region(pair, at)?;
      }
      return Ok(self.emit(at, after, Token::Nothing));
    }
    if let Some(after) = self.comment_end(words) {
      return Ok(self.emit(at, after, Token::Nothing));
    }
    if self.has(words, "#") {
      self.emit(at, words + 1, Token::Text(&self.text[at..=words]));
      self.translations.push(self.tokens.len() - 1);
      return Ok(words + 1);
    }
    let raw = if at > self.done && self.has(at - 1, start) && self.has(words - 1, "{") {
      Some(Opening { from: at - 1, words })
    } else {
      self.has(words, "{").then_some(Opening { from: at, words: words + 1 })
    };
    self.waiting = Some((Opening { from: at, words }, raw));
    Ok(raw.map_or(words, |raw| raw.words))
  }

  fn enter_region(&mut self, delimiters: Delimiters<'t>, at: usize) -> Result<()> {
    if self.outer.len() == DELIMITER_DEPTH {
      return Err(limits::exceeded("the nesting of delimiters", DELIMITER_DEPTH).at(at));
    }
    self.outer.push(self.region);
    self.region = Region { delimiters, ends_comments: true };
    self.translations.clear();
    Ok(())
  }

  fn comment_end(&mut self, words: usize) -> Option<usize> {
    if !self.region.ends_comments || !self.has(words, "!--") {
      return None;
    }
    let end = self.region.delimiters.end;
    let found = (words + 3..self.text.len())
      .take_while(|&at| self.region_end(at).is_none())
      .find(|&at| self.has(at, "--") && self.has(at + 2, end));
    self.region.ends_comments = found.is_some();
    Some(found? + 2 + end.len())
  }
}
