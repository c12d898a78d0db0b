'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, minifyCssSync, minifyHtmlSync, minifyJsSync } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { block, built, folderWith, listing, page, say, script, sheet, snapshot, write } = require('../support/site.js');

const places = (site) => site.warnings.map(({ code, file, line, column }) => [code, path.basename(file), line, column]);

test('a block that names a missing file is an error with its place and the paths tried', async () => {
  await assert.rejects(
    built({ 'index.html': `\n${block('js all.js', script('no.js'))}` }, { searchPaths: folderWith() }),
    (error) => {
      assert.deepEqual(
        [error.code, path.basename(error.file), error.line, error.column],
        ['missing-file', 'index.html', 3, 14],
      );
      assert.match(error.message, /tried \S+no\.js, \S+no\.js/);
      assert.equal(error.frame, `3 | ${script('no.js')}\n  | ${' '.repeat(13)}^`);
      return Boolean(error.hint);
    },
  );
});

test('other missing files and code that does not parse are warnings, and the bytes are kept', async () => {
  const files = {
    'index.html': `<img src=no.png>\n<script>\n  a b</script>${script('a.js')}${sheet('a.css')}${sheet('b.css')}`,
    'a.js': '\nlet a;  let a;',
    'a.css': 'a {\n  top: 0',
    'b.css': '/* x */\na { src: url(no.woff) }',
  };
  const site = await built(files);
  assert.deepEqual(places(site), [
    ['syntax', 'a.css', 1, 3],
    ['syntax', 'a.js', 2, 13],
    ['missing-file', 'b.css', 2, 14],
    ['missing-file', 'index.html', 1, 10],
    ['syntax', 'index.html', 3, 4],
  ]);
  assert.deepEqual([site.read('a.js'), site.read('a.css')], [files['a.js'], files['a.css']]);
  assert.match(site.read('index.html'), /<script>\n {2}a b<\/script>/);
});

test('an unclosed block names both places', async () => {
  await assert.rejects(built({ 'index.html': `<!-- build:js a.js -->\n\n${block('js b.js')}` }), {
    code: 'unclosed-block',
    line: 1,
    message: /index\.html:3:1$/,
  });
  await assert.rejects(built({ 'index.html': '<!-- build:js a.js -->\n' }), { code: 'unclosed-block', line: 1 });
});

test('two contents for one unhashed name is an error that names both blocks', async () => {
  const files = {
    'a.html': block('js all.js', script('a.js')),
    'b.html': `\n${block('js all.js', script('b.js'))}`,
    'a.js': 'a()',
    'b.js': 'b()',
  };
  await assert.rejects(built(files, { hash: false }), {
    code: 'output-conflict',
    message: /a\.html:1 and .*b\.html:2/,
  });
});

test('a failed build leaves the target as it was, or not there', async () => {
  const { source, target } = await built({ 'a.html': 'old' });
  const before = snapshot(target);
  write(source, { 'a.html': 'new', 'z.html': '<img src=no.png>' });
  await assert.rejects(
    build({ source, target, strict: true, clean: true }),
    (error) => error.warnings.length === 1 && error.code === 'missing-file',
  );
  write(source, { 'z.html': block('js all.js', script('no.js')) });
  await assert.rejects(build({ source, target }), { code: 'missing-file' });
  assert.deepEqual([snapshot(target), fs.readdirSync(target)], [before, ['a.html']]);
  await assert.rejects(build({ source, target: path.join(target, 'new', 'deep') }));
  assert.deepEqual(fs.readdirSync(target), ['a.html']);
});

test('nothing outside the project is read', async () => {
  const outer = folderWith({ 'secret.js': 'secret()', 'site/index.html': script('../secret.js') + script('link.js') });
  fs.symlinkSync(path.join(outer, 'secret.js'), path.join(outer, 'site/link.js'));
  const target = folderWith();
  const { warnings } = await build({ source: path.join(outer, 'site'), target });
  assert.deepEqual(
    warnings.map(({ code }) => code),
    Array(3).fill('outside-project'),
  );
  assert.deepEqual(listing(target), ['index.html']);
});

