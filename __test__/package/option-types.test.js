'use strict';
// The public types, and the fields of the core, agree with the table of options.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { OPTIONS, optionsOf } = require('../../lib/tools/options/table.js');
const { compile } = require('../support/declarations.js');

/** The type of each function's options, from its signature. */
const DECLARED = {
  build: 'Exclude<Parameters<Root["build"]>[0], MapInput>',
  watch: 'Exclude<Parameters<Root["watch"]>[0], MapInput>',
  check: 'Parameters<Root["check"]>[0]',
  verify: 'Parameters<Root["verify"]>[0]',
  inline: 'Parameters<Root["inline"]>[1]',
  minifyHtml: 'Parameters<Root["minifyHtml"]>[1]',
  minifyCss: 'Parameters<Root["minifyCss"]>[1]',
  minifyJs: 'Parameters<Root["minifyJs"]>[1]',
  'gulp.useref': 'Parameters<Gulp["useref"]>[0]',
  'gulp.minify': 'Parameters<Gulp["minify"]>[0]',
};
/** The job that gets each function's options. */
const JOBS = { build: 'build', inline: 'inline', minifyCss: 'minifyCss', 'gulp.useref': 'buildStream' };

const aliasOf = (taker) => taker.replace('.', '_');
const PREAMBLE = [
  'type Root = typeof import("groundup-native");',
  'type Gulp = typeof import("groundup-native/gulp");',
  'type MapInput = import("groundup-native").MapInput;',
  'type gulp_inline = NonNullable<Parameters<Gulp["inline"]>[0]>;',
  ...Object.entries(DECLARED).map(([taker, type]) => `type ${aliasOf(taker)} = NonNullable<${type}>;`),
  ...Object.values(JOBS).map((job) => `type job_${job} = import("./lib/native/jobs").Jobs["${job}"]["options"];`),
];
const { checker, types } = compile(PREAMBLE.join('\n'));

const namesIn = (list) => list.map(({ name }) => name).sort();
const membersOf = (type) => (type.isUnion() ? type.types : [type]);

const SAMPLES = [true, false, 1, 'text', ['text'], [1], { text: 'text' }, () => ({})];
const codeOf = (value) =>
  typeof value === 'function' ? String(value) : JSON.stringify(value, (_, one) => (one instanceof Function ? 0 : one));

/** Values of every kind, with each word and each part that either the rule or the type knows. */
function samplesFor(rule, type) {
  const members = type ? membersOf(type) : [];
  const words = [
    ...Array.from(rule?.expected.matchAll(/"(.*?)"/g) ?? [], ([, word]) => word),
    ...members.filter((member) => member.isStringLiteral()).map(({ value }) => value),
  ];
  const shapes = members.filter((member) => member.symbol?.members && !checker.isArrayType(member));
  const declaredParts = new Map(
    shapes.flatMap((shape) => shape.getProperties()).map((part) => [part.name, checker.getTypeOfSymbol(part)]),
  );
  const parts = [...new Set([...Object.keys(rule?.parts ?? {}), ...declaredParts.keys()])].flatMap((name) =>
    samplesFor(rule?.parts?.[name], declaredParts.get(name))
      .filter((value) => typeof value !== 'function')
      .map((value) => ({ [name]: value })),
  );
  return [...SAMPLES, ...new Set(words), ...parts];
}

function isAccepted(rule, value) {
  try {
    return rule.accepts(value);
  } catch (error) {
    assert.match(error.code, /^(invalid|unknown)-option$/);
    return false;
  }
}

test('the types give each function the options that the table does', () => {
  assert.deepEqual([...new Set(OPTIONS.flatMap(({ takenBy }) => takenBy))].sort(), Object.keys(DECLARED).sort());
  for (const taker of Object.keys(DECLARED))
    assert.deepEqual(namesIn(types[aliasOf(taker)].getProperties()), namesIn(optionsOf(taker)), taker);
  // The plugin names each page itself.
  assert.deepEqual(
    namesIn(types.gulp_inline.getProperties()),
    namesIn(optionsOf('inline')).filter((name) => name !== 'filename'),
  );
});

test("an option's type takes the values that its rule takes, and no others", () => {
  const cases = Object.keys(DECLARED).flatMap((taker) =>
    optionsOf(taker).flatMap(({ name, rule }) => {
      const declared = types[aliasOf(taker)].getProperty(name);
      return samplesFor(rule, declared && checker.getTypeOfSymbol(declared)).map((value) => ({
        taker,
        text: `${name}: ${codeOf(value)}`,
        accepted: isAccepted(rule, value),
      }));
    }),
  );
  const lines = cases.map(({ taker, text }) => `({ ${text} }) satisfies ${aliasOf(taker)};`);
  const faulty = compile([...lines, ...PREAMBLE].join('\n')).faultyLines();
  const disagreements = cases
    .filter(({ accepted }, line) => accepted === faulty.has(line))
    .map(({ text, accepted }) => `only the ${accepted ? 'rule' : 'type'} takes ${text}`);
  assert.deepEqual(
    [...new Set(disagreements)],
    // No type can say "from 30 to 95", or "any object but an array".
    ['optimize: {"photos":{"quality":1}}', 'data: ["text"]', 'data: [1]'].map((text) => `only the type takes ${text}`),
  );
});

test('each default is a value that its rule takes', () => {
  const refused = OPTIONS.filter((option) => 'default' in option && !option.rule.accepts(option.default));
  assert.deepEqual(namesIn(refused), []);
});

test('the core has a field for each option that crosses as it is', () => {
  for (const [taker, job] of Object.entries(JOBS)) {
    const lacking = optionsOf(taker).filter(({ name, crosses }) => crosses && !types[`job_${job}`].getProperty(name));
    assert.deepEqual(namesIn(lacking), [], job);
  }
});
