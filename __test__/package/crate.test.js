'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { circles } = require('../support/rust-modules.js');
const { root, snapshot } = require('../support/site.js');

const crate = Object.fromEntries(
  Object.entries(snapshot(path.join(root, 'src'))).filter(([name]) => name.endsWith('.rs')),
);

test('each module of the core has a heading', () => {
  assert.deepEqual(
    Object.keys(crate).filter((name) => !/^\/\/! \S/.test(crate[name])),
    [],
  );
});

test('no modules of the core use each other in a circle', () => {
  assert.deepEqual(circles(crate), []);
});

test('a circle in the core would be found', () => {
  const scan = `use super::Document;\n${crate['html/scan.rs']}`;
  assert.ok(circles({ ...crate, 'html/scan.rs': scan }).includes('html/document -> html/scan -> html/document'));
});

/** The circles of a layer in which `a` uses `b`. */
const circlesWith = (files) =>
  circles({
    'lib.rs': 'mod x;',
    'x/mod.rs': 'mod a; mod b; pub use self::a::{One, run as start}; pub struct Whole; fn help() { start() }',
    'x/a.rs': "use super::b::Two; pub struct One<'a>(&'a Two); pub fn run() {}",
    ...files,
  });

test('a circle is found however its paths are spelled', () => {
  for (const code of [
    'use super::a::One;',
    'use super::{Whole, a::{self, run}};',
    'use super::One as Other;',
    'use super::a::*;',
    'use crate::{x::start, y};',
    "fn f() { g('\"', super::a::run::<u8>(), '\"') }",
    'use crate::x; fn f() { x::One::new() }',
  ])
    assert.deepEqual(circlesWith({ 'x/b.rs': code }), ['x/a -> x/b -> x/a'], code);
});

test('a circle may lead through a third file, a folder, or a function of mod.rs', () => {
  assert.deepEqual(circlesWith({ 'x/b.rs': 'use super::c;', 'x/c.rs': 'use super::One;' }), [
    'x/a -> x/b -> x/c -> x/a',
  ]);
  assert.deepEqual(circlesWith({ 'x/b/mod.rs': 'mod c;', 'x/b/c.rs': 'use crate::x::One;' }), ['x/a -> x/b -> x/a']);
  assert.deepEqual(circlesWith({ 'x/b.rs': 'use super::help;' }), ['x/a -> x/b -> x/mod -> x/a']);
});

test('a type of mod.rs, a comment, a string and a unit test make no circle', () => {
  for (const code of [
    'use super::Whole; impl Whole {}',
    '// use super::One;\nconst A: [&str; 2] = ["super::One", r#"" super::One"#];',
    '#[cfg(test)]\nmod tests {\n  use crate::x::One;\n}\n',
  ])
    assert.deepEqual(circlesWith({ 'x/b.rs': code }), [], code);
});
