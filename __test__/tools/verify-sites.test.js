'use strict';
// What `verify` says of a site as a whole: its traffic, its sample of pages, and whether a build may go ahead.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, watch } = require('groundup-native');
const { BLUE, RED, built, cli, folderWith, page, script, sheet, snapshot, write } = require('../support/site.js');
const { comparing, findings, statuses, verifying } = require('../support/verifying.js');

const LOAD_ONLY = { interact: false };
/** Text that gzip cannot make much smaller. */
const noise = (length) => createHash('shake256', { outputLength: length }).digest('base64');

test('a file that is fetched twice, or a heavier page, is a finding', async () => {
  const images = (...urls) => page(urls.map((url) => `<img src="${url}">`).join(''));
  const fetching = (first, second) => page(`<script>fetch("${first}").then(() => fetch("${second}"))</script>`);
  const files = {
    'again.html': fetching('a.png', 'b.png'),
    'cached.html': fetching('a.png', 'a.png'),
    'heavy.html': page(script('a.js')),
    'known.html': images('a.png', 'a.png?2'),
    'query.html': images('a.png', 'a.png'),
    'renamed.html': images('a.png', 'a.png'),
    'a.js': '',
    'a.png': RED,
    'b.png': BLUE,
  };
  const spoiled = {
    'again.html': fetching('a.png', 'a.png'),
    'cached.html': fetching('a.png', 'a.png?v=1'),
    'query.html': images('a.png', 'a.png?v=1'),
    'renamed.html': images('a.png', 'a.3f9c.png'),
    'a.js': `// ${noise(3000)}`,
    'a.3f9c.png': RED,
  };
  const result = await comparing(files, spoiled, LOAD_ONLY);
  const { 'heavy.html': heavy, ...repeats } = findings(result);
  assert.match(heavy[0], /^heavier: \d+ B became 3\.\d kB over the wire, most of all for a\.js$/);
  assert.deepEqual(repeats, {
    'again.html': ['fetched twice: a.png'],
    'cached.html': ['fetched twice: a.png'],
    'query.html': ['fetched twice: a.png'],
    'renamed.html': ['fetched twice: a.3f9c.png and a.png'],
  });
  const { before, after } = result.pages.find((one) => one.page === 'heavy.html').weight;
  assert.ok(before < 200 && after > 3000 && after < 3400, `${before} and ${after}`);
});

test('a page that lacks its sheet or script on both sides is unproven, and half of the pages are too many', async () => {
  const files = { 'a.html': page('<img src=no.png>'), 'b.html': page(script('no.js'), sheet('no.css')) };
  const half = await comparing(files, {}, LOAD_ONLY);
  assert.deepEqual([half.same, statuses(half)], [false, { 'a.html': 'same', 'b.html': 'unproven' }]);
  assert.deepEqual(half.pages[1].differences, ['missing on both sides: no.css', 'missing on both sides: no.js']);
  assert.equal((await comparing({ ...files, 'c.html': page('') }, {}, LOAD_ONLY)).same, true);
  assert.equal((await comparing(files, { 'b.html': page('b') }, LOAD_ONLY)).pages[1].status, 'differs');
});

test('pages of one shape are sampled, but none that has, or has suffered, something of its own', async () => {
  const post = (text, more = '') => page(`<h1>\n  Post ${text}</h1>\n  <!-- note -->\n${more}`, sheet('a.css'));
  const site = await built({
    ...Object.fromEntries([...'abcdefghi'].map((name) => [`${name}.html`, post(name)])),
    'j.html': post('j', '<table class="wide"></table>'),
    'k.html': post('k', '<img src="k.png">'),
    'l.html': post('l', '<img src="l.png">'),
    'm.html': post('m', '<img src="m.png">'),
    'a.css': 'h1 { color: red }',
    'k.png': RED,
    'l.png': RED,
    'm.png': RED,
  });
  write(site.target, { 'f.html': site.read('f.html').replace('Post', 'Pots'), 'm.png': BLUE });
  const heard = [];
  const { pages } = await verifying(site, { ...LOAD_ONLY, onPage: (one) => heard.push(one) });
  const initials = (wanted) => pages.flatMap((one) => (wanted(one) ? one.page[0] : [])).join('');
  assert.equal(
    initials(({ like, status }) => like === 'a.html' && status === 'same'),
    'deghil',
  );
  assert.equal(
    initials(({ status }) => status === 'differs'),
    'fm',
  );
  assert.deepEqual(heard, pages);
  const all = await verifying(site, { ...LOAD_ONLY, pages: '[a-e].html', all: true });
  assert.deepEqual(
    all.pages.map(({ like, weight }) => [like, weight.after > 0]),
    Array.from({ length: 5 }, () => [null, true]),
  );
});

test('a page that lacks a script is not of the shape of those that need none', async () => {
  const files = Object.fromEntries(
    [...'abcd'].map((name) => [`${name}.html`, page(`<script src="//cdn.test/${name}.js"></script>`)]),
  );
  const { pages } = await comparing({ ...files, 'e.html': page(script('no.js')) }, {}, LOAD_ONLY);
  assert.deepEqual(
    pages.slice(3).map(({ status, like }) => [status, like]),
    [
      ['same', 'a.html'],
      ['unproven', null],
    ],
  );
});

