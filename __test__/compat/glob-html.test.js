'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const ours = require('groundup-native/compat/glob-html');
const { ASSETS, PAGE, originals } = require('../support/glob-html.js');
const { runNode } = require('../support/hosts.js');
const { folderWith, listing, script, sheet, snapshot } = require('../support/site.js');

const original = originals().require('glob-html');
const run = (library, html, options) => new Promise((resolve) => library.process(html, options, resolve));
const processFile = promisify(ours.processFile);

async function inSite(html, options = {}, files = {}) {
  const basepath = folderWith({ ...ASSETS, ...files });
  const read = (name, encoding = 'utf8') => fs.readFileSync(path.join(basepath, name), encoding);
  return { html: await run(ours, html, { basepath, tidy: false, ...options }), read, basepath };
}

const SAME = {
  'a whole page': PAGE,
  'a leading slash': script('/js/*.js', 'glob'),
  'a leading dot': script('./js/*.js', 'glob'),
  'the value of glob': '<script glob="js/*.js" defer></script><a glob="css/*" class="x">See <b>it</b></a>',
  'odd spelling': `<LINK glob REL=stylesheet HREF='css/*.css' crossorigin disabled="" title="a b" />`,
  'no match': `a${script('none/*.js', 'glob')}b`,
  'a file named first': script('js/b.js', 'glob') + script('js/*.js', 'glob'),
  'a file named last with its group': script('js/*.js', 'glob') + script('js/a.js', 'group="application" glob'),
  'two groups': script('js/a.js', 'group="x" glob') + script('js/*.js', 'glob'),
  'a plain tag with a group': script('js/*.js', 'glob group="x"') + script('js/a.js', 'group="x"'),
  'a plain tag without one': script('js/a.js') + script('js/*.js', 'glob'),
  'braces and classes': script('js/{b,lib/c}.js', 'glob') + sheet('css/[a].cs?', 'glob'),
  'a group that excludes': script('order/!(a*|[0-9]).js', 'glob') + script('js/**/!(a).js', 'glob'),
  'groups that repeat': script('order/+([0-9]).js', 'glob') + script('order/*(a|_|b).js', 'glob'),
  'groups that choose': script('order/a?(-b).js', 'glob') + script('{js,none}/@(lib|x)/*.js', 'glob'),
  'the order of names': script('order/*.js', 'glob'),
  comments: `<!-- ${script('js/*.js', 'glob')} --><!--[if IE]>${script('js/*.js', 'glob')}<![endif]-->`,
};
const ORDER = Object.fromEntries(['a_b', 'a-b', 'a', 'B', '10', '2', '_z', '.dot'].map((n) => [`order/${n}.js`, '']));

for (const [name, html] of Object.entries(SAME)) {
  test(`like the original: ${name}`, async () => {
    const basepath = folderWith({ ...ASSETS, ...ORDER });
    for (const tidy of [false, undefined]) {
      assert.equal(await run(ours, html, { basepath, tidy }), await run(original, html, { basepath, tidy }));
    }
  });
}

test('both functions can be imported, take no options, and call back later', async () => {
  const { process: processText, processFile: named } = await import('groundup-native/compat/glob-html');
  const folder = folderWith({ ...ASSETS, 'index.html': PAGE });
  const calls = [];
  const done = new Promise((resolve) =>
    processText(script(`${folder}/js/l*/*`, 'glob'), (...args) => resolve(calls.push(args))),
  );
  assert.deepEqual(calls, []);
  await done;
  assert.deepEqual(calls, [[script(`${folder}/js/lib/c.js`)]]);
  const page = path.join(folder, 'index.html');
  assert.equal(await promisify(named)(page), await promisify(original.processFile)(page));
});

test('other bytes and unrelated groups stay, and so do the options', async () => {
  const rest = `<BR/>\r\n<input group='g' a=b><?php echo "<b>" ?><img src="*.png" glob>`;
  const options = Object.freeze({ basepath: folderWith(ASSETS), tidy: false });
  assert.equal(await run(ours, rest + script('js/a.*', 'glob'), options), rest + script('js/a.js'));
});

test('the entities of a copy are not escaped twice', async () => {
  assert.equal((await inSite(script('js/a.*', 'glob title="&amp;"'))).html, script('js/a.js', 'title="&amp;"'));
});

test('a basepath is not cut out of URLs as a substring', async () => {
  const cwd = folderWith({ 'js/a.js': '', 'dir/js/a.js': '', 'p.html': script('js/*.js', 'glob') });
  for (const basepath of ['.', './dir', 'dir/']) {
    assert.equal((await cli(['--basepath', basepath, 'p.html'], cwd)).output, `${script('js/a.js')}\n`);
  }
});

test('the first pattern takes a file, folders are no scripts, and odd names are escaped', async () => {
  const { html } = await inSite(script('js/*', 'glob') + script('js/a.js', 'glob'), {}, { 'js/c#&$&.js': '' });
  assert.equal(html, ['js/a.js', 'js/b.js', 'js/c%23&amp;$&amp;.js'].map((url) => script(url)).join(''));
});

test('concat joins each kind and group, and a second run gives the same', async () => {
  const page = `${sheet('/css/*.css', 'media="print" glob')}\n${script('js/lib/c.js?v=1', 'group="v"')}\n${script('js/*.js', 'glob')}\n${script('js/b.js', 'glob group="v"')}`;
  const { html, read, basepath } = await inSite(page, { concat: true });
  const tags = [sheet('/css/application.css', 'media="print"'), script('js/v.js'), script('js/application.js'), ''];
  assert.equal(html, tags.join('\n'));
  assert.equal(read('js/application.js'), `${ASSETS['js/a.js']}\n${ASSETS['js/b.js']}`);
  assert.equal(read('js/v.js'), `${ASSETS['js/lib/c.js']}\n${ASSETS['js/b.js']}`);
  assert.equal(read('css/application.css'), `${ASSETS['css/a.css']}\n${ASSETS['css/b.css']}`);
  const first = snapshot(basepath);
  assert.equal(await run(ours, page, { basepath, tidy: false, concat: true }), html);
  assert.deepEqual(snapshot(basepath), first);
});

