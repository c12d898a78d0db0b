'use strict';
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { on, once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { beforeEach, describe, test } = require('node:test');
const { WebSocketServer } = require('ws');
const { build } = require('groundup-native/compat/html-builder');
const { outside } = require('../../scripts/outside.js');
const { visit } = require('../support/browser.js');
const { cli, folderWith, say, snapshot, write } = require('../support/site.js');

const original = outside({ 'html-builder': '0.2.31', 'fs-extra': '0.8.1' }, { detective: '4.7.1' });
const command = (name) => require.resolve(`groundup-native/compat/html-builder/bin/${name}`);
const stampOf = (text) => `/_${createHash('sha1').update(text).digest('hex').slice(0, 10)}`;
const PAGE = '<!doctype html><title></title><main id="s--">old</main>';
const pageOf = (...names) => ({ src: 'page', out: 'index.html', mapping: { s: names } });
const recipeText = (recipe) => `var exports = ${JSON.stringify(recipe)};`;

let warnings;
beforeEach((t) => {
  warnings = [];
  t.mock.method(console, 'warn', (message) => warnings.push(message));
  t.mock.method(console, 'error', () => {});
});

/** `slot` is what went into the page's one slot. */
async function built(recipe, files = {}) {
  const root = folderWith({ 'build/page.html': PAGE, ...files });
  const again = () => build({ ...recipe, paths: { root, out: '', ...recipe.paths } });
  await again();
  const read = (name = 'index.html') => fs.readFileSync(path.join(root, 'www', name), 'utf8');
  const slot = () => read().slice(PAGE.indexOf('old'), -'</main>'.length);
  return { root, again, read, slot, www: path.join(root, 'www') };
}

describe('writes the bytes of the original', () => {
  const files = {
    'build/page.html': PAGE,
    'build/slots.html': `<div class="a--"><b id="b--">x</b></div>\r\n<P name='b--' >y</P><i class="z a--">z</i><i id=a-->u</i><i id="c--">c</i>
      <script type="text/ng-template"><p id="b--"></p></script>`,
    'build/part.html': '<p id="s--">é $& part</p>',
    'build/raw.js': 'var raw;',
    'build/notes.md': '# Title\n\nSome *text*... and a [link](/x).\n\n- one\n- two\n\n## More\n\nEnd & `code`.\n',
    'build/plan.org': '* One\nSome *bold* text.\n** Two\n- a\n- b\n',
    'build/html/showhide.html': '<a href="#uniqueid">+</a><div id="uniqueid">inserthere</div>inserthere',
    'build/js/router.js': 'var routes = [inserthere]; // inserthere',
    'build/links.html': `<!doctype html><a class='x' HREF='/doc.pdf'>d</a><a href="doc.pdf">r</a><a href="/a.png">p</a><a href="/gone.pdf">g</a><a href="/about">a</a><a href="http://127.0.0.1/a.pdf">h</a><img src="/a.png"><p id="s--"></p>`,
    'other/part.html': 'other',
    'www/css/a.css': 'a{}',
    'www/js/a.js': 'a()',
    'www/js/b.js': 'b()\nb()',
    'www/js/c.coffee': 'c',
    'www/doc.pdf': 'pdf',
    'www/a.png': 'png',
  };
  const slides = [{ url: '/a.png', title: 'T', subtitle: 'S' }];
  const tree = [{ label: 'A', route: 'a/', icon: 'i', scroll: true, sub: [{ label: 'B', href: '/b', id: 'b' }] }];
  const blocks = {
    linkBlock: [
      { id: 'l', files: ['a.css', 'http://127.0.0.1/x.css?a'], extra: true },
      { id: 'm', files: ['a.css'], path: '' },
    ],
    scriptBlock: [
      { id: 'j', files: ['a.js', 'b.js', 'a.js'], path: 'js' },
      { id: 'k', files: ['js/b.js', 'z'] },
    ],
  };
  const cases = {
    'ids, images and meta tags': {
      partials: {
        metaBlock: { id: 'meta', tags: [{ charset: 'utf-8' }, { name: 'a', content: 'b & c' }] },
        template: pageOf('meta', 'x', 'logo', 'cachify'),
        images: { logo: '/a.png' },
        ids: { x: 'X' },
      },
    },
    'files and a placeholder': { partials: { template: pageOf('part', 'part.html', 'raw.js', 'gone', 'a.b') } },
    Markdown: { partials: { template: pageOf('notes.md') } },
    Org: { partials: { template: pageOf('plan.org') } },
    slots: {
      partials: { template: { src: 'slots', out: 'a/b.html', mapping: { a: 'part', b: 'raw.js', c: [], s: 'part' } } },
    },
    'overrides of a template': {
      tagIdPostfix: '-',
      partials: {
        template: [
          { id: 'in', src: 'part', partialsDir: 'other/' },
          { src: 'page', out: 'top.html', pathOut: '', tagIdPostfix: '', mapping: { 's--': 'in' } },
          { src: 'page', out: 'b.html', root: 'elsewhere', mapping: { 's-': 'in' } },
        ],
      },
    },
    'blocks and extras': {
      extras: ['showhide', 'camera-slider', 'flex-slider', 'cssmenu', 'superfish', 'sequence-slider'],
      partials: { ...blocks, template: pageOf('l', 'm', 'j', 'k') },
    },
    'other tag patterns': {
      partials: {
        ids: {
          script: `<script type='text/javascript' src='x' defer='defer'></script>`,
          link: '<link href="" rel="stylesheet"/>',
        },
        ...blocks,
        template: pageOf('l', 'j'),
      },
    },
    'menus, slides and showhide': {
      partials: {
        menu: [
          { id: 'a', type: 'css', tree },
          { id: 'b', type: 'superfish', tree, hashBang: true },
        ],
        slideShow: { id: 'c', type: 'flex', slides },
        template: [{ id: 'd', showhide: 'raw.js' }, { id: 'e', showhide: 'd' }, pageOf('a', 'b', 'c', 'e', 'd')],
      },
    },
    'joined scripts': {
      concatenate: true,
      partials: {
        scriptBlock: [
          { id: 'all', files: ['a.js', 'gone.js'], path: 'js' },
          { id: 'mixed', files: ['b.js', 'c.coffee'], path: 'js' },
          { id: 'none', files: [], path: '' },
        ],
      },
    },
    'routes and stamps': {
      routes: [
        ['a', '/built/index.html'],
        ['b', '/gone.html', 'bC'],
      ],
      cachify: { list: ['/doc.pdf', '/a.png'], exclude: ['png'], method: 'md5', length: 6, prefix: 'v' },
      partials: {
        ...blocks,
        slideShow: { id: 'c', type: 'flex', slides: [{ url: '/doc.pdf', title: 'T' }] },
        template: [pageOf('l', 'j', 'c'), { src: 'links', out: 'links.html', mapping: { s: 'cachify' } }],
      },
    },
  };
  for (const [name, recipe] of Object.entries(cases)) {
    test(name, () => {
      const text = recipeText({
        ...recipe,
        paths: { root: '.', partials: 'build/' },
        partials: { ...recipe.partials, ids: recipe.partials.ids ?? {} },
      });
      const [was, now] = [original.file('html-builder', 'bin', 'build.js'), command('build')].map((script) => {
        const cwd = folderWith({ ...files, 'build/recipe.js': text });
        assert.equal(spawnSync(process.execPath, [script], { cwd }).status, 0);
        return snapshot(cwd);
      });
      assert.ok(Object.keys(was).length > Object.keys(files).length + 1);
      assert.deepEqual(now, was);
    });
  }
});

describe('recipes', () => {
  test('the outcome is a promise with a chainable `when`', async () => {
    const recipe = () => ({ paths: { root: folderWith() }, partials: {} });
    assert.deepEqual(
      await build(recipe)
        .when((value) => [value])
        .when((list) => [...list, 1]),
      [undefined, 1],
    );
    const failure = await build(path.join(folderWith(), 'none.js'))
      .when(assert.fail)
      .when(null, (reason) => reason);
    assert.match(failure, /^Error reading data file: .*ENOENT/);
    const broken = { partials: { ids: { x: () => assert.fail('no') }, template: { src: 'x' } } };
    await assert.rejects(build(broken), ({ error, msg }) => error.message === 'no' && typeof msg === 'string');
    assert.equal((await import('groundup-native/compat/html-builder')).build, build);
  });

  test('a file is sloppy, may have holes, load `extend` and set `module.exports`; paths have defaults', () => {
    const cwd = folderWith({
      'build/page.html': PAGE,
      'build/recipe.js': `n = 0; module.exports = require('extend')(true, { partials: { ids: { x: function () { return ++n; } } } },
        { partials: { template: [, { src: 'page', out: 'a.html', mapping: { s: ['x', , 'x'] } }] } });`,
    });
    assert.equal(cli(['recipe'], { cwd }).stdout, 'Built 1 file\n');
    assert.equal(snapshot(cwd)['www/built/a.html'], PAGE.replace('old', '12'));
    assert.equal(JSON.parse(cli(['recipe', 'build', '--json'], { cwd }).stdout).files.length, 1);
    assert.equal(cli(['recipe', 'none.js'], { cwd }).status, 1);
    assert.equal(spawnSync(process.execPath, [command('build')], { cwd: folderWith() }).status, 1);
  });

  test('a recipe is not changed, needs no ids or trailing slash, and rewrites nothing that is the same', async () => {
    const partials = { scriptBlock: { id: 'j', files: ['a.js'] }, template: pageOf('j') };
    const recipe = { paths: { partials: 'build' }, extras: ['showhide'], partials };
    const before = structuredClone(recipe);
    const site = await built(recipe);
    fs.utimesSync(path.join(site.www, 'index.html'), 1, 1);
    await site.again();
    assert.equal(fs.statSync(path.join(site.www, 'index.html')).mtimeMs, 1000);
    assert.deepEqual(recipe, before);
    assert.match(site.slot(), /"\/a\.js".*"\/showhide\.js"/s);
  });

  test('printMap shows the templates inside each other', async (t) => {
    const log = t.mock.method(console, 'log', () => {});
    await built({ verbose: true, printMap: true, partials: { template: [{ id: 'in', src: 'page' }, pageOf('in')] } });
    assert.match(log.mock.calls.map((call) => call.arguments[0]).join('\n'), /'index\.html': {[^]*s: \[\s*{ id: 'in'/);
  });
});

describe('markup', () => {
  test('void and self-closed slots keep the rest of the page', async () => {
    const files = { 'build/page.html': '<!doctype html><img id="s--"><div><p id="s--" /></div><b>rest</b>' };
    const site = await built({ partials: { ids: { x: 'X' }, template: pageOf('x') } }, files);
    assert.equal(site.read(), '<!doctype html><img id="s--">X<div><p id="s--">X</p></div><b>rest</b>');
  });

  test('empty partials are empty', async () => {
    const partials = {
      ids: { a: '' },
      menu: { id: 'b', type: 'other' },
      other: { id: 'c' },
      slideShow: { id: 'd', type: 'sequence' },
    };
    assert.equal((await built({ partials: { ...partials, template: pageOf('a', 'b', 'c', 'd') } })).slot(), '');
  });

  test('a page keeps its encoding', async () => {
    const page = (text) => `<!doctype html><meta charset="iso-8859-1">é<p id="s--">${text}</p>`;
    const site = await built(
      { partials: { ids: { x: 'ü' }, template: pageOf('x') } },
      { 'build/page.html': Buffer.from(page(''), 'latin1') },
    );
    assert.equal(snapshot(site.www)['index.html'], page('ü'));
  });

  test('links may be objects, and scripts remote', async () => {
    const linkBlock = { id: 'l', files: [{ name: 'a.css', media: 'print' }] };
    const scriptBlock = { id: 'j', path: 'js', files: ['http://127.0.0.1/a.js'] };
    assert.equal(
      (await built({ partials: { linkBlock, scriptBlock, template: pageOf('l', 'j') } })).slot(),
      '\n<link rel="stylesheet" type="text/css" href="/css/a.css" media="print">\n\n<script type="text/javascript" src="http://127.0.0.1/a.js"></script>\n',
    );
  });

  test('menus have no undefined id, and the camera is balanced', async () => {
    const menu = { id: 'm', type: 'css', tree: [{ label: 'A' }] };
    const slideShow = { id: 'c', type: 'camera', slides: [{ url: 'a.png', title: 'T', subtitle: 'S' }] };
    const text = (await built({ partials: { menu, slideShow, template: pageOf('m', 'c') } })).slot();
    assert.ok(text.includes('<li><a href="">A</a></li>'));
    assert.equal(
      text.slice(text.indexOf('<div id="camera"')),
      '<div id="camera" class="camera_wrap"><div data-src=a.png><div class="camera_caption fadeFromLeft"><h4>T</h4>S</div></div></div>',
    );
  });

  test('pretty printing keeps the doctype, comments and preformatted text', async () => {
    const files = { 'build/page.html': '<!doctype html>\n<div><!-- c -->\n<p><img src="a"></p><pre>a\n b</pre></div>' };
    assert.equal(
      (await built({ prettyPrintHtml: true, partials: { template: pageOf() } }, files)).read(),
      '  <!doctype html>\n  <div><!-- c -->\n      <p><img src="a"></p>\n      <pre>a\n b</pre>\n  </div>',
    );
  });
});

describe('scripts and sheets', () => {
  const urlsIn = (html) => [...html.matchAll(/(?:src|href)="(.*?)"/g)].map(([, url]) => url);

  test('concatenation keeps remote files in place, and writes valid sheets and absolute URLs', async () => {
    const remote = 'http://127.0.0.1/r';
    const linkBlock = { id: 'l', files: [`${remote}.css`, 'a.css', 'sub/b.css', 'gone.css'] };
    const scriptBlock = { id: 'j', files: ['a.js', `${remote}.js`, 'b.js'] };
    const site = await built(
      { concatenate: true, partials: { linkBlock, scriptBlock, template: pageOf('l', 'j') } },
      {
        'www/css/a.css': 'a { top: 0 }',
        'www/css/sub/b.css': 'b { background: url(i.png) }',
        'www/a.js': 'a',
        'www/b.js': 'b',
      },
    );
    assert.deepEqual(urlsIn(site.slot()), [`${remote}.css`, '/css/l.css', '/j.js', `${remote}.js`, '/j-2.js']);
    assert.match(site.read('css/l.css'), /^a { top: 0 }\s*b { background: url\("?sub\/i\.png"?\) }\s*$/);
    assert.match(warnings.join(), /Not found: .*gone\.css/);
  });

  test('a block does not overwrite its source', async () => {
    const recipe = { concatenate: true, partials: { linkBlock: { id: 'a', files: ['a.css'] } } };
    await assert.rejects(built(recipe, { 'www/css/a.css': 'a{}' }), /would overwrite/);
  });

  test('paths.js takes the scripts that are made', async () => {
    const partials = { scriptBlock: { id: 'j', files: ['router.js'] }, template: pageOf('j') };
    const recipe = { paths: { js: 'made' }, routes: [['a', '/a']], concatenate: true, partials };
    const site = await built(recipe, { 'build/js/router.js': 'inserthere' });
    assert.deepEqual(urlsIn(site.slot()), ['/made/j.js']);
    assert.equal(site.read('made/j.js'), '//*/made/router.js*//\n["a", cachify("/a")]\n\n;\n');
  });

  test('a missing entry fails, and a missing package is a warning', async () => {
    const recipe = { partials: { scriptBlock: { id: 'j', files: [['m.js']] } } };
    await assert.rejects(built(recipe), { code: 'missing-file' });
    await built(recipe, { 'www/m.js': 'require("fs");' });
    assert.match(warnings.join(), /cannot find the module "fs"/);
  });

  for (const concatenate of [false, true]) {
    test(`modules run from a static server, ${concatenate ? 'joined' : 'apart'}`, async () => {
      const scriptBlock = { id: 'j', path: 'js', files: ['first.js', ['m.js'], ['n.js'], 'last.js'] };
      const site = await built(
        { concatenate, paths: { out: 'deep' }, partials: { scriptBlock, template: pageOf('j') } },
        {
          'www/js/first.js': say('"first"'),
          'www/js/m.js': `sloppy = require('./count'); ${say('sloppy() + require("pkg") + require("../../shared").x')} exports.a = 1;`,
          'www/js/n.js': say('require("./count")() + typeof process.env + (global === window)'),
          'www/js/count.js': 'var n = 0; module.exports = function () { return ++n; };',
          'www/js/last.js': say('typeof n'),
          'shared.js': 'exports.x = "s";',
          'node_modules/pkg/package.json': '{ "main": "lib.js" }',
          'node_modules/pkg/lib.js': 'module.exports = require("events").p;',
          'node_modules/events/index.js': 'exports.p = "p";',
        },
      );
      const { title, errors, missing } = await visit(site.www, 'deep/index.html');
      assert.deepEqual([title, errors, missing], ['[first][1ps][2objecttrue][undefined]', [], []]);
    });
  }
});

describe('stamps', () => {
  const files = { 'www/a.pdf': 'one', 'build/js/router.js': '' };
  const cachifyIn = (site) => new Function(`${site.slot().replace(/<\/?script.*?>/g, '')}; return cachify`)();
  const stamping = (cachify, more) => built({ cachify, ...more, partials: { template: pageOf('cachify') } }, files);

  test('routes need no list, and a relative path gets its slash', async () => {
    const site = await stamping(true, { routes: [['a', 'a.pdf']] });
    assert.equal(cachifyIn(site)('a.pdf'), `${stampOf('one')}/a.pdf`);
  });

  test('mtime is whole', async () => {
    const site = await stamping({ method: 'mtime', list: ['/a.pdf'] });
    assert.equal(cachifyIn(site)('/a.pdf'), `/_${fs.statSync(path.join(site.www, 'a.pdf')).mtime.getTime()}/a.pdf`);
  });

  test('a manifest counts the versions', async () => {
    const site = await stamping({ method: 'manifest', list: ['/a.pdf'] });
    await site.again();
    assert.equal(cachifyIn(site)('/a.pdf'), '/_1/a.pdf');
    write(site.www, { 'a.pdf': 'two' });
    await site.again();
    assert.equal(cachifyIn(site)('/a.pdf'), '/_2/a.pdf');
  });

  test('links are stamped after an unstamped build, and other bytes stay', async () => {
    const partials = { ids: { x: `<a name='top'></a><br/><a href='/a.pdf#p2'>a</a>` }, template: pageOf('x') };
    assert.equal((await built({ partials }, files)).slot(), partials.ids.x);
    const site = await built({ cachify: true, partials }, files);
    assert.equal(site.slot(), `<a name='top'></a><br/><a href="${stampOf('one')}/a.pdf#p2">a</a>`);
  });

  test('a link that climbs is not pointed at its namesake in the web root', async () => {
    const partials = { ids: { x: '<a href="../a.pdf">a</a>' }, template: { ...pageOf('x'), out: 'x/y/index.html' } };
    const site = await built({ cachify: true, partials }, { ...files, 'www/x/a.pdf': 'two' });
    assert.ok(site.read('x/y/index.html').includes(partials.ids.x));
  });
});

describe('the monitor', () => {
  test('shows its usage', () => {
    assert.match(
      spawnSync(process.execPath, [command('buildMonitor'), '-h'], { encoding: 'utf8' }).stdout,
      /^usage: .*-s, /s,
    );
  });

  const starts = {
    buildMonitor: [command('buildMonitor'), 'site'],
    'groundup recipe --watch': [path.join(__dirname, '../../bin/groundup.js'), 'recipe', 'site/recipe.js', '--watch'],
  };
  for (const [name, args] of Object.entries(starts)) {
    test(`${name} rebuilds, reconnects and tells the server`, { timeout: 30_000 }, async (t) => {
      const recipe = {
        reload: { msg: 'again' },
        concatenate: true,
        partials: { linkBlock: { id: 'all', files: ['a.css'] } },
      };
      const cwd = folderWith({ 'site/recipe.js': recipeText(recipe), 'www/css/a.css': 'a{}' });
      const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      await once(server, 'listening');
      const child = spawn(process.execPath, [...args, '-s', `ws://127.0.0.1:${server.address().port}`], {
        cwd,
        stdio: 'ignore',
      });
      t.after(() => {
        child.kill();
        server.close();
      });
      (await once(server, 'connection'))[0].terminate();
      const messages = on((await once(server, 'connection'))[0], 'message');
      const next = async () => String((await messages.next()).value[0]);
      assert.equal(await next(), 'buildMonitor connec/ted');
      write(cwd, { 'www/css/a.css': 'b{}' });
      do assert.equal(await next(), 'again');
      while (!snapshot(cwd)['www/css/all.css'].includes('b{}'));
    });
  }
});
