'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const { EOL } = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const HTMLProcessor = require('groundup-native/compat/htmlprocessor');
const processFiles = require('groundup-native/compat/htmlprocessor/index');
const { outside } = require('../../scripts/outside.js');
const { runNode } = require('../support/hosts.js');
const { FILES, block, randomOptions, randomPage } = require('../support/processhtml-pages.js');
const { RED, chooser, folderWith, snapshot } = require('../support/site.js');

const installed = outside({ htmlprocessor: '0.3.3' });
const CLI = require.resolve('groundup-native/compat/htmlprocessor/cli');

function run(html, options, files = FILES) {
  const page = path.join(folderWith(files), 'index.html');
  return new HTMLProcessor(options).processContent(html, page).replaceAll(EOL, '\n');
}

test('generated pages come out as they do from the original', () => {
  const [Original, folder, choose] = [installed.require('htmlprocessor'), folderWith(FILES), chooser(11)];
  for (let round = 0; round < 500; round += 1) {
    const html = randomPage(choose);
    const options = { ...randomOptions(choose), customBlockTypes: [path.join(folder, 'types.js')] };
    const [ours, theirs] = [HTMLProcessor, Original].map((Class) =>
      new Class(options).processContent(html, path.join(folder, 'index.html')),
    );
    assert.equal(ours, theirs, html);
  }
});

const CASES = {
  'an unknown type stays': [block('other x', 'a'), block('other x', 'a')],
  'a block without its value stays': [block('js', 'a'), block('js', 'a')],
  'a value may have several words': [block('[class] a b', '<p class="c">'), '<p class="a b">'],
  'a value may hold a server tag': [block('[src] {{ cdn }}/', '<img src="x/a.png">'), '<img src="{{ cdn }}/a.png">'],
  'an environment may have a hyphen': [block('js:pre-prod a.js'), '<script src="a.js"></script>', 'pre-prod'],
  'a part of an environment does not select': [block('js:pre-prod a.js'), block('js:pre-prod a.js'), 'pre'],
  'a last block is removed': [`a\n${block('remove', 'b')}`, 'a'],
  'text on marker lines stays': [`  <p>${block('js a.js', 'x')}</p>\n`, '  <p><script src="a.js"></script></p>\n'],
  'two blocks share a line': ['a<!--build:remove-->b<!--/build-->c<!--build:remove-->d<!--/build-->\ne', 'ac\ne'],
  'a one-line block keeps its tag': [' <!-- build:[id] a --><p><!-- /build -->', ' <p id="a">'],
  'a template may be one line': ['<!-- build:template <%= 1 + 1 %> /build -->', '2'],
  'a self-closing tag gets an attribute': [block('[alt] p', '<img/><img />'), '<img alt="p"/><img />'],
  'a longer attribute is not hit': [block('[src] b', '<img src=a data-src="a">'), '<img src="b" data-src="a">'],
  'a quote in a value is escaped': [block("[title] it's", "<p title=''>"), "<p title='it&#39;s'>"],
  'a host is a folder': [
    block('[src] https://c.example/', '<img src="x/a.png">'),
    '<img src="https://c.example/a.png">',
  ],
  'a written script moves too': [
    block('[src] js/', `<script>document.write('<script src="x/a.js"><\\/script>')</script>`),
    `<script>document.write('<script src="js/a.js"><\\/script>')</script>`,
  ],
  'dollar signs are plain': [block('css $&.css'), '<link rel="stylesheet" href="$&.css">'],
  'only live tags are inlined, all of them': [
    block('css inline', '<!-- <link href="no.css"> -->', '<link href=lib/b.css?v=1><link href="a.css">'),
    '<style>\nb {}\na { b: c }\n</style>',
  ],
  'the blocks of other tools stay': [
    `<!-- build:js a.js -->\n<!-- endbuild -->\n${block('js b.js')}`,
    '<!-- build:js a.js -->\n<!-- endbuild -->\n<script src="b.js"></script>',
  ],
};
for (const [name, [html, expected, environment]] of Object.entries(CASES))
  test(name, () => assert.equal(run(html, { environment }), expected));

test('inlined code cannot end its element', () => {
  const html = run(block('js inline a.js'), {}, { 'a.js': '"</script>"' });
  assert.equal(html.split('</script').length, 2);
  assert.equal(vm.runInNewContext(html.slice('<script>'.length, -'</script>'.length)), '</script>');
});

