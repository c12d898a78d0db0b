'use strict';
// Scripts and sheets that come with a source map of their own.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { block, built, script, sheet } = require('../support/site.js');

/** Its first two lines come from lines 10 and 20 of the source. */
const mapTo = (source, more) =>
  JSON.stringify({
    version: 3,
    sources: [source],
    sourcesContent: ['original'],
    names: [],
    mappings: 'AASA;AAUA',
    ...more,
  });
const CODE = 'var first = 1;\nvar second = 2;\n';

/** Where `word` in an output comes from, by the map that the output names. */
function originOf(site, name, word) {
  const lines = site.read(name).split('\n');
  const folder = (site.manifest[name] ?? name).replace(/[^/]*$/, '');
  const map = JSON.parse(site.read(folder + site.read(name).match(/sourceMappingURL=(\S+)/)[1]));
  const line = lines.findIndex((text) => text.includes(word));
  const place = originalPositionFor(new TraceMap(map), { line: line + 1, column: lines[line].indexOf(word) });
  return [place.source, place.line, map.sourcesContent[map.sources.indexOf(place.source)]];
}

test("a script's map leads back to its original, and its own map stays as it is", async () => {
  const own = mapTo('app.ts', { sourceRoot: '../code' });
  const files = { 'js/app.js': `${CODE}//# sourceMappingURL=app.js.map\n`, 'js/app.js.map': own };
  const site = await built({ ...files, 'index.html': script('js/app.js') }, { sourceMaps: true });
  assert.deepEqual(originOf(site, 'js/app.js', 'second'), ['../code/app.ts', 20, 'original']);
  assert.equal(site.read('js/app.js.map'), own);
});

test('a bundle follows the maps of its files, in a file or in a data: URL, beside a file that has none', async () => {
  const files = {
    'index.html': block('js out/all.js', script('lib/a.min.js'), script('b.js'), script('c.js')),
    'lib/a.min.js': `${CODE}//# sourceMappingURL=maps/a.map`,
    'lib/maps/a.map': mapTo('../a.ts'),
    'b.js': `var third;\n//# sourceMappingURL=data:application/json;base64,${btoa(mapTo('webpack://app/b.ts'))}`,
    'c.js': '\nvar fourth;',
  };
  const site = await built(files, { sourceMaps: true });
  assert.deepEqual(
    ['second', 'third', 'fourth'].map((word) => originOf(site, 'out/all.js', word).slice(0, 2)),
    [
      ['../lib/a.ts', 20],
      ['webpack://app/b.ts', 10],
      ['../c.js', 2],
    ],
  );
});

test("a sheet's map leads back to its original", async () => {
  const files = {
    'a.css': 'a { top: 0 }\nb { left: 0 }\n/*# sourceMappingURL=a.css.map */',
    'a.css.map': mapTo('a.scss'),
  };
  const site = await built({ ...files, 'index.html': sheet('a.css') }, { sourceMaps: true, hash: 'names' });
  assert.deepEqual(originOf(site, 'a.css', 'left'), ['a.scss', 20, 'original']);
});

test('a map that is damaged is passed over, and one that is still named is not pruned', async () => {
  const files = {
    'index.html': script('a.js') + script('b.min.js'),
    'a.js': `${CODE}//# sourceMappingURL=a.js.map`,
    'a.js.map': '{',
    'b.min.js': 'b()\n//# sourceMappingURL=b.map',
    'b.map': mapTo('b.ts'),
  };
  const site = await built(files, { sourceMaps: true, prune: true });
  assert.deepEqual([originOf(site, 'a.js', 'second').slice(0, 2), site.read('b.map')], [['a.js', 2], files['b.map']]);
});

const COMPILED = {
  'css/a.less': '@import "../css-parts/ink";\n\n.outer {\n  .inner {\n    color: @ink;\n  }\n}',
  'css-parts/ink.less': '@ink: red;\r\n\r\n.part {\r\n  top: (1px + 1);\r\n}',
  'css/b.scss': '@use "my parts/size";\n\n.wide {\n  content: "é";\n  width: size.$big;\n}',
  'css/my parts/_size.scss': '$big: 31px;\n\n\n.sized { left: $big }',
};

test('the maps of Less and Sass lead to their sources, alone and in a bundle', async () => {
  const links = [sheet('css/a.less'), sheet('css/b.scss')];
  const files = { ...COMPILED, 'index.html': links.join(''), 'joined.html': block('css out/all.css', ...links) };
  const site = await built(files, { sourceMaps: true });
  for (const [alone, word, source, line] of [
    ['css/a.css', 'color', 'css/a.less', 5],
    ['css/a.css', 'top', 'css-parts/ink.less', 4],
    ['css/b.css', 'width', 'css/b.scss', 5],
    ['css/b.css', '.sized', 'css/my parts/_size.scss', 4],
  ]) {
    const text = COMPILED[source].replaceAll('\r', '');
    for (const name of [alone, 'out/all.css']) {
      const url = path.posix.relative(path.posix.dirname(name), source);
      assert.deepEqual(originOf(site, name, word), [url, line, text]);
    }
  }
});