test('what cannot join a bundle keeps its tag', async () => {
  const page = `${script('//127.0.0.1/x.js', 'group="g"')}<script group="g">x()</script><link rel="icon" href="css/a.*" glob>`;
  const { html, basepath } = await inSite(page, { concat: true });
  assert.equal(html, `${script('//127.0.0.1/x.js')}<script>x()</script><link rel="icon" href="css/a.css">`);
  assert.deepEqual(listing(basepath), Object.keys(ASSETS).sort());
});

test('minify adds .min, and minifyJs and minifyCss do not', async () => {
  const CSS = 'a{color:red}b{margin:0}';
  for (const minify of [true, ['--compress']]) {
    const { html, read } = await inSite(PAGE, { concat: true, minify, group: 'g', jsPrefix: 's/t', cssPrefix: '' });
    assert.ok(html.includes(`${sheet('g.min.css')}\n${script('s/t/g.min.js')}`), html);
    assert.equal(read('g.min.css'), CSS);
    assert.doesNotMatch(read('s/t/g.min.js'), /argument|one/);
    assert.equal(new Function(`${read('s/t/g.min.js')};return second(first) + third`)(), 5);
  }
  const [js, css] = await Promise.all(['minifyJs', 'minifyCss'].map((n) => inSite(PAGE, { concat: true, [n]: true })));
  assert.deepEqual(
    [js, css].map(({ read }) => read('js/application.js').includes('argument')),
    [false, true],
  );
  assert.deepEqual(
    [js, css].map(({ read }) => read('css/application.css') === CSS),
    [false, true],
  );
  assert.equal((await inSite(PAGE, { minify: true })).html, (await inSite(PAGE)).html);
});

test('a page keeps its encoding, and a bundle has no byte order marks', async () => {
  const page = Buffer.from(`<meta charset=latin1>\xe9\r\n${script('*.js', 'glob')}`, 'latin1');
  const folder = folderWith({ 'p.html': page, 'a.js': '\ufeffa()', 'b.js': Buffer.from('b("\xe9")', 'latin1') });
  await processFile(path.join(folder, 'p.html'), {
    concat: true,
    tidy: false,
    output: path.join(folder, 'out/p.html'),
  });
  assert.deepEqual(snapshot(path.join(folder, 'out')), {
    'js/application.js': 'a()\nb("\xe9")',
    'p.html': `<meta charset=latin1>\xe9\r\n${script('js/application.js')}`,
  });
});

test('failures are reported with their place, and write nothing', async () => {
  const cases = [
    [script('no.js', 'group="g"'), { code: 'missing-file', line: 2 }],
    [script('bad.js', 'glob'), { code: 'syntax', line: 3, file: /bad\.js$/ }],
    [script('js/a.js', 'glob group="a"'), { code: 'output-conflict', line: 2 }],
    [script('js/[*.js', 'glob'), { code: 'invalid-option', line: 2 }],
  ];
  for (const [tag, expected] of cases) {
    const html = `${sheet('css/*', 'glob')}\n${tag}`;
    const basepath = folderWith({ ...ASSETS, 'bad.js': '\n\nlet = = 1', 'p.html': html });
    const [before, options] = [snapshot(basepath), { basepath, concat: true, minifyJs: true }];
    await assert.rejects(processFile(path.join(basepath, 'p.html'), options), expected);
    assert.throws(() => ours.process(html, options, assert.fail), expected);
    assert.deepEqual(snapshot(basepath), before);
  }
  const folder = folderWith({ 'p.html': '' });
  await assert.rejects(processFile(path.join(folder, 'no.html')), { code: 'ENOENT' });
  await assert.rejects(processFile(path.join(folder, 'p.html'), { output: folder }), { code: 'EISDIR' });
});

function cli(args, cwd, bin = require.resolve('groundup-native/compat/glob-html/cli')) {
  return runNode([bin, ...args], { cwd });
}

const publicSite = () =>
  folderWith(Object.fromEntries(Object.entries({ ...ASSETS, 'i.html': PAGE }).map(([n, t]) => [`public/${n}`, t])));

test('the command line prints and saves as the original does', async () => {
  for (const flags of [[], ['--no-tidy', '--unknown', 'x', '--tempPath=y'], ['-o', 'out.html']]) {
    const [mine, theirs, args] = [publicSite(), publicSite(), [...flags, 'public/i.html']];
    assert.deepEqual(await cli(args, mine), await cli(args, theirs, originals().file('glob-html/bin/glob-html.js')));
    assert.deepEqual(snapshot(mine), snapshot(theirs));
  }
});

test('the command line bundles, and fails with a status', async () => {
  const cwd = publicSite();
  const saved = await cli(['-o', 'dist/i.html', '-cm', '-g', 'all', '--jsPrefix', 's', 'public/i.html'], cwd);
  assert.deepEqual(saved, { status: 0, output: 'Saved to dist/i.html.\n' });
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['css/all.min.css', 'i.html', 's/all.min.js']);
  const failed = await cli(['no.html', 'public/i.html'], cwd);
  assert.equal(failed.status, 1);
  assert.match(failed.output, /Error while processing no\.html:\nENOENT/);
  assert.match(failed.output, /js\/lib\/c\.js/);
  assert.equal((await cli(['public/i.html', '-o'], cwd)).status, 2);
});