test('errors are thrown as they are, and a cycle is named', () => {
  assert.throws(() => new HTMLProcessor().process(path.join(folderWith(), 'no.html')), { code: 'ENOENT' });
  assert.throws(() => run(block('js inline no.js')), { code: 'ENOENT' });
  assert.throws(() => run(block('template', '<%= nothing %>')), ReferenceError);
  const files = { 'a.html': block('include b.html'), 'b.html': block('include a.html') };
  assert.throws(() => run(files['a.html'], { recursive: true }, files), { code: 'cycle', line: 1 });
});

test('a registered type belongs to its processor, and may override a built-in one', () => {
  const processor = new HTMLProcessor({ environment: 'dev', data: { a: 1 } });
  processor.registerBlockType('js', (content, _, text) => content.replace(text, 'mine'));
  assert.equal(processor.processContent(block('js a.js')), 'mine');
  assert.equal(run(block('js a.js')), '<script src="a.js"></script>');
  assert.deepEqual([processor.data, processor.linefeed], [{ a: 1, environment: 'dev' }, EOL]);
});

test('the list takes several pages, and files keep their encoding', async (context) => {
  const log = context.mock.method(console, 'log', () => {});
  const tags = block(
    'js x.js',
    '<script src="a.js"></script>',
    ' <link href="a.css">',
    '<p><script src="no.js"></script>',
  );
  const folder = folderWith({
    'a.html': `\uFEFF${tags}`,
    'b.html': Buffer.from(`<meta charset="latin1">\xe9\n${tags}`, 'latin1'),
    'c.png': RED,
  });
  const [a, b, c, dest, list] = ['a.html', 'b.html', 'c.png', 'out', 'x/list'].map((name) => path.join(folder, name));
  await once(processFiles({ src: [a, b, c], dest }, Object.freeze({ list })).parser.listFile, 'finish');
  assert.equal(fs.readFileSync(list, 'utf8'), `${a}:a.js\n${a}:a.css\n${b}:a.js\n${b}:a.css\n`);
  assert.deepEqual(snapshot(dest), {
    'a.html': '\xef\xbb\xbf<script src="x.js"></script>',
    'b.html': `<meta charset="latin1">\xe9${EOL}<script src="x.js"></script>`,
    'c.png': RED.toString('latin1'),
  });
  assert.equal(log.mock.calls[0].arguments.join(' '), `File "${path.join(dest, 'a.html')}" created.`);
});

const PROJECT = {
  ...FILES,
  'data.json': '{ "name": "N" }',
  'page.html': [
    block('js:dev x.js', '<script src="a.js"></script>'),
    block('include outer.html'),
    block('include lib/outer.html'),
    block('template:dist', '<%= typeof name %>'),
    '<!-- own:show-all x -->\n<!-- /own -->\n',
  ].join('\n'),
};

async function command(bin, args) {
  const cwd = folderWith(PROJECT);
  return { ...(await runNode([bin, ...args], { cwd })), files: snapshot(cwd) };
}

for (const line of [
  'page.html',
  'page.html part.html -o out -e dist -d data.json -s',
  'page.html --output out/a.html --list work/list --include-base lib',
  'page.html -r true',
  'page.html -c own --custom-block-type types.js',
]) {
  test(`htmlprocessor ${line}`, async () => {
    const bins = [CLI, installed.file('htmlprocessor', 'bin', 'htmlprocessor')];
    const [ours, theirs] = await Promise.all(bins.map((bin) => command(bin, line.split(' '))));
    assert.deepEqual(ours, theirs);
    assert.equal(ours.status, 0);
  });
}

test('-r takes no file for its value, and an unknown flag fails', async () => {
  assert.match((await command(CLI, ['-e', '', '-r', 'page.html'])).files['page.processed.html'], /<i>inner/);
  const { status, output } = await command(CLI, ['--nope']);
  assert.equal(status, 1);
  assert.match(output, /Unknown option: --nope/);
  assert.match((await command(CLI, ['-h'])).output, /^Usage: htmlprocessor/);
});

test('an attribute outside the tags of the page, and a colon with no environment, work as in the original', () => {
  const Original = installed.require('htmlprocessor');
  const bodies = [
    'script(src="x/a.js")',
    `<?php echo '<img src="a.png">' ?>`,
    '<textarea><img src="a.png"></textarea>',
  ];
  const pages = bodies.flatMap((body) => [body, `${body}\n<img src="b.png">`].map((one) => block('[src] lib/', one)));
  for (const page of [...pages, `a\n${block('remove: dist', 'x')}\nz`]) {
    const html = new HTMLProcessor().processContent(page, 'p.html');
    assert.equal(html, new Original().processContent(page, 'p.html'));
    assert.match(html, /lib\/a\.|^az$/);
  }
});
