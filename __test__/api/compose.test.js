'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { compose } = require('groundup-native');
const { cli, folderWith, listing, snapshot, write } = require('../support/site.js');

const read = (cwd, name, encoding = 'utf8') => fs.readFileSync(path.join(cwd, name), encoding);
const prompt = (cwd, ...lines) => cli(['compose'], { cwd, input: lines.join('\n') });
const run = (cwd, line) => cli(['compose', ...line.split(' ')], { cwd, input: '' });
const file = (key, name = `${key}.html`) => ({ key, path: name });
const folder = (key, more) => ({ key, path: key, type: 'folder', ...more });
const map = (consumer, consumerQuery, contributor, contributorQuery, unpack) => ({
  consumer,
  consumerQuery,
  contributor,
  contributorQuery,
  unpack,
});

const BLOG = {
  'index.html': "<UL id=x class='a b'><li>0</li></UL>",
  'posts/a.html': '<html><body><li>a $&</li></body></html>',
  'posts/B.HTML': '<li>b</li>',
  'posts/notes.txt': '<li>no</li>',
  'posts/deep/c.html': '<li>no</li>',
};
const SETUP = [
  'REF Set home FILE index.html',
  'ref set posts folder posts',
  'map set list home posts -CONTRIBUTOR name=li ---consumer name=ul class="a b"',
];
const STATE = `<?xml version="1.0" encoding="utf-8"?>
<data>
  <references>
    <ref key="home" path="index.html" pathType="File" flags="0" />
    <ref key="posts" path="posts" pathType="Folder" flags="0" />
  </references>
  <mappings>
    <map key="list" consumer="home" contributor="posts" flags="0">
      <consumerSearch name="ul">
        <attributeSearchParam name="class" value="a b" />
      </consumerSearch>
      <contributorSearch name="li" />
    </map>
  </mappings>
</data>
`;
const BUILT = "<UL id=x class='a b'><li>0</li><li>a $&</li><li>b</li></UL>";
const blog = (files) => folderWith({ ...BLOG, 'HBMappings.xml': STATE, ...files });

test('the prompt saves both files, builds, goes on after an error and ends with its input', () => {
  const cwd = folderWith(BLOG);
  const { status, stdout, stderr } = prompt(cwd, 'nonsense', 'map remove none', '', ...SETUP, 'build');
  assert.equal(status, 0);
  assert.match(stdout, /^Invalid input\.\nref set KEY/);
  assert.match(stderr, /there is no mapping "none"/);
  assert.equal(read(cwd, 'HBMappings.xml'), STATE);
  assert.match(
    read(cwd, 'HBConfig.xml'),
    /<config>\n {2}<OutputPath>output<\/OutputPath>\n( {2}<ftp\.\w+ \/>\n){7}<\/config>/,
  );
  assert.deepEqual(snapshot(path.join(cwd, 'output')), { 'home.html': BUILT });
});

test('lists filter by key, and a mapping that is set again moves to the end', () => {
  const again = 'map set list home posts --consumer href=?a=b --contributor name=li --unpack';
  const other = 'map set other home posts --consumer id=x --contributor id=y';
  const { stdout } = prompt(
    blog(),
    'ref list po -p --mapping',
    'ref list ho -m',
    other,
    'map list li',
    again,
    'map list -v',
    'exit',
    'help',
  );
  assert.deepEqual(
    stdout.split('\n').filter((line) => !line.startsWith('Set')),
    [
      'References (Total 2):',
      'posts: posts (Folder)',
      '\tthis -> home',
      'References (Total 2):',
      'home',
      '\tthis <- posts',
      'Mappings:',
      'list: home <- posts',
      'Mappings:',
      'other: home <- posts - ( id=x ) <- ( id=y )',
      'list: home <- posts - ( href=?a=b ) <- ( name=li )',
      '',
    ],
  );
});

test('"n" keeps an output or a reference, and "y" does not', () => {
  const cwd = blog({ 'output/home.html': 'mine' });
  prompt(cwd, 'build', 'what', 'n', 'ref remove posts', 'n');
  assert.deepEqual([run(cwd, 'build').status, run(cwd, 'build --no').status], [1, 0]);
  assert.deepEqual([read(cwd, 'output/home.html'), read(cwd, 'HBMappings.xml')], ['mine', STATE]);
  assert.equal(JSON.parse(run(cwd, 'build --yes --json').stdout).files[0].path, 'output/home.html');
  assert.equal(read(cwd, 'output/home.html'), BUILT);
  prompt(cwd, 'ref remove posts', 'y');
  assert.doesNotMatch(read(cwd, 'HBMappings.xml'), /posts/);
});

test('a freed folder is a head at once, with a page for each file', () => {
  const cwd = blog();
  prompt(cwd, 'map remove list', 'build');
  assert.deepEqual(listing(path.join(cwd, 'output')), ['home.html', 'posts/B.HTML', 'posts/a.html']);
});

