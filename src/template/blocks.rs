//! Tokens to a tree.

use std::{collections::HashMap, iter::Peekable, vec};

use super::{
  place::Position,
  scan::Tokens,
  tags::{Block, Key, Token},
  tree::{Node, Place},
};
use crate::source::{Result, limits};

/// The runtime recurses once for each level, on a browser's stack too.
const BLOCK_DEPTH: usize = 200;

pub fn nest<'t>(text: &'t str, mut tokens: Tokens<'t>) -> Result<Vec<Node<'t>>> {
  drop_unmatched(&mut tokens);
  tokens.retain(|(_, token)| !matches!(token, Token::Nothing));
  Builder { text, tokens: tokens.into_iter().peekable(), counted: (0, 0) }.body(Some(&mut Position::start()), 0)
}

/// A closing tag takes the nearest open block of its name, and what was opened since then has no match.
fn drop_unmatched(tokens: &mut Tokens) {
  let mut open: Vec<(Key, usize)> = Vec::new();
  let mut counts: HashMap<Key, usize> = HashMap::new();
  for index in 0..tokens.len() {
    let is_open = |key| counts.get(&key).is_some_and(|&count| count > 0);
    let closed = match tokens[index].1 {
      Token::Open(block) => {
        open.push((block.key(), index));
        *counts.entry(block.key()).or_default() += 1;
        continue;
      }
      Token::Close(key) if is_open(key) => key,
      Token::Close(_) => {
        tokens[index].1 = Token::Nothing;
        continue;
      }
      // `$k` closes `k` if that is open, and is otherwise a name like any other.
      Token::Value { name, raw: false } if name.starts_with('$') && is_open((None, &name[1..])) => (None, &name[1..]),
      _ => continue,
    };
    tokens[index].1 = Token::Close(closed);
    while let Some((key, opening)) = open.pop() {
      counts.entry(key).and_modify(|count| *count -= 1);
      if key == closed {
        break;
      }
      tokens[opening].1 = Token::Nothing;
    }
  }
  for (_, opening) in open {
    tokens[opening].1 = Token::Nothing;
  }
}

struct Builder<'t> {
  text: &'t str,
  tokens: Peekable<vec::IntoIter<(usize, Token<'t>)>>,
  /// One offset in bytes and in UTF-16 units, from which the next is counted.
  counted: (usize, usize),
}

impl<'t> Builder<'t> {
  fn units(&mut self, offset: usize) -> usize {
    let (bytes, units) = self.counted;
    self.counted = (offset, units + self.text[bytes..offset].encode_utf16().count());
    self.counted.1
  }

  fn place(&mut self, position: Option<&mut Position>) -> Place {
    let next = if let Some((_, Token::Text(text))) = self.tokens.peek() { text } else { "" };
    position.map_or(Place::Text, |position| position.pass_value(next))
  }

  /// The nodes up to the closing tag. The code of a translation is no HTML, and has no `position`.
  fn body(&mut self, mut position: Option<&mut Position>, depth: usize) -> Result<Vec<Node<'t>>> {
    let mut nodes = Vec::new();
    while let Some((offset, token)) = self.tokens.next() {
      let position = position.as_deref_mut();
      match token {
        Token::Text(text) => {
          if let Some(position) = position.filter(|_| self.tokens.peek().is_some()) {
            position.pass_text(text);
          }
          match nodes.last_mut() {
            Some(Node::Text(before)) => before.to_mut().push_str(text),
            _ => nodes.push(Node::Text(text.into())),
          }
        }
        Token::Value { name, raw } => nodes.push(Node::Value { name, raw, place: self.place(position) }),
        Token::Partial { name, template, quoted, raw } => {
          nodes.push(Node::Partial { name, template, quoted, raw, place: self.place(position), at: self.units(offset) })
        }
        Token::Open(_) if depth == BLOCK_DEPTH => {
          return Err(limits::exceeded("the nesting of blocks", BLOCK_DEPTH).at(offset));
        }
        Token::Open(block) => nodes.extend(self.block(block, offset, position, depth + 1)?),
        Token::Close(_) | Token::Nothing => break,
      }
    }
    Ok(nodes)
  }

  /// None if the block is empty.
  fn block(
    &mut self,
    block: Block<'t>,
    offset: usize,
    mut position: Option<&mut Position>,
    depth: usize,
  ) -> Result<Option<Node<'t>>> {
    let at = self.units(offset);
    let skipped = position.as_deref().filter(|_| matches!(block, Block::If { .. } | Block::Loop { .. })).cloned();
    let body = self.body(position.as_deref_mut().filter(|_| !matches!(block, Block::Translation)), depth)?;
    if let Some((position, skipped)) = position.as_deref_mut().zip(skipped) {
      position.join(skipped);
    }
    Ok((!body.is_empty()).then(|| match block {
      Block::If { name, negated } => Node::If { name, negated, body },
      Block::Scope { name } => Node::Scope { name, body },
      Block::Loop { name, item, counter } => Node::Loop { name, item, counter, at, body },
      Block::Translation => Node::Translation { place: self.place(position), body },
    }))
  }
}