test('nothing outside the target is written, and no source is overwritten', async () => {
  const files = { 'index.html': block('js ../all.js', script('js/a.js')), 'js/a.js': 'a()' };
  await assert.rejects(built(files), { code: 'outside-target', line: 1 });
  await assert.rejects(built({}, { manifest: '../rev.json' }), { code: 'outside-target' });
  const source = folderWith({ 'index.html': script('dist/js/a.js'), 'dist/js/a.js': 'mine()', 'js/a.js': 'other()' });
  for (const target of [source, path.dirname(source)])
    await assert.rejects(build({ source, target }), { code: 'invalid-target' });
  await assert.rejects(build({ source, target: path.join(source, 'dist') }), { code: 'output-conflict' });
  const [target, elsewhere] = [folderWith(), folderWith()];
  fs.symlinkSync(elsewhere, path.join(target, 'js'), 'junction');
  await assert.rejects(build({ source, target }), { code: 'outside-target' });
  assert.deepEqual([listing(elsewhere), fs.readdirSync(target)], [[], ['js']]);
});

test('wrong options are refused by name', async () => {
  await assert.rejects(build({ sourcemap: true }), { code: 'unknown-option', message: /"sourcemap".*"sourceMaps"/ });
  await assert.rejects(build({ minify: { htm: true } }), { code: 'unknown-option', hint: /minify\.html/ });
  await assert.rejects(build({ hash: 'yes' }), { code: 'invalid-option', message: /^hash must be/ });
});

const encodings = {
  'UTF-8 with a byte order mark': [(text) => Buffer.from(`\uFEFF${text}`), 'żółć', ''],
  'UTF-16': [(text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(), 'żółć', ''],
  'windows-1252': [
    (text) => Buffer.from(text, 'latin1'),
    'caf\xE9',
    '<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-1">',
  ],
  // The second byte of this letter is a backslash.
  Shift_JIS: [(text) => Buffer.from(text, 'latin1'), '\x95\x5C', '<meta charset="Shift_JIS">'],
};
for (const [name, [encode, word, meta]] of Object.entries(encodings)) {
  test(`a site in ${name} reads the same`, async () => {
    const html = `<!doctype html>${meta}<title></title>${sheet('a.css')}<p>${word}   x</p>${script('a.js')}${block('js all.js', script('a.js'), script('b.js'))}`;
    const files = {
      'index.html': encode(html),
      'a.js': encode(say(`"${word}\\u2714"`)),
      'b.js': `\uFEFF${say('"ő"')}`,
      'a.css': encode(`p::before { content: "${word}\\2714" }`),
    };
    const site = await assertSame(files);
    assert.match(site.title, /✔\]\[ő\]$/);
    assert.deepEqual(site.warnings, []);
  });
}

test('nesting past the limits is an error, not a crash', () => {
  const deep = [
    '['.repeat(1e5),
    `a${'+a'.repeat(1e5)}`,
    `${'a=>'.repeat(1e5)}a`,
    `${'!'.repeat(1e5)}a`,
    `${'if(a)'.repeat(1e5)};`,
    `${'if(a)b;else '.repeat(1e5)};`,
    '`${'.repeat(1e5),
    `a${'.a()'.repeat(1e5)}`,
  ];
  for (const text of deep) assert.throws(() => minifyJsSync(text), { code: 'limit' }, text.slice(0, 20));
  assert.throws(() => minifyCssSync('a{'.repeat(1e5), { minify: 'max' }), { code: 'limit' });
  assert.equal(minifyHtmlSync(page('<b>'.repeat(1e5))).code.split('<b>').length, 1e5 + 1);
});

test('code just within the limits is minified', () => {
  assert.equal(minifyJsSync(`x = ${'[ '.repeat(990)}${']'.repeat(990)}`).code.length, 1983);
  assert.equal(minifyJsSync(`x = a${' + a'.repeat(19000)}`).code.length, 38004);
  assert.equal(minifyJsSync('a ( )\n'.repeat(30000)).warnings.length, 0);
});

test('imports that double at each level hit a limit', async () => {
  const sheets = Array.from({ length: 40 }, (_, i) => [`${i}.css`, `@import "${i + 1}.css"; @import "${i + 1}.css";`]);
  await assert.rejects(
    built({ ...Object.fromEntries(sheets), '40.css': 'a{top:0}', 'index.html': block('css all.css', sheet('0.css')) }),
    { code: 'limit' },
  );
});
