'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { after, before, test } = require('node:test');
const vm = require('node:vm');
const { inlineSource } = require('groundup-native/compat/inline-source');
const api = require('../../lib/api/inline-source.js');
const { outside } = require('../../scripts/outside.js');
const { runGulp } = require('../support/hosts.js');
const { RED, folderWith, listing } = require('../support/site.js');

const original = outside({ 'inline-source': '8.0.3' }).require('inline-source').inlineSource;
const B64 = RED.toString('base64');
const rootpath = folderWith({
  'a.js': 'var a = 1;\n\nvar b = "$&";\n',
  'end.js': 'var end = "</script></SCRIPT>";',
  'hard.js': String.raw`var hard = ["<!-- <script>", "</script >", "\</script>"].join();`,
  'bad.js': 'var a = ;',
  'empty.js': '',
  'a.css': 'a {\n  color: red;\n}\n',
  'bom.css': '\uFEFFa::after{content:"</style>"}',
  'a.json': '{"a":1}',
  'a.png': RED,
  'b.PNG': RED,
  'a.jpg': RED,
  'a.ico': RED,
  'a.svg':
    '<?xml version="1.0"?>\n<svg version="1.1" viewBox="0 0 9 9" id="a" xmlns="http://www.w3.org/2000/svg" x="0px">\n' +
    '<!-- note --><title>t</title>\n<circle cx="5" cy="5" r="2"/>\n</svg>\n',
  'nested.svg': '<svg preserveAspectRatio="none" baseProfile="tiny"><svg x="1"><g/></svg><g id="last"/></svg>',
  'part.svg': '<circle r="2"/>',
  'sprite.svg': '<svg x="0"><symbol id="a"><g/></symbol><symbol id="b"><g/></symbol><symbol id="c"><g/></symbol></svg>',
  'sub/a.js': 'var sub;',
  'sub/page.html': `\uFEFFé\r\n${['./a.js', 'a.js', '/a.js', '../a.js?v=1'].map(tag).join('\r\n')}`,
});

function tag(src) {
  return `<script inline src="${src}"></script>`;
}
const plain = (html, options) => inlineSource(html, { rootpath, compress: false, ...options });

async function assertSame(html, options) {
  assert.equal(await plain(html, options), await original(html, { rootpath, compress: false, ...options }));
}

const SAME = [
  [`<p CLASS=x>é 😀 &amp;<br/>${tag('a.js')}${tag('a.js')}`],
  [`<script SRC='a.js' inline="inline" Defer data-x=1 type="text/javascript" ></script>`],
  [tag('end.js')],
  ['<script inline src="a.js"/><img inline src="a.png"><script>1</script>'],
  ['<link inline rel="stylesheet" type="text/css" media="print" href="a.css" /><link inline href="a.css"></link>'],
  ['<link inline rel="preload" href="a.css"><img inline src=""><img inline src="data:,x"><img title="inline" src="x">'],
  ['<img inline alt="" type="image/png" src="a.png" width=3><img src="a.jpg" inline/>'],
  ['<link inline rel="icon" type="image/png" href="a.png" sizes="9x9"><link inline rel=icon type=svg href="a.svg">'],
  ['<img inline alt="x" class="c" id="mine" src="a.svg"><object inline type="image/svg+xml" data="a.svg"></object>'],
  ['<img inline src="part.svg"><img inline src="sprite.svg#a,c">'],
  ['<img inline alt="x" src="a.svg"><img inline inline-svgAsImage="false" src="a.svg">', { svgAsImage: true }],
  ['<script inline type="application/json" src="a.json"></script><foo inline></foo>'],
  [`<!-- ${tag('no.js')} --><!--[if IE]>${tag('a.js')}<![endif]--><!--if ${tag('a.js')} -->`],
  ['<script type="text/template"><img inline src="a.png"></script><noscript><img inline src="a.png"></noscript>'],
  [`<head>\n\t  ${tag('a.js')}\n  x <link inline href="a.css">\n</head>`, { pretty: true }],
  [`<script data-in src="a.js"></script>${tag('a.js')}`, { attribute: 'data-in' }],
  ['<script src="a.js"></script><script>1</script><img src="a.png"><a href="a.js"></a>', { attribute: false }],
  [`${tag('a.js')}<img inline src="a.svg"><img inline src="a.jpg"><link inline href="a.css">`, { ignore: 'svg' }],
  [`${tag('a.js')}<img inline src="a.jpg"><link inline href="a.css">`, { ignore: ['script', 'jpeg', 'css'] }],
  [tag('./a.js'), { htmlpath: path.join(rootpath, 'sub/x.html') }],
  ['<script inline inline-compress="false" src="a.js"></script>', { compress: true }],
  [''],
];
for (const [html, options] of SAME) test(`as the original: ${JSON.stringify(html)}`, () => assertSame(html, options));

