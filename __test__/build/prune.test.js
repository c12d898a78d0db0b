'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { RED, block, built, cli, folderWith, page, script, sheet } = require('../support/site.js');

const running = (code) => ({ 'index.html': page(script('js/app.js')), 'js/app.js': code });
const naming = (name, text) => ({ ...running(`fetch("${name}")`), [name]: text });

/** The site, and the files that it leads to in ways that no browser follows by itself. */
const kept = {
  'a template literal': [running('show(`img/a.png`)'), 'img/a.png'],
  'a folder before a computed part': [running('show(`img/${name}`)'), 'img/a.png', 'img/deep/b.png'],
  'a folder in a variable': [running('var folder = "img"; show(folder + "/" + name + ".png")'), 'img/a.png'],
  'a folder in an option': [running('start({ cMapUrl: "./cmaps" })'), 'cmaps/a.bcmap'],
  'the start of a name': [running('show("flag-" + country + ".png")'), 'flag-fi.png'],
  'the end of a name': [running('show(name + "@2x.png")'), 'a@2x.png'],
  'a name without its extension': [running('need(["helper"])'), 'js/helper.js'],
  'a neighbour of a module': [running('import(`./${name}.js`)'), 'js/de.js'],
  "a bundler's table of hashes": [running('load(id + "." + { 7: "5d1c77aa" }[id] + ".js")'), 'js/7.5d1c77aa.js'],
  'a placeholder': [running('layer("tiles/{z}/{x}.png")'), 'tiles/1/2.png'],
  'a chain of modules': [
    { ...running('import("./b.js")'), 'js/b.js': 'import "./c.js"', 'js/c.js': 'f("a.png")' },
    'a.png',
  ],
  'a worker': [{ ...running('new Worker("w.js")'), 'w.js': 'importScripts("more.js")' }, 'more.js'],
  'JSON, from the page': [naming('data/list.json', '["img/a.png"]'), 'img/a.png'],
  glTF: [naming('model/scene.gltf', '{"buffers":[{"uri":"scene.bin"}]}'), 'model/scene.bin'],
  'a playlist': [naming('v/list.m3u8', '#EXTM3U\n#EXT-X-MAP:URI="init.mp4"\npart0.ts\n'), 'v/init.mp4', 'v/part0.ts'],
  'a DASH manifest': [naming('v/a.mpd', '<Template media="chunk-$Number$.m4s"/>'), 'v/chunk-1.m4s'],
  subtitles: [naming('thumbs.vtt', 'WEBVTT\n\n00:00.000 --> 00:01.000\nstrip.jpg#xywh=0,0,9,9'), 'strip.jpg'],
  CSV: [naming('rows.csv', 'name,picture\nAnn,ann.png'), 'ann.png'],
  Markdown: [naming('guide.md', '![Tea](img/a.png)'), 'img/a.png'],
  'an SVG document': [
    naming('map.svg', '<svg xmlns="http://www.w3.org/2000/svg"><image href="a.png"/></svg>'),
    'a.png',
  ],
  'a sheet that a script adds': [naming('dark.css', 'p { background: url(a.png) }'), 'a.png'],
  'a fragment, from its host': [naming('parts/card.html', '<img src="img/a.png">'), 'img/a.png'],
  "the site's own address": [
    { 'index.html': page('', '<meta property="og:image" content="https://u.example/blog/card.png">') },
    'card.png',
  ],
  'a custom property': [
    { 'index.html': page('<p style="--a:url(a.png)">', sheet('css/s.css')), 'css/s.css': 'p{background:var(--a)}' },
    'css/a.png',
  ],
  'an old filter': [{ 'index.html': page('', sheet('s.css')), 's.css': 'p { behavior: url(pie.htc) }' }, 'pie.htc'],
  "the server's files": [{ 'index.html': '', 'vercel.json': '{"destination":"/old.pdf"}' }, 'old.pdf'],
};
for (const [what, [files, ...names]] of Object.entries(kept)) {
  test(`prune keeps what is reached through ${what}, and no more`, async () => {
    const orphans = { 'spare/orphan.js': 'show("spare/its.png")', 'spare/its.png': RED };
    const all = { ...Object.fromEntries(names.map((name) => [name, ''])), ...orphans, ...files };
    const site = await built(all, { prune: true, hash: 'names' });
    assert.deepEqual(site.pruned, Object.keys(orphans).sort());
    for (const name of names) assert.ok(site.names.includes(name), name);
  });
}

test('prune lists what it left out, in the result and in the summary, but not the sources of bundles', async () => {
  const files = { 'index.html': block('js all.js', script('a.js')), 'a.js': '', 'old/b.js': '', 'c.png': RED };
  assert.deepEqual((await built(files, { prune: true })).pruned, ['c.png', 'old/b.js']);
  assert.equal((await built(files)).pruned, undefined);
  const { stdout } = cli(['build', folderWith(files), '--out', folderWith(), '--prune']);
  assert.match(stdout, /Left out 2 files that nothing leads to:\n {2}c\.png\n {2}old\/b\.js\n/);
});
