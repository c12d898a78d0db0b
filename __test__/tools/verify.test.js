'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { once } = require('node:events');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { PNG } = require('pngjs');
const { build } = require('groundup-native');
const { changedPixels } = require('../../lib/tools/verify/pixels.js');
const { outside } = require('../../scripts/outside.js');
const { open } = require('../support/browser.js');
const {
  BLUE,
  RED,
  built,
  cli,
  folderWith,
  listing,
  page,
  png,
  say,
  script,
  sheet,
  write,
} = require('../support/site.js');
const { statuses, verifying } = require('../support/verifying.js');

test('SB Admin 2 passes, until a built sheet or script is spoiled', async () => {
  const source = outside({ 'startbootstrap-sb-admin-2': '4.1.4' }).file('startbootstrap-sb-admin-2');
  const site = { source, target: path.join(folderWith(), 'dist') };
  await build(site);
  const good = await verifying(site, { pages: '{index,login,tables}.html' });
  assert.deepEqual(statuses(good), { 'index.html': 'same', 'login.html': 'same', 'tables.html': 'same' });
  assert.equal(good.same, true);

  fs.appendFileSync(path.join(site.target, 'css/sb-admin-2.min.css'), '\n.btn-google{background:#000!important}');
  write(site.target, { 'js/demo/datatables-demo.js': 'makeTable()' });
  const bad = await verifying(site, { pages: '{login,tables}.html' });
  assert.deepEqual([bad.same, statuses(bad)], [false, { 'login.html': 'differs', 'tables.html': 'differs' }]);
  const [login, tables] = bad.pages;
  assert.equal(login.differences[0], 'a.btn background-color: rgb(234, 67, 53) became rgb(0, 0, 0)');
  assert.equal(tables.differences[0], 'script error: makeTable is not defined');
  assert.match(tables.differences.join('\n'), /^text: .*\n\d+ elements became \d+/m);
  const [before, after] = Object.values(login.pictures).map((file) => PNG.sync.read(fs.readFileSync(file)));
  assert.equal(before.width, 1100);
  assert.ok(!before.data.equals(after.data));
});

test('missing pages and files, boxes, late errors, and pixels below the fold are named', async () => {
  const site = await built({
    'box.html': page('<div id="a" style="width:50px;height:10px"></div>'),
    'file.html': page(script('a.js') + script('never.js')),
    'gone.html': page(''),
    'sub/pixels #1.html': page('<img src="../dot.png" style="position:absolute;top:2000px">'),
    'a.js': 'var a = 1;',
    'dot.png': RED,
  });
  const box = page('<div id="a" style="width:60px;height:10px"></div><script>setTimeout(() => late(), 1000)</script>');
  write(site.target, { 'box.html': box, 'dot.png': png(40, [0, 200, 0]) });
  for (const name of ['a.js', 'gone.html']) fs.rmSync(path.join(site.target, name));
  const { pages } = await verifying(site);
  assert.deepEqual(
    pages.map(({ status, differences }) => [status, ...differences]),
    [
      ['differs', 'script error: late is not defined', 'div#a box: 50x10 at 8,8 became 60x10 at 8,8'],
      ['differs', 'missing file: a.js'],
      ['missing', 'the target has no such page'],
      ['differs', '1600 pixels differ, from 2000 px down'],
    ],
  );
});

test('a tall page is photographed whole, and does not notice it', async () => {
  const body = `<body style="margin:0"><div style="height:100vh"></div><div style="height:900px;background:#00f"></div>
    <script>
      const alarm = () => (document.querySelector('div').style.background = '#f00');
      onresize = matchMedia('(max-width: 500px)').onchange = alarm;
      if (!matchMedia('(hover: hover) and (pointer: fine)').matches) alarm();
      scrollTo(0, 300);
    </script>`;
  const { pages } = await verifying(await built({ 'index.html': `<!doctype html>${body}` }));
  for (const file of Object.values(pages[0].pictures)) {
    const { width, height, data } = PNG.sync.read(fs.readFileSync(file));
    const colourAt = (y) => data.toString('hex', y * width * 4, y * width * 4 + 3);
    assert.deepEqual([height, ...[0, 799, 800, 1699].map(colourAt)], [1700, 'ffffff', 'ffffff', '0000ff', '0000ff']);
  }
});