test('a page on disk keeps its bytes, and only dotted URLs start from it', () =>
  assertSame(path.join(rootpath, 'sub/page.html')));

const FIXED = {
  'a commented copy': [
    `<!-- ${tag('sub/a.js')} -->${tag('sub/a.js')}`,
    `<!-- ${tag('sub/a.js')} --><script>var sub;</script>`,
  ],
  'a script with a body': [
    '<script inline src="sub/a.js">\n</script><script inline src="sub/a.js">old()</script>',
    '<script>var sub;</script><script>var sub;</script>',
  ],
  'what is no marker': ['<img inline="false" src="a.png"><img inline-x src="a.png">'],
  'a longer name': ['<script inline inlinex src="sub/a.js"></script>', '<script inlinex>var sub;</script>'],
  entities: [
    `<img inline alt="&quot;a&quot; &amp;lt;" title='"' src="a.png">`,
    `<img alt="&quot;a&quot; &amp;lt;" title="&quot;" src="data:image/png;base64,${B64}"/>`,
  ],
  'SVG names and nesting': [
    '<img inline preserveAspectRatio="xMinYMin" src="nested.svg">',
    '<svg preserveAspectRatio="xMinYMin"><svg x="1"><g/></svg><g id="last"/></svg>',
  ],
  icons: [
    '<link inline rel="icon" href="a.png"><link inline rel="icon" type="image/x-icon" href="a.ico">',
    `<link rel="icon" href="data:image/png;base64,${B64}"/>` +
      `<link rel="icon" type="image/x-icon" href="data:image/x-icon;base64,${B64}"/>`,
  ],
  'upper case': ['<IMG INLINE SRC=b.PNG>', `<img src="data:image/png;base64,${B64}"/>`],
  objects: [
    '<object inline data="a.png"></object><object inline data="a.png">no</object><object inline data="part.svg">no</object>',
    `<object data="data:image/png;base64,${B64}"></object><object data="data:image/png;base64,${B64}">no</object>` +
      '<svg x="0" y="0" viewBox="0 0 100 100"><circle r="2"/></svg>',
  ],
  'an empty file': [tag('empty.js'), '<script></script>'],
  'a sheet with a mark and an end tag': [
    '<link inline href="bom.css">',
    '<style>a::after{content:"<\\/style>"}</style>',
  ],
};
for (const [name, [html, expected = html]] of Object.entries(FIXED))
  test(`unlike the original: ${name}`, async () => assert.equal(await plain(html), expected));

test('code cannot end its element, and computes the same', async () => {
  for (const compress of [false, true]) {
    const code = (await plain(tag('hard.js'), { compress })).slice('<script>'.length, -'</script>'.length);
    assert.doesNotMatch(code, /<\/script|<!--/);
    assert.equal(vm.runInNewContext(`${code};hard`), '<!-- <script>,</script >,</script>');
  }
});

