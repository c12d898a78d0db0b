'use strict';
// `bundle` and `inline` keep what a browser does with modules, or leave them alone.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertSame } = require('../support/browser.js');
const { RED, built, page, say, script } = require('../support/site.js');

const module_ = (src) => script(src, 'type="module"');
const app = (files, more = '') => ({ 'index.html': page(module_('app.js') + more), ...files });
const counter = 'let n = 0; export const next = () => ++n;';
const later = (url) =>
  `<script>finished = new Promise((onload) => addEventListener('load', () => document.head.append(Object.assign(document.createElement('script'), { type: 'module', src: ${url}, onload }))))</script>`;

const cases = {
  'a tag that awaits the next': [
    app(
      { 'app.js': `await new Promise((go) => (self.go = go)); ${say('"a"')}`, 'b.js': `${say('"b"')} go()` },
      module_('b.js'),
    ),
    '[b][a]',
  ],
  'a tag that throws before the next': [app({ 'app.js': 'absent()', 'b.js': say('"b"') }, module_('b.js')), '[b]'],
  'an import that awaits its sibling': [
    app({
      'app.js': 'import "./a.js"; import "./b.js"',
      'a.js': `await new Promise((go) => (self.go = go)); ${say('"a"')}`,
      'b.js': `${say('"b"')} go()`,
    }),
    '[b][a]',
  ],
  'a lazy module that is never loaded': [
    app({
      'app.js': `import './n.js'; ${say('"app"')} onclick = () => import('./chart.js')`,
      'n.js': '',
      'chart.js': 'absent()',
    }),
    '[app]',
  ],
  'a lazy module that shares an import': [
    app({
      'app.js': `import { next } from './count.js'; next(); self.finished = import('./late.js')`,
      'late.js': `import { next } from './count.js'; ${say('next()')}`,
      'count.js': counter,
    }),
    '[2]',
  ],
  'one file under two queries': [
    app({
      'app.js': `import { next as a } from './count.js?a'; import { next as b } from './count.js?b'; ${say('[a(), b()]')}`,
      'count.js': counter,
    }),
    '[1,1]',
  ],
  'the query of import.meta.url': [
    app({
      'app.js': `import mode from './w.js?dark'; ${say('mode')}`,
      'w.js': 'export default new URL(import.meta.url).search',
    }),
    '[?dark]',
  ],
  'typeof require': [app({ 'app.js': 'import "./lib.js"', 'lib.js': say('typeof require') }), '[undefined]'],
  'a direct eval': [
    app({
      'app.js': `import './lib.js'; const own = 'app'; ${say('eval("own")')}`,
      'lib.js': `const own = 'lib'; ${say('own')}`,
    }),
    '[lib][app]',
  ],
  'a module that a script adds later': [
    app(
      {
        'app.js': `import { next } from './count.js'; next()`,
        'plugin.js': `import { next } from './count.js'; ${say('next()')}`,
        'count.js': counter,
      },
      later('"plugin.js"'),
    ),
    '[2]',
  ],
  'a module that is added under a computed name, and imports the entry': [
    app(
      { 'app.js': `${counter} next()`, 'plugin.js': `import { next } from './app.js'; ${say('next()')}` },
      later('atob("cGx1Z2luLmpz")'),
    ),
    '[2]',
  ],
};
for (const [what, [files, title]] of Object.entries(cases)) {
  for (const options of [{}, { bundle: true }, { inline: 'all' }]) {
    test(`${what} runs as it did, with ${JSON.stringify(options)}`, async () => {
      assert.equal((await assertSame(files, options)).title, title);
    });
  }
}

test('bundle joins what runs at once, and a lazy chunk stays out of the first download', async () => {
  const files = {
    'index.html': page(module_('js/app.js')),
    'js/app.js': 'import { label } from "./lib.js"; document.title = label; onclick = () => import("./routes/a.js?x")',
    'js/lib.js': 'export const label = "home"',
    'js/routes/a.js': 'import "./b.js"; document.title = "ONLY AFTER A CLICK"',
    'js/routes/b.js': '',
  };
  const site = await assertSame(files, { bundle: true, prune: true });
  const [bundle, ...others] = site.requests.filter((name) => name.endsWith('.js'));
  assert.deepEqual([others, site.names], [[], ['index.html', bundle, 'js/routes/a.js', 'js/routes/b.js']]);
  assert.match(site.read(bundle), /import\(.\.\/routes\/a\.js\?x.\)/);
});

test('bundle does not move a remote import ahead of a local one', async () => {
  const withImports = async (code) =>
    (await built(app({ 'app.js': code, 'set.js': 'self.a = 1' }), { bundle: true })).read('index.html');
  assert.match(await withImports('import "./set.js"; import "https://cdn.example/a.js"'), /app\.js/);
  assert.match(await withImports('import "https://cdn.example/a.js"; import "./set.js"'), /bundle-/);
});

test('a single file holds what an imported sheet names', async () => {
  const files = app(
    {
      'app.js': `import look from './look.css' with { type: 'css' }; document.adoptedStyleSheets = [look]`,
      'look.css': 'p { height: 50px; background: url(a.png) }',
      'a.png': RED,
    },
    '<p></p>',
  );
  assert.deepEqual((await assertSame(files, { inline: 'all' })).requests, ['index.html']);
});