test('errors exit with 1, wrong usage with 2, and neither is saved', () => {
  const cwd = blog();
  const cycle = run(cwd, 'map set back posts home --consumer name=li --contributor name=ul --json');
  assert.equal(cycle.status, 1);
  assert.match(JSON.parse(cycle.stdout).error.message, /home -> posts -> home/);
  assert.equal(run(cwd, 'map set m home Posts --consumer a=b --contributor a=b').status, 1);
  for (const line of [
    'frob',
    'ref set a disk b',
    'map set m home posts --consumer a=b',
    'build --fast',
    'config No',
    'deploy',
  ])
    assert.equal(run(cwd, line).status, 2, line);
  assert.equal(read(cwd, 'HBMappings.xml'), STATE);
  assert.match(run(cwd, 'ref set later file later.html').stderr, /warning there is no file later\.html/);
});

for (const encoding of ['utf8', 'utf16le']) {
  test(`a Windows state file in ${encoding} builds, and keeps all that it holds`, async () => {
    const text = `\ufeff${STATE}`
      .replace('path="posts" pathType="Folder" flags="0"', "path='.\\posts\\' pathType='Folder' flags='Reverse' by='é'")
      .replace('"index.html"', '"C:\\Users\\me\\site\\index.html"')
      .replace('<mappings>', '<!-- mine --><notes><![CDATA[<b>]]></notes><mappings>')
      .replaceAll('\n', '\r\n');
    const config = Buffer.from('\ufeff<config><OutputPath>out\\www</OutputPath></config>', encoding);
    const cwd = blog({ 'HBMappings.xml': Buffer.from(text, encoding), 'HBConfig.xml': config });
    await compose({ cwd });
    assert.match(read(cwd, 'out/www/home.html'), /0<\/li><li>b<\/li><li>a/);
    run(cwd, 'ref set a&<b file x');
    const added = '  <ref key="a&amp;&lt;b" path="x" pathType="File" flags="0" />\r\n  </references>';
    assert.equal(read(cwd, 'HBMappings.xml', encoding), text.replace('</references>', added));
  });
}

test('a password is not stored or shown, even from a broken file', () => {
  const old =
    '<config><ftp.Password>hunter2</ftp.Password><ftp.Address>sftp://me:hunter2@127.0.0.1</ftp.Address></config>';
  const cwd = folderWith({ 'HBConfig.xml': old });
  const { stdout, stderr } = prompt(
    cwd,
    'config',
    'config --json',
    'config ftp.Password hunter3',
    'config ftp.Address me:hunter3@127.0.0.1',
  );
  assert.match(stderr, /ftp\.Password holds a password, which is not used/);
  assert.doesNotMatch(stdout + stderr, /hunter/);
  assert.equal(read(cwd, 'HBConfig.xml'), old);
  prompt(cwd, 'config ftp.Password ""', 'config ftp.address 127.0.0.1');
  assert.doesNotMatch(read(cwd, 'HBConfig.xml'), /hunter/);
  write(cwd, { 'HBConfig.xml': old.replace('hunter2', 'hunter2&;') });
  const broken = run(cwd, 'config');
  assert.match(broken.stderr, /invalid XML[^]*HBConfig\.xml:1:/);
  assert.doesNotMatch(broken.stderr, /hunter/);
});

test('a contributor shared at two depths is built first, and later queries see what was inserted', async () => {
  const cwd = folderWith({
    'a.html': '<main></main>',
    'b.html': '<div></div>',
    'c.html': '<p></p>',
    'd.html': '<table><tr><td>d</table>',
  });
  const mappings = [
    map('a', 'name=main', 'c', 'name=p'),
    map('a', 'name=main', 'b', { name: 'DIV' }),
    map('b', 'name=div', 'c', 'name=p'),
    map('c', 'name=p', 'd', 'name=td', true),
    map('a', 'name=div', 'd', 'name=td', true),
  ];
  const result = await compose({ cwd, references: ['a', 'b', 'c', 'd'].map((key) => file(key)), mappings });
  assert.equal(read(cwd, 'output/a.html'), '<main><p>d</p><div><p>d</p>d</div></main>');
  assert.deepEqual(result, {
    files: [{ path: 'output/a.html', size: 41, sources: ['a.html', 'c.html', 'd.html', 'b.html'] }],
    warnings: [],
  });
});

test('a failure shows its chain, and nothing is written', async () => {
  const cwd = folderWith({ 'a.html': '<p class="x y"></p><br>', 'b.html': '<p></p><i></i><i></i>' });
  const references = [file('ok', 'a.html'), file('a'), file('b')];
  const fails = (mappings, expected, more) => assert.rejects(compose({ cwd, references, mappings, ...more }), expected);
  const ab = map('a', 'name=p', 'b', 'name=p');
  await fails([ab, map('b', 'name=p', 'c', 'name=p')], /c\.html of "c": a -> b -> c/, {
    references: [...references, file('c')],
  });
  await fails([ab, map('b', 'name=p', 'a', 'name=p')], { code: 'cycle', message: /a -> b -> a/ });
  await fails([map('a', 'name=p', 'b', 'name=i')], /contributor "b" matches 2 elements, not 1: a -> b/);
  await fails([map('a', 'class=x', 'b', 'name=p')], /consumer "a" matches 0 elements/);
  await fails([map('a', 'name=br', 'b', 'name=p')], /can have no content/);
  await fails([], { code: 'output-conflict' }, { output: '.' });
  await fails([], { code: 'outside-target' }, { references: [file('../up', 'a.html')] });
  await fails([{ ...ab, unpak: true }], /Did you mean "mappings\[0\]\.unpack"/);
  await assert.rejects(compose({ cwd }), { code: 'missing-file' });
  assert.deepEqual(listing(cwd), ['a.html', 'b.html']);
});