test('compresses by default', async () => {
  const html = `${tag('a.js')}<link inline href="a.css"><img inline src="a.svg">`;
  assert.match(
    await inlineSource(html, { rootpath }),
    /^<script>var a=1,b=.\$&.;?<\/script><style>a\{color:red\}<\/style><svg id="a" x="0px" viewBox="0 0 9 9"><circle [^<]*<\/svg>$/,
  );
  const image = await inlineSource('<img inline src="a.svg">', { rootpath, svgAsImage: true });
  assert.match(decodeURIComponent(image), /^<img src="data:image\/svg\+xml;charset=utf8,<svg [^<]*xmlns=[^<]*><circle/);
});

test('hooks see the same source and context', async () => {
  const html =
    '  <script inline inline-a inline-B="false" inline-c="x" src="a.js?q#f" async></script>\n<img inline src=a.png>';
  const record = async (inline) => {
    const seen = [];
    const note = ({ parentContext, stack, ...source }, context) => {
      const { fs: files, re, sources, stack: all, html: page, ...options } = context;
      const sizes = [stack.length, all.length, sources.length, page.match(re).length];
      seen.push({ source: structuredClone(source), options, sizes, same: [parentContext === context, files === fs] });
    };
    await inline(html, { rootpath, pretty: true, mine: 1, preHandlers: [note], handlers: [note] });
    return seen.map((entry) => ({ ...entry, options: { ...entry.options, handlers: null, preHandlers: null } }));
  };
  assert.deepEqual(await record(inlineSource), await record(original));
});

const HOOKS = {
  filepath: { preHandlers: [(source) => (source.filepath = path.join(rootpath, 'sub/a.js'))] },
  fileContent: { preHandlers: [async (source) => (source.fileContent = 'given')] },
  content: { handlers: [(source) => (source.content = `${source.tag}:${source.fileContent}`)] },
  replace: { handlers: [(source) => (source.replace = '$&')] },
  match: { handlers: [(source) => Object.assign(source, { match: '<hr>', replace: '<br>' })] },
  'tag and attributes': { handlers: [(source) => Object.assign(source, { tag: 'b', attributes: { a: true, n: 1 } })] },
  'context.html': { handlers: [(_, context) => (context.html = `<i>${context.html}`)] },
  stack: { handlers: [(source, context) => source.stack.find(({ name }) => name === 'js')(source, context)] },
};
for (const [name, options] of Object.entries(HOOKS))
  test(`a hook uses ${name}`, () => assertSame(`<hr>${tag('a.js')}<foo inline></foo>${tag('a.js')}`, options));

test('sources run side by side, and context.html is live', async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const seen = [];
  const hold = (source) => (source.sourcepath === 'a.js' ? released : undefined);
  const watch = (source, { html }) => {
    seen.push(html);
    release();
  };
  await plain(tag('a.js') + tag('sub/a.js'), {
    preHandlers: [(s) => s.stack.includes(watch) || s.stack.push(watch), hold],
  });
  assert.equal(seen[0], `${tag('a.js')}<script>var sub;</script>`);
});

test('hooks meet the sources in turn, however long each takes to read', async () => {
  const folder = folderWith({ 'large.js': ' '.repeat(4 << 20), 'small.js': 'a' });
  const calls = [];
  const note = (name) => (source) => void calls.push(`${name} ${source.sourcepath}`);
  const hooks = { preHandlers: [note('pre')], handlers: [note('first'), note('second')] };
  await plain(`${tag('large.js')}<foo inline></foo>${tag('small.js')}`, { rootpath: folder, ...hooks });
  const round = (name) => [`${name} large.js`, `${name} undefined`, `${name} small.js`];
  assert.deepEqual(calls, ['pre', 'first', 'second'].flatMap(round));
});

test('a hook that calls load finds the content without waiting', async () => {
  const peek = (source, context) => {
    source.stack.find(({ name }) => name === 'load')(source, context);
    source.content = source.fileContent.toUpperCase();
  };
  assert.equal(await plain(tag('sub/a.js'), { preHandlers: [peek] }), '<script>VAR SUB;</script>');
});

test('a hook that does nothing changes nothing', async () => {
  for (const [html, options] of [...SAME, ...Object.values(FIXED).map(([page]) => [page])])
    assert.equal(await plain(html, { ...options, handlers: [() => {}] }), await plain(html, options));
});

test('a server tag in a value keeps its quotes', async () => {
  const html = await plain('<script inline id="{{ a "b" }}" src="sub/a.js"></script>');
  assert.equal(html, '<script id="{{ a "b" }}">var sub;</script>');
});

test('an error of the given fs is thrown as it is, or swallowed', async (t) => {
  const [warn, mine] = [t.mock.method(console, 'warn', () => {}), new Error('mine')];
  const readFileSync = () => assert.fail(mine);
  await assert.rejects(plain(tag('a.js'), { fs: { readFileSync } }), (error) => error === mine);
  assert.equal(await plain(tag('a.js'), { fs: { readFileSync }, swallowErrors: true }), '<script src="a.js"></script>');
  assert.deepEqual(warn.mock.calls[0]?.arguments, process.env.NODE_ENV === 'test' ? undefined : ['mine']);
});

test('reads the page and its files through the given fs', async () => {
  const calls = [];
  const files = { 'page.html': `${tag('x.js')}<img inline src="x.png">`, 'x.js': 'x', 'x.png': RED };
  const readFileSync = (file, encoding) => (calls.push(encoding), files[path.basename(file)]);
  const html = await plain('page.html', { fs: { readFileSync } });
  assert.equal(html, `<script>x</script><img src="data:image/png;base64,${B64}"/>`);
  assert.deepEqual(calls, ['utf8', 'utf8', null]);
});