// 'max' drops the names of functions.
const NAMED = `(() => { function greet() {} onclick = () => (document.title = [greet].map((one) => one.name)); })();`;
const telling = { 'index.html': page(`<button>Hi</button>${script('a.js')}`), 'a.js': NAMED };

test('a build with verify puts only a site that is the same in place', async () => {
  const [source, target] = [folderWith(telling), folderWith({ 'index.html': 'earlier', 'stale.txt': '' })];
  const before = snapshot(target);
  const options = { source, target, clean: true, verify: { pictures: folderWith() } };
  const error = await build({ ...options, minify: 'max' }).catch((failure) => failure);
  assert.equal(error.code, 'not-verified');
  assert.match(
    error.message,
    /^1 page would change, .* In index\.html, after "open index\.html, click button "Hi"": title/,
  );
  assert.ok(fs.existsSync(error.verified.pages[0].pictures.after));
  assert.deepEqual([snapshot(target), fs.readdirSync(target).length], [before, 2]);

  const { verified } = await build(options);
  assert.deepEqual([statuses(verified), fs.readdirSync(target)], [{ 'index.html': 'same' }, ['a.js', 'index.html']]);
});

test('the staged site has the files that the target holds already, and none of its stale ones', async () => {
  const body = `<script>fetch(['d', 'ata'].join('') + String.fromCharCode(46, 120)).then((r) => (document.title = r.status))</script>`;
  const site = await built({ 'index.html': page(body, sheet('a.css')), 'a.css': 'body { color: red }', 'data.x': '' });
  const { source, target } = site;
  const written = fs.statSync(path.join(target, 'a.css')).mtimeMs;
  const { verified } = await build({ source, target, verify: LOAD_ONLY });
  assert.deepEqual(verified.pages[0].pictures, { before: null, after: null });
  assert.equal(fs.statSync(path.join(target, 'a.css')).mtimeMs, written);
  const pruning = build({ source, target, prune: true, verify: { ...LOAD_ONLY, pictures: folderWith() } });
  await assert.rejects(pruning, { code: 'not-verified', message: /missing file: data\.x/ });
});

test('--verify prints the steps, takes its settings from the config, and leaves no new target', () => {
  const files = { 'src/index.html': telling['index.html'], 'src/a.js': NAMED, 'src/plain.html': page('') };
  const cwd = folderWith({ ...files, 'groundup.config.json': '{ "verify": { "pictures": "shots" } }' });
  const failed = cli(['build', '--minify', 'max', '--verify'], { cwd });
  assert.equal(failed.status, 1);
  assert.match(
    failed.stdout,
    /^differs +index\.html\n +1\. open index\.html\n +2\. click button "Hi"\n +title: .*\n +before: .*shots/,
  );
  assert.match(failed.stderr, /^error 1 page would change, so dist is left as it was/);
  assert.ok(!fs.existsSync(path.join(cwd, 'dist')));

  write(cwd, { 'groundup.config.json': '{ "verify": { "exclude": "index.html" } }' });
  assert.match(
    cli(['build', '--minify', 'max'], { cwd }).stdout,
    /\nCompared 1 page in 2 steps: 1 same\nBuilt 3 files/,
  );
});

test('on a terminal, a bar counts the pages, and gives way to each line', () => {
  const cwd = folderWith({
    'src/a.html': page('a'),
    'dist/a.html': page('a'),
    'tty.js': 'process.stderr.isTTY = true;',
  });
  const { stdout, stderr } = cli(['verify', '--pictures', 'shots'], {
    cwd,
    env: { ...process.env, NODE_OPTIONS: '-r ./tty.js' },
  });
  assert.ok(stderr.includes('░ 0/1 pages compared') && stderr.endsWith('\r\x1b[K'), stderr);
  assert.equal(stdout, 'same     a.html\n\nCompared 1 page in 2 steps: 1 same\n');
});

test('pages that a build fills in are compared with a plain build of them', async () => {
  const source = folderWith({
    'index.html': page(`{{.:'nav'}}<!-- build:remove:live --><p>Draft</p><!-- /build -->${script('a.js')}`),
    'partials/nav.html': '<button>{{label}}</button>',
    'a.js': NAMED,
  });
  const filling = { templates: true, environment: 'live', data: { label: 'Hi' } };
  const options = { source, target: path.join(source, 'dist'), ...filling, verify: { pictures: folderWith() } };
  assert.deepEqual(statuses((await build(options)).verified), { 'index.html': 'same' });
  assert.deepEqual(statuses(await verifying(options, options)), { 'index.html': 'same' });
  await assert.rejects(build({ ...options, minify: 'max' }), { message: /click button "Hi"": title/ });
});

test('wrong settings are refused, and watch does not verify', async () => {
  const site = { source: folderWith(telling), target: folderWith() };
  await assert.rejects(build({ ...site, verify: { interacts: false } }), { message: /"verify\.interact"/ });
  await assert.rejects(watch({ ...site, verify: true }), { code: 'invalid-option', message: /"verify"/ });
  const env = { ...process.env, CHROMIUM: path.join(site.source, 'none') };
  const { stdout } = cli(['build', site.source, '--out', site.target, '--verify', '--json'], { env });
  assert.deepEqual([JSON.parse(stdout).error.code, fs.readdirSync(site.target)], ['no-browser', []]);
});