test('each page of a folder consumes, and an empty folder only warns', async () => {
  const cwd = folderWith({
    'docs/a.html': '<body>a</body>',
    'docs/b.html': '<body>b</body>',
    'nav.html': '<nav><a href="docs/b.html#top">b</a></nav>',
    'none/x.txt': '',
  });
  const mappings = [map('docs', 'name=body', 'nav', 'name=nav'), map('docs', 'name=body', 'none', 'name=p')];
  const { warnings } = await compose({ cwd, references: [folder('docs'), file('nav'), folder('none')], mappings });
  assert.equal(read(cwd, 'output/docs/a.html'), '<body>a<nav><a href="b.html#top">b</a></nav></body>');
  assert.match(read(cwd, 'output/docs/b.html'), /^<body>b<nav>/);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['empty-folder'],
  );
});

test("media are copied, and a contributor's URLs work from the output", async () => {
  const card = `<img src=unused.png><div><IMG src='logo.png?v=1' srcset="../img/a%20b.png 2x"><p style="background:url(logo.png)"><img src=gone.png><img src="../../secret.txt"><img src="data:,x"></p></div>`;
  const outer = folderWith({
    'secret.txt': 'secret',
    ...Object.fromEntries(
      Object.entries({
        'index.html': '<link rel=stylesheet href=css/a.css><img src=logo.png><main></main>',
        'css/a.css': '@import "b.css";',
        'css/b.css': '@import "a.css";a{background:url(../img/c.png)}',
        'parts/card.html': card,
        'logo.png': '1',
        'parts/logo.png': '2',
        'img/a b.png': '3',
        'img/c.png': '4',
        'parts/unused.png': '5',
      }).map(([name, text]) => [`site/${name}`, text]),
    ),
  });
  const cwd = path.join(outer, 'site');
  const options = {
    cwd,
    references: [file('index'), file('card', 'parts/card.html')],
    mappings: [map('index', 'name=main', 'card', 'name=div')],
  };
  const { warnings } = await compose(options);
  assert.deepEqual(snapshot(path.join(cwd, 'output')), {
    'index.html': `<link rel=stylesheet href=css/a.css><img src=logo.png><main><div><IMG src='parts/logo.png?v=1' srcset="img/a%20b.png 2x"><p style="background:url(parts/logo.png)"><img src=gone.png><img src="../../secret.txt"><img src="data:,x"></p></div></main>`,
    'css/a.css': read(cwd, 'css/a.css'),
    'css/b.css': read(cwd, 'css/b.css'),
    'logo.png': '1',
    'parts/logo.png': '2',
    'img/a b.png': '3',
    'img/c.png': '4',
  });
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['missing-file', 'outside-project'],
  );
  assert.equal((await compose({ ...options, output: 'bare', media: false })).files.length, 1);
  assert.ok(read(cwd, 'bare/index.html').includes(card.slice(card.indexOf('<div>'))));
});

test('a page keeps its encoding', async () => {
  const cwd = folderWith({
    'a.html': Buffer.from('<meta charset=iso-8859-1><p>é</p>', 'latin1'),
    'b.html': '\ufeff<b>ü✓</b>',
  });
  await compose({ cwd, references: [file('a'), file('b')], mappings: [map('a', 'name=p', 'b', 'name=b')] });
  assert.match(read(cwd, 'output/a.html', 'latin1'), /<p>é<b>ü&#(10003|x2713);<\/b><\/p>/);
});

test('what a contributor leaves open is closed, so that it takes in nothing that follows', async () => {
  const cwd = folderWith({
    'page.html': '<div id="all"></div><footer></footer>',
    'posts/a.html': '<body><div id="post"><div><b>a</b><br></body>',
    'posts/b.html': '<main><div id="post"><ul><li>b</main>',
    'posts/c.html': '<div id="post"><p>c</div>',
  });
  const built = async (unpack) => {
    const mappings = [map('page', 'id=all', 'posts', 'id=post', unpack)];
    await compose({ cwd, references: [file('page'), folder('posts')], mappings });
    return read(cwd, 'output/page.html').slice('<div id="all">'.length, -'</div><footer></footer>'.length);
  };
  const [a, b, c] = ['<div><b>a</b><br></div>', '<ul><li>b</ul>', '<p>c'];
  assert.equal(await built(false), [a, b, c].map((inner) => `<div id="post">${inner}</div>`).join(''));
  assert.equal(await built(true), a + b + c);
});
