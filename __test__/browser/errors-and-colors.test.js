'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Errors, colors } = require('groundup-native');

test('each error has its message, status, details and text', () => {
  const [key, value, cause] = ['k', 'v', new Error('why')];
  const rows = [
    ['AlreadyExists', [key, value], 'already-exists', 409, { key, value }],
    ['BadInput', [key, value], 'bad-input', 406, { key, value }, 'Bad Input for k (v)'],
    ['Custom', [key, value, cause], 'custom-error', 500, { key, value }, 'k v'],
    ['Expired', [key], 'expired', 406, { key }],
    ['Immutable', [key], 'immutable', 406, { key }],
    ['MissingInput', [key], 'missing-input', 406, { key }, 'Missing Input: k'],
    ['NotFound', [key, value], 'not-found', 404, { key, value }, 'k not Found: v'],
    ['NoPermissions', ['a'], 'no-permissions', 401, { action: 'a' }],
    ['SaveFailed', [key, value, cause], 'save-failed', 500, { key, value }],
    ['System', [cause, [1], '/u'], 'system-error', 500, { args: [1], error: cause, url: '/u' }],
    ['TooLong', [key, value, 3], 'too-long', 406, { key, value, max: 3 }, 'k is longer than 3 (v)'],
    ['TooShort', [key, value], 'too-short', 406, { key, value, min: '?' }, 'k is shorter than ? (v)'],
    ['Unauthorized', [], 'unauthorized', 401, undefined],
  ];
  assert.deepEqual(
    Object.keys(Errors),
    rows.map(([name]) => name),
  );
  for (const [name, args, message, status, details, text = `Error: ${message}`] of rows) {
    const error = new Errors[name](...args);
    assert.ok(error instanceof Error);
    assert.deepEqual(
      [error.name, error.message, error.getString(), error.status, error.details, String(error)],
      ['Error', message, message, status, details, text],
    );
    assert.equal(error.stack, args.includes(cause) ? cause : undefined);
    assert.throws(() => Errors[name](), TypeError);
  }
});

test('getStackTrace has a line for each cause, and ends on a cycle', () => {
  const inner = new Errors.Custom('a', 'b', new TypeError('root'));
  const outer = new Errors.SaveFailed('k', 'v', inner);
  assert.equal(outer.getStackTrace(), 'Error: save-failed\na b\nTypeError: root');
  inner.stack = outer;
  assert.equal(outer.getStackTrace(), 'Error: save-failed\na b');
});

test('colors', () => {
  assert.deepEqual(
    [colors.Reset, colors.Hidden, colors.FgYellow, colors.BgWhite],
    [0, 8, 33, 47].map((code) => `\x1b[${code}m`),
  );
  assert.equal(colors.sets.length, 13);
  assert.deepEqual([0, 3, 12, 14].map(colors.getSet), [
    '\x1b[40m\x1b[37m',
    '\x1b[40m\x1b[34m',
    '\x1b[47m\x1b[30m',
    '\x1b[40m\x1b[31m',
  ]);
});
