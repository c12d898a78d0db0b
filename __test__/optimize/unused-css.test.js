'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { check } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { built, folderWith, page, script, sheet } = require('../support/site.js');

const ONLY = { optimize: { unusedCss: true } };
const rulesFor = (names) => names.map((name) => `.${name}{color:red}`).join('');

/** The classes of `names` whose rules are left, in a site whose page has `body`. */
async function kept(names, body, more = {}, options = ONLY) {
  const site = await built({ 'index.html': page(body, sheet('a.css')), 'a.css': rulesFor(names), ...more }, options);
  return names.filter((name) => site.read('a.css').includes(`.${name}{`));
}

test('a rule stays if any page, fragment or template of the site has its names', async () => {
  const more = {
    'other.html': page('<p class="other">'),
    'parts/row.html': '<li class=row></li>',
    'inc/alert.php': '<div class="alert-<?= $kind ?>"></div>',
    'views/card.twig': '<div class="{{ wide ? "spread" : "tight" }}"></div>',
    'items.json': '[{ "html": "<b class=\\"loud\\">" }]',
  };
  const names = ['own', 'other', 'row', 'alert-danger', 'spread', 'loud'];
  assert.deepEqual(await kept([...names, 'never', 'alerts'], '<p class="own">', more), names);
});

test('a rule stays if a script holds its name, the start of it or the end of it', async () => {
  const code = `const prefix = 'tip'; el.className = [prefix, side].join('-') + ' step' + n + ' ' + kind + '--on';
    classes({ isOpen: true }); import('./later.js'); // never`;
  const names = ['tip-left', 'step12', 'menu--on', 'is-open', 'lazy-part'];
  const more = { 'a.js': code, 'later.js': 'el.classList.add("lazy-part")' };
  assert.deepEqual(await kept([...names, 'never', 'tips'], script('a.js'), more), names);
});

test('selectors, nesting, layers, animations and custom properties mean what they did', async () => {
  const css = `@layer low, high; @layer high { .gone { color: red } } @layer low { p { color: gray } }
    @layer high { :is(.gone, .a) { color: green } }
    :root { --tone: navy; --move: slide }
    p:not(.gone) { font-size: 20px }
    div:has(> .b), div:has(.gone) { background-color: var(--tone) }
    [class^="b"], a[href$=".gone"] { font-family: monospace }
    .a { & .gone { color: red } & + div { display: flex } }
    .gone::-moz-thing, .a { visibility: hidden }
    .b { animation: var(--move) 1s paused } .gone { animation: spin 1s }
    @keyframes slide { from { color: orange } } @keyframes spin { to { color: red } }`;
  const files = { 'index.html': page('<p class=a>a</p><div><p class=b>b</p></div>', sheet('a.css')), 'a.css': css };
  const left = (await assertSame(files, ONLY)).read('a.css');
  assert.doesNotMatch(left, /red|spin/);
  assert.match(left, /@keyframes slide/);
});

test('an animation stays for another style of the page, and a rule for a drawing that a script puts in', async () => {
  const head = '<style>.never{animation:spin 1s}@keyframes spin{to{top:0}}</style><style>p{animation:spin 1s}</style>';
  assert.match((await built({ 'index.html': page('<p>', head) }, ONLY)).read('index.html'), /<style>@keyframes spin/);
  const drawing = { 'map.svg': '<svg><path class="land"/></svg>' };
  assert.deepEqual(await kept(['land', 'never'], '<script>inject("map.svg")</script>', drawing), ['land']);
});

test('an inline style is trimmed too, and a file that only a dropped rule names is pruned', async () => {
  const files = {
    'index.html': page('<p class=a>', `<style>.a{top:0}.never{top:1px}</style>${sheet('a.css')}`),
    'a.css': '.never{background:url(x.png)}',
    'x.png': 'x',
  };
  const site = await built(files, { ...ONLY, prune: true });
  assert.match(site.read('index.html'), /<style>\.a\{top:0\}<\/style>/);
  assert.deepEqual(site.pruned, ['x.png']);
});

for (const [doubt, body, more] of [
  ['a remote script', script('https://cdn.example/widgets.js')],
  ['a script that is missing', script('/socket.io/client.js')],
  ['a script that does not parse', script('a.js'), { 'a.js': 'function (' }],
  ['a script that loads a remote one', script('a.js'), { 'a.js': 'tag.src = "https://cdn.example/more.js?id=" + id' }],
  ['a remote import', '<script type=module>import "https://cdn.example/lit"</script>'],
  ['a script that reads the rules', '<script>show(document.styleSheets[0].cssRules[1])</script>'],
  ['a class that the server fills in', '<p class="<?= $kind ?>">'],
  [
    'markup that a child template prints',
    '{% block body %}{% endblock %}',
    { 'post.html': '{% block body %}{{ post.html|safe }}{% endblock %}' },
  ],
  ['a template that links the sheet', '', { 'admin.php': '<link rel=stylesheet href="a.css">' }],
])
  test(`${doubt} keeps every rule`, async () => assert.deepEqual(await kept(['never'], body, more), ['never']));

test('a sheet that caches keep for good does not change with the pages', async () => {
  const head = sheet('app-B3xk9Q2a.css') + sheet('b.css?v=2');
  const site = await built(
    { 'index.html': page('', head), 'app-B3xk9Q2a.css': '.never{top:0}', 'b.css': '.never{top:0}' },
    ONLY,
  );
  assert.deepEqual([site.read('app-B3xk9Q2a.css'), site.read('b.css')], ['.never{top:0}', '.never{top:0}']);
});

test('keep, trust and exclude say what the build cannot know', async () => {
  const names = ['a1', 'state-on', 'X9', 'never'];
  const keeping = { optimize: { unusedCss: { keep: ['.a1', 'state-*', /^x\d$/i] } } };
  assert.deepEqual(await kept(names, '', {}, keeping), ['a1', 'state-on', 'X9']);
  const trusting = { optimize: { unusedCss: true, trust: 'stats.example' } };
  assert.deepEqual(await kept(names, script('https://stats.example/count.js'), {}, trusting), []);
  assert.deepEqual(await kept(names, '', {}, { optimize: { unusedCss: true, exclude: '*.css' } }), names);
});

test('check says why a sheet keeps its rules', async () => {
  const source = folderWith({
    'index.html': page(script('https://cdn.example/a.js'), sheet('a.css')),
    'a.css': 'p{top:0}',
  });
  const { notes } = await check({ source, ...ONLY });
  assert.match(notes.map(({ message }) => message).join(), /a\.css keeps all its rules: what .*index\.html:6:\d+ does/);
});