/** Opens `index.html` on a server where `slow.png` takes a second, and `never.png` is never answered. */
async function withSlowImages(context, pages) {
  const server = http.createServer(async ({ url }, response) => {
    const name = url.slice(1);
    if (name === 'never.png') return;
    if (name === 'slow.png') response.end(await sleep(1000, RED));
    else response.writeHead(name in pages ? 200 : 404, { 'content-type': 'text/html' }).end(pages[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}/`;
  return open(`${origin}index.html`, (url) => url.startsWith(origin));
}

const paintedOnLoad = (image) => `<script>onload = () => (document.body.style.background = 'url(${image})')</script>`;

test('a background that arrives after the load event is in the picture, in a frame too', async (context) => {
  const late = page(paintedOnLoad('slow.png'));
  for (const pages of [
    { 'index.html': late },
    { 'index.html': page('<iframe src=a.html></iframe>'), 'a.html': late },
  ]) {
    const { width, data } = PNG.sync.read((await withSlowImages(context, pages)).picture);
    const at = (50 * width + 50) * 4;
    assert.equal(data.toString('hex', at, at + 3), 'dc0000');
  }
});

test('a visit does not wait for the images of a page or frame that is gone, or for endless retries', async (context) => {
  const soon = (action) => `<script>setTimeout(() => ${action}, 300)</script>`;
  const bodies = [
    `${paintedOnLoad('never.png')}<img src=never.png>${soon("(location = 'a.html')")}`,
    `<p>Here</p><iframe srcdoc="<img src=never.png>"></iframe>${soon("document.querySelector('iframe').remove()")}`,
    `<p>Here</p><script>onload = function again() { Object.assign(new Image(), { onerror: again }).src = Math.random() }</script>`,
  ];
  for (const body of bodies) {
    const { text } = await withSlowImages(context, { 'index.html': page(body), 'a.html': page('<p>Here</p>') });
    assert.equal(text.trim(), 'Here');
  }
});

test('animations rest in frames and shadow trees too, and no caret shows', async () => {
  const pulse = `<style>@keyframes pulse { from, to { background: #f00 } }</style>
    <p style='height:50px; animation: pulse 1s infinite'></p>`;
  const files = {
    'index.html': page(`<iframe srcdoc="${pulse}"></iframe>
      <div><template shadowrootmode="open">${pulse}</template></div>
      <input autofocus style="font-size:60px; caret-color:#f00; caret-animation:manual; transition:all 9s">`),
  };
  const { pages } = await verifying(await built(files));
  const { data } = PNG.sync.read(fs.readFileSync(pages[0].pictures.before));
  const reds = data.filter((red, at) => at % 4 === 0 && red - data[at + 1] > 200).length;
  assert.deepEqual([pages[0].status, reds], ['same', 0]);
});

test('a spoiled script is named on a page that has an error already, for want of its CDN', async () => {
  const names = ['renamed', 'syntax', 'unknown'];
  const site = await built({
    ...Object.fromEntries(names.map((name) => [`${name}.html`, page(script(`${name}.js`))])),
    'renamed.js': '(function (library) { library(); library(); })(window.library);',
    'syntax.js': 'library.start();',
    'unknown.js': 'library.start();',
  });
  write(site.target, { 'renamed.js': 'var l; l();', 'syntax.js': 'library.start(', 'unknown.js': 'l.start();' });
  assert.deepEqual(
    (await verifying(site)).pages.map(({ differences }) => differences),
    [[], ['script error: Unexpected end of input'], ['script error: l is not defined']],
  );
});

test("a CDN's minified twin, a report in the source, a hidden body and Prototype's arrays are no differences", async () => {
  const prototype = 'Array.from = function () {}; Array.prototype.toJSON = function () { return "[]"; };';
  const site = await built(
    {
      'cdn.html': page(script('https://code.jquery.com/jquery-1.7.js')),
      'old.html': page(`<p>Old</p><script>${prototype}</script>`),
      'hidden.html': page('<p>a</p>\n    <p>b</p>', '<style>body { display: none }</style>'),
      'groundup-report.html': page(''),
    },
    { cleanReferences: true },
  );
  assert.match(fs.readFileSync(path.join(site.target, 'cdn.html'), 'utf8'), /jquery-1\.7\.min\.js/);
  assert.deepEqual(statuses(await verifying(site)), { 'cdn.html': 'same', 'hidden.html': 'same', 'old.html': 'same' });
});

test("a link that a script makes from an image's URL may have the image's hash", async () => {
  const site = await built(
    {
      'index.html': page(
        '<a><img src="red.png"></a><script>document.querySelector("a").href = document.images[0].src</script>',
      ),
      'red.png': RED,
    },
    { hash: 'names' },
  );
  assert.match(fs.readFileSync(path.join(site.target, 'index.html'), 'utf8'), /red\.\w{10}\.png/);
  assert.deepEqual(statuses(await verifying(site)), { 'index.html': 'same' });
});

test('an embedded sprite is no difference, but a spoiled symbol is', async () => {
  const site = await built(
    {
      'index.html': page('<svg width="80" height="80"><use href="icons.svg#dot"/></svg>'),
      'icons.svg': '<svg xmlns="http://www.w3.org/2000/svg"><rect id="dot" width="40" height="40" fill="red"/></svg>',
    },
    { inline: 'all' },
  );
  assert.deepEqual(statuses(await verifying(site)), { 'index.html': 'same' });
  fs.writeFileSync(path.join(site.target, 'index.html'), site.read('index.html').replace('red', 'tan'));
  assert.deepEqual(statuses(await verifying(site)), { 'index.html': 'differs' });
});

test('an edge that moves by a quarter of a pixel does not count, but a whole pixel and a shade do', () => {
  const picture = (...greys) => {
    const image = new PNG({ width: greys.length, height: 1 });
    image.data = Buffer.from(greys.flatMap((grey) => [grey, grey, grey, 255]));
    return PNG.sync.write(image);
  };
  const changes = (...greys) => changedPixels(picture(255, 255, 0, 0, 0, 255, 255), picture(...greys)).count;
  assert.equal(changes(255, 255, 64, 0, 0, 191, 255), 0);
  assert.equal(changes(255, 255, 255, 0, 0, 0, 255), 2);
  assert.equal(changes(215, 215, 0, 0, 0, 215, 215), 2);
});

test('with layouts, the expanded pages are compared, and the partials are not', () => {
  const cwd = folderWith({
    'src/parts/base.html': page('<h1>#var(brand)</h1>#import(./#var(side).html)#content()'),
    'src/parts/nav.html': '<nav>#import(./#var(side)-links.html)</nav>',
    'src/parts/nav-links.html': 'Links',
    'src/index.html': '#namespace(side: nav)#template(parts/base.html)<p>Hello</p>',
    'data.json': '{ "brand": "Tea" }',
  });
  const flags = ['src', '--layouts', '--data', 'data.json', '--json'];
  assert.equal(cli(['build', ...flags], { cwd }).status, 0);
  const run = () => JSON.parse(cli(['verify', ...flags, '--pictures', 'pictures'], { cwd }).stdout);
  assert.deepEqual(statuses(run()), { 'index.html': 'same' });
  write(cwd, { 'data.json': '{ "brand": "Rum" }' });
  assert.match(run().pages[0].differences[0], /^text: "Rum.*became "Tea/);
});

test('the clock and Math.random are fixed, and what else varies is unstable but hides no error', async () => {
  const noisy = page(`<script>${say('crypto.randomUUID()')}</script>${script('a.js')}`);
  const site = await built({
    'broken.html': noisy.replace('a.js', 'b.js'),
    'fixed.html': page(`<script>setTimeout(() => { ${say('Date.now() + " " + Math.random()')} }, 500)</script>`),
    'noisy.html': noisy,
    'a.js': '',
    'b.js': '',
  });
  const result = await verifying(site, { exclude: 'broken.html' });
  assert.deepEqual([result.same, statuses(result)], [true, { 'fixed.html': 'same', 'noisy.html': 'unstable' }]);
  write(site.target, { 'b.js': 'throw new Error("spoiled")' });
  const { pages } = await verifying(site, { pages: 'broken.html' });
  assert.deepEqual([pages[0].status, pages[0].differences], ['differs', ['script error: spoiled']]);
});

test('a page that never ends is a difference, and the next one is still compared', async () => {
  const site = await built({ 'a.html': page('a'), 'b.html': page('b') });
  write(site.target, { 'a.html': page('<script>for (;;);</script>') });
  const { pages } = await verifying(site, { timeout: 8000 });
  assert.deepEqual(pages[0].differences, ['the page does not open: it is still busy after 8000 ms']);
  assert.deepEqual([pages[0].pictures.after, pages[1].status], [null, 'same']);
});

test('publicPath is served from the target, and no other server is reached', async (context) => {
  let connections = 0;
  const other = http.createServer((_, response) => response.end()).on('connection', () => (connections += 1));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  context.after(() => other.close());
  const host = `127.0.0.1:${other.address().port}`;
  const files = {
    'index.html': page(
      `<p>a</p><img src="http://${host}/a.png"><script>new WebSocket('ws://${host}/')</script>`,
      sheet('css/a.css'),
    ),
    'css/a.css': 'p { background: url(../dot.png) }',
    'dot.png': BLUE,
  };
  for (const publicPath of [`http://${host}/cdn`, '/static/']) {
    const options = { publicPath, hash: 'names', minify: 'max', prune: true };
    assert.deepEqual(statuses(await verifying(await built(files, options), options)), { 'index.html': 'same' });
  }
  assert.equal(connections, 0);
});

test("the command reads build's config, finds files as the build does, and exits with 1 on a difference", () => {
  const config = {
    source: 'site',
    target: 'site/out',
    bundle: true,
    exclude: 'drafts',
    searchPaths: 'more',
    prefixes: { '/lib/': 'third' },
  };
  const cwd = folderWith({
    'groundup.config.json': JSON.stringify(config),
    'site/index.html': page(['../node_modules/x/x.js', 'y.js', '/lib/z.js'].map((src) => script(src)).join('<hr>')),
    'site/drafts/a.html': page(''),
    'site/.hidden/a.html': page(''),
    'node_modules/x/x.js': say('"x"'),
    'more/y.js': say('"y"'),
    'third/z.js': say('"z"'),
  });
  assert.equal(cli(['build'], { cwd }).status, 0);
  const before = listing(cwd);
  const good = cli(['verify', '--json'], { cwd, env: { ...process.env, TMPDIR: folderWith() } });
  assert.deepEqual([good.status, statuses(JSON.parse(good.stdout))], [0, { 'index.html': 'same' }]);
  assert.ok(fs.existsSync(JSON.parse(good.stdout).pages[0].pictures.after));
  assert.deepEqual(listing(cwd), before);

  write(cwd, { 'site/out/node_modules/x/x.js': '' });
  const bad = cli(['verify', 'site', '--out', 'site/out', '--pictures', 'shots'], { cwd });
  assert.equal(bad.status, 1);
  assert.match(bad.stdout, /differs +index.html\n +title: "\[x]\[y]\[z]" became "\[y]\[z]"\n +before: /);
  assert.deepEqual(listing(path.join(cwd, 'shots')), ['index.html.after.png', 'index.html.before.png']);
});

test('wrong options, no target, no pages and no browser are errors', async () => {
  const site = await built({ 'index.html': page('') });
  await assert.rejects(verifying(site, { exclud: 'a' }), { code: 'unknown-option', message: /"exclude"/ });
  for (const folder of [site.source, site.target])
    await assert.rejects(verifying(site, { pictures: path.join(folder, 'new') }), { code: 'invalid-option' });
  await assert.rejects(verifying(site, { target: path.join(site.target, 'no') }), { hint: 'Build the site first.' });
  await assert.rejects(verifying(site, { target: site.source }), { code: 'invalid-target' });
  await assert.rejects(verifying(site, { pages: 'no.html' }), { message: /no HTML page/ });
  const env = { ...process.env, CHROMIUM: path.join(site.source, 'none') };
  const { status, stdout } = cli(['verify', site.source, '--out', site.target, '--json'], { env });
  assert.deepEqual([status, JSON.parse(stdout).error.code], [1, 'no-browser']);
});