test('rejects with the underlying error', async () => {
  await assert.rejects(plain('hello'), { code: 'ENOENT' });
  await assert.rejects(plain(tag('no.js')), { code: 'ENOENT' });
  await assert.rejects(plain(tag('bad.js'), { compress: true }), { code: 'syntax', line: 1, column: 9 });
  const mine = new Error('mine');
  await assert.rejects(plain(tag('a.js'), { handlers: [() => Promise.reject(mine)] }), (error) => error === mine);
});

test('swallowErrors warns, and leaves the URL', async (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  const html = `${tag('no.js')}${tag('bad.js')}<link inline rel="stylesheet" href="no.css"><img inline src="no.png">`;
  assert.equal(await plain(html, { swallowErrors: true, compress: true }), html.replaceAll(' inline', ''));
  assert.equal(warn.mock.callCount(), process.env.NODE_ENV === 'test' ? 0 : 4);
});

const server = http.createServer(({ url }, response) => {
  if (url === '/moved.js') response.writeHead(302, { location: '/lib/r.js' }).end();
  else if (url === '/stall.js') response.write('var');
  else if (url === '/big.js') response.end(' '.repeat(5000));
  else if (url === '/r.png') response.end(RED);
  else if (url.startsWith('/lib/r.js')) response.end('var remote;');
  else response.writeHead(url === '/broken.js' ? 500 : 404).end();
});
before(() => new Promise((listening) => server.listen(0, '127.0.0.1', listening)));
after(() => server.close().closeAllConnections());
const remote = (name) => `http://127.0.0.1:${server.address().port}/${name}`;

test('downloads text and images, follows redirects, and saves copies', async () => {
  const folder = folderWith();
  const html = `${tag(remote('lib/r.js?v=1'))}${tag(remote('moved.js'))}<img inline src="${remote('r.png')}">`;
  const expected = `${'<script>var remote;</script>'.repeat(2)}<img src="data:image/png;base64,${B64}"/>`;
  assert.equal(await plain(html, { rootpath: folder, saveRemote: false }), expected);
  assert.deepEqual(listing(folder), []);
  assert.equal(await plain(html, { rootpath: folder }), expected);
  assert.deepEqual(listing(folder), ['lib_r.js', 'moved.js', 'r.png']);
  assert.deepEqual(fs.readFileSync(path.join(folder, 'r.png')), RED);
});

test('a downloaded copy never overwrites a file', async () => {
  const folder = folderWith({ 'lib_r.js': 'mine' });
  for (const options of [{}, { fs: { ...fs } }]) {
    assert.equal(
      await plain(tag(remote('lib/r.js')), { rootpath: folder, ...options }),
      '<script>var remote;</script>',
    );
    assert.equal(fs.readFileSync(path.join(folder, 'lib_r.js'), 'utf8'), 'mine');
  }
});

test('a download fails on a bad status, a stall or too many bytes', async () => {
  const folder = folderWith();
  const get = (name, options) => api.inlineSource(tag(remote(name)), { rootpath: folder, ...options });
  await assert.rejects(plain(tag(remote('no.js'))), { message: 'Not found' });
  await assert.rejects(plain(tag(remote('broken.js'))), { message: 'Fetch error: 500' });
  await assert.rejects(get('stall.js', { timeout: 100 }), { code: 'download', message: /more than 100 ms/ });
  await assert.rejects(get('big.js', { maxBytes: 1000 }), { code: 'download', message: /larger than 1000/ });
  assert.deepEqual(listing(folder), []);
});

test('the root functions agree with the drop-in, and refuse wrong options', async () => {
  const html = `${tag('a.js')}<link inline href="a.css"><img inline src="a.svg"><img inline src="a.png">`;
  const expected = await inlineSource(html, { rootpath, unknown: true });
  assert.equal(await api.inlineSource(Buffer.from(html), { rootpath, compress: undefined }), expected);
  assert.equal(api.inlineSourceSync(html, Object.freeze({ rootpath })), expected);
  await assert.rejects(api.inlineSource(html, { rootPath: '.' }), { code: 'unknown-option', message: /"rootpath"/ });
  assert.throws(() => api.inlineSourceSync(html, { timeout: 0 }), { code: 'invalid-option' });
  assert.throws(() => api.inlineSourceSync(1), { code: 'invalid-input' });
});

test('the Sync twin refuses a download and an async hook, even with swallowErrors', () => {
  const options = { rootpath, swallowErrors: true };
  assert.throws(() => api.inlineSourceSync(tag(remote('lib/r.js')), options), /cannot download/);
  assert.throws(() => api.inlineSourceSync(tag('a.js'), { ...options, handlers: [async () => {}] }), /cannot wait/);
});

test('import finds the named export', async () => {
  assert.equal((await import('groundup-native/compat/inline-source')).inlineSource, inlineSource);
});

for (const major of [4, 5]) {
  const gulpfile = `
    const gulp = require('gulp');
    const { inlineSource } = require('groundup-native/gulp');
    exports.default = (done) => gulp.src('src/**/*.html', { encoding: false })
      .pipe(inlineSource({ compress: false })).on('error', done)
      .pipe(gulp.dest('out', { encoding: false }));`;

  test(`gulp ${major}: URLs start from the page or the base, and the page keeps its encoding`, async () => {
    const many = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`src/p${index}.html`, tag('a.js')]));
    const { status, output, read } = await runGulp(major, {
      'gulpfile.js': gulpfile,
      ...many,
      'src/a.js': 'top',
      'src/sub/a.js': 'sub',
      'src/sub/page.html': ['a.js', '/a.js', '../a.js'].map(tag).join(''),
      'src/tick.js': '"✔"',
      'src/tick.css': 'a{content:"✔"}',
      'src/old.html': Buffer.from(`<meta charset="latin1">é${tag('tick.js')}<link inline href="tick.css">`, 'latin1'),
    });
    assert.equal(status, 0, output);
    assert.equal(read('out/p39.html'), '<script>top</script>');
    assert.equal(read('out/sub/page.html'), '<script>sub</script><script>top</script><script>top</script>');
    assert.equal(
      read('out/old.html', 'latin1'),
      '<meta charset="latin1">é<script>"\\u2714"</script><style>a{content:"\\2714 "}</style>',
    );
  });

  test(`gulp ${major}: a missing file fails the task`, async () => {
    const { status, output } = await runGulp(major, { 'gulpfile.js': gulpfile, 'src/a.html': tag('no.js') });
    assert.equal(status, 1);
    assert.match(output, /ENOENT.*no\.js/);
  });
}

const compressed = (inline, html, code) => inline(html, { preHandlers: [(source) => (source.fileContent = code)] });

test('as the original: a module keeps its top level, and its syntax passes in any script', async () => {
  const module = '<script inline type="module" src="a.js"></script>';
  for (const [html, code] of [
    [module, 'var top = window.name;'],
    [tag('a.js'), 'export const one = 1;'],
  ]) {
    assert.equal(await compressed(inlineSource, html, code), await compressed(original, html, code));
  }
});

test('a top-level await is not taken for a call', async () => {
  const html = await compressed(inlineSource, '<script inline type="module" src="a.js">', 'use((await (load())).a);');
  assert.equal(html, '<script type="module">use((await load()).a);</script>');
});

test('a script in a conditional comment gains no ES2015, and does not end the comment', async () => {
  const wrapped = (markup) => `<!--[if lt IE 9]>${markup}<![endif]-->`;
  for (const [code, expected = code] of [
    ['var a = this;', 'var a=this;'],
    ['make( "nav" );'],
    ['use({ a: a });'],
    ['while (i-- > 0) next();'],
  ]) {
    assert.equal(await compressed(inlineSource, wrapped(tag('a.js')), code), wrapped(`<script>${expected}</script>`));
  }
});

test('a syntax error does not say that the script is kept', async () => {
  await assert.rejects(inlineSource(tag('bad.js'), { rootpath }), { message: /bad\.js:1:9: Unexpected token$/ });
});

test('names of colours are shortened, and other names are not', async () => {
  const css = 'a{background-color:white;border:1px solid Black;color:red;font-family:white;--c:white;animation:black}';
  const html = await inlineSource('<link inline rel="stylesheet" href="a.css">', {
    rootpath: folderWith({ 'a.css': css }),
  });
  assert.equal(html, `<style>${css.replace('white', '#fff').replace('Black', '#000')}</style>`);
});

test('the attributes that a hook holds are those that the image step changes', async () => {
  let held;
  const handlers = [(source) => void (held = source.attributes)];
  await inlineSource('<img inline type="image/png" alt="b" src="x.png">', {
    rootpath: folderWith({ 'x.png': RED }),
    handlers,
  });
  assert.deepEqual(Object.keys(held), ['inline', 'alt', 'src']);
});
