'use strict';
// What `verify` finds only by using a page.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const { once } = require('node:events');
const { test } = require('node:test');
const { PNG } = require('pngjs');
const { outside } = require('../../scripts/outside.js');
const { built, page, script, sheet } = require('../support/site.js');
const { comparing, findings, statuses, verifying } = require('../support/verifying.js');

/** Each case is a page's body, the name and the text of a file that it needs, and that file spoiled. */
async function findingsIn(cases) {
  const [files, spoiled] = [{}, {}];
  for (const [name, [body, type, good, bad = '']] of Object.entries(cases)) {
    files[`${name}.html`] = page(body + { js: script, css: sheet }[type](`${name}.${type}`));
    [files[`${name}.${type}`], spoiled[`${name}.${type}`]] = [good, bad];
  }
  return findings(await comparing(files, spoiled));
}

const on = (selector, type, code) =>
  `document.querySelector('${selector}').addEventListener('${type}', () => { ${code} });`;
const MENU = 'document.querySelector("p")';
const OUTPUT = '<output></output>';
const show = (text) => `document.querySelector('output').textContent = ${text};`;

test('each way of using a page finds what has stopped working', async () => {
  const found = await findingsIn({
    choose: [`<select><option>a<option>b</select>${OUTPUT}`, 'js', on('select', 'change', show('"chosen"'))],
    click: [`<span id=go>Go</span>${OUTPUT}`, 'js', on('#go', 'click', `setTimeout(() => { ${show('"late"')} }, 600)`)],
    close: [
      '<button>Menu</button><p hidden>a</p>',
      'js',
      on('button', 'click', `${MENU}.hidden = !${MENU}.hidden`),
      on('button', 'click', `${MENU}.hidden = false`),
    ],
    delegated: ['<div class=card>Card</div>', 'js', 'onclick = ({ target }) => target.closest(".card") && alert()'],
    dialog: ['<button>Ask</button>', 'js', on('button', 'click', 'confirm("Sure?")')],
    enter: ['<h1>Samovar</h1><form><input name=q></form>', 'js', on('form', 'submit', 'event.preventDefault()')],
    focus: ['<a href=#a>Skip</a>', 'css', 'a:focus-visible { outline: 9px solid red }'],
    link: ['<a href=a.html>a</a> <a href=b.html>b</a>', 'js', '', 'document.links[1].href = "c.html"'],
    hover: ['<p class=tip>Text</p>', 'css', '.tip:hover { box-shadow: 0 0 0 9px red }'],
    scroll: [
      `<div style="height:3000px"></div>${OUTPUT}<div style="height:3000px"></div>`,
      'js',
      `new IntersectionObserver(([{ isIntersecting }]) => { if (isIntersecting) ${show('"seen"')} })
        .observe(document.querySelector('output'))`,
    ],
    shadow: [
      '<div><template shadowrootmode=open><button>In</button></template></div>',
      'js',
      'document.querySelector("div").shadowRoot.firstChild.onclick = () => (document.title = "hit")',
    ],
    spin: ['<p style="animation: spin 1s infinite">a</p>', 'css', '@keyframes spin { to { rotate: 1turn } }'],
    submenu: [
      '<div>Menu<p>a</p></div>',
      'css',
      'p { display: none } :is(:hover, :focus) > p { display: block }',
      'p { display: none }',
    ],
    type: [`<h1>Samovar</h1><input>${OUTPUT}`, 'js', on('input', 'input', show('event.target.value'))],
  });
  for (const name of ['focus.html', 'hover.html']) assert.match(found[name].pop(), /^\d+ pixels differ/);
  assert.deepEqual(found, {
    'choose.html': ['open choose.html', 'choose another value in select "ab"', 'text: "a\\nb\\nchosen" became "a\\nb"'],
    'click.html': ['open click.html', 'click span#go "Go"', 'text: "Golate" became "Go"'],
    'close.html': [
      'open close.html',
      'click button "Menu"',
      'click button "Menu"',
      'text: "Menu" became "Menu\\n\\na"',
    ],
    'delegated.html': ['open delegated.html', 'click div.card "Card"', 'outcome: alert() became nothing'],
    'dialog.html': ['open dialog.html', 'click button "Ask"', 'outcome: confirm(Sure?) became nothing'],
    'enter.html': [
      'open enter.html',
      'type "samova" into input',
      'press Enter',
      'outcome: nothing became goes to /enter.html?q=samova',
    ],
    'focus.html': ['open focus.html', 'press Tab'],
    'hover.html': ['open hover.html', 'hover p.tip "Text"'],
    'link.html': ['a link: "/b.html" became "/c.html"'],
    'scroll.html': ['open scroll.html', 'scroll to the end', 'text: "seen" became ""'],
    'shadow.html': ['open shadow.html', 'click button "In"', 'title: "hit" became ""'],
    'spin.html': ['animation no longer runs: spin'],
    'submenu.html': ['open submenu.html', 'hover div "Menua"', 'text: "Menu\\n\\na" became "Menu"'],
    'type.html': ['open type.html', 'type "samova" into input', 'text: "Samovar\\nsamova" became "Samovar"'],
  });
});

test('a finding has only the steps that it needs, and pictures of what they lead to', async () => {
  const body = `<button id=cover>Cover</button><button id=idle>Idle</button><button id=menu>Menu</button>
    <ul hidden><li><a href=#>One</a><li><a href=#>Two</a></ul><div hidden style="position:fixed;inset:0"></div>`;
  const common = `${on('#cover', 'click', 'document.querySelector("div").hidden = false')}
    ${on('#menu', 'click', 'document.querySelector("ul").hidden = false')}
    ${on('ul', 'click', 'document.querySelector("ul").hidden = true')}`;
  const paint = on('li + li a', 'click', 'document.body.style.background = "#f00"');
  const run = () =>
    comparing({ 'index.html': page(body + script('a.js')), 'a.js': common + paint }, { 'a.js': common });
  const [first, second] = [await run(), await run()];
  const [{ steps, stepsTaken, pictures }] = first.pages;
  assert.deepEqual(steps, ['open index.html', 'click button#menu "Menu"', 'click a (number 2) "Two"']);
  assert.deepEqual([second.pages[0].steps, second.pages[0].stepsTaken], [steps, stepsTaken]);
  const corner = (file) => PNG.sync.read(fs.readFileSync(file)).data.toString('hex', 0, 3);
  assert.deepEqual(Object.values(pictures).map(corner), ['ff0000', 'ffffff']);
});

test('a phone and the dark scheme are tried where the sheets tell them apart', async () => {
  const found = await findingsIn({
    dark: ['<p>a</p>', 'css', '@media (prefers-color-scheme: dark) { p { color: red } }'],
    menu: [
      `<style>button { display: none } @media (width < 500px) { button { display: block } }</style><button>=</button>`,
      'js',
      on('button', 'click', 'document.title = "open"'),
    ],
    new: ['<p>a</p>', 'css', '', '@media (max-width: 500px) { p { color: red } }'],
  });
  const phone = 'use a window 390 pixels wide';
  assert.deepEqual(found, {
    'dark.html': ['use the dark scheme', 'open dark.html', 'p color: rgb(255, 0, 0) became rgb(0, 0, 0)'],
    'menu.html': [phone, 'open menu.html', 'click button "="', 'title: "open" became ""'],
    'new.html': [phone, 'open new.html', 'p color: rgb(0, 0, 0) became rgb(255, 0, 0)'],
  });
});

test("each page that the home page's service worker stores is opened offline", async () => {
  const storing = (...names) => `oninstall = (event) =>
      event.waitUntil(caches.open('c').then((cache) => cache.addAll(${JSON.stringify(names)})));
    onfetch = (event) => event.respondWith(caches.match(event.request).then((found) => found ?? fetch(event.request)));`;
  const files = {
    'index.html': page('<script>navigator.serviceWorker.register("sw.js")</script>'),
    'a.html': page('<p>a</p>', sheet('a.css')),
    'b.html': page('b'),
    'never.html': page('never'),
    'a.css': 'p { color: red }',
    'sw.js': storing('index.html', 'a.html', 'a.css', 'b.html'),
  };
  const found = findings(await comparing(files, { 'sw.js': storing('index.html', 'a.html') }));
  const start = ['open index.html', 'wait for the service worker', 'go offline'];
  assert.match(found['b.html'].pop(), /^the page does not open: net::ERR_/);
  assert.deepEqual(found, {
    'a.html': [...start, 'open a.html', 'p color: rgb(255, 0, 0) became rgb(0, 0, 0)'],
    'b.html': [...start, 'open b.html'],
  });
});

test('the service worker of offline is no difference', async () => {
  const site = await built(
    { 'index.html': page('<p>a</p>', sheet('a.css')), 'a.css': 'p { color: red }' },
    { offline: true },
  );
  assert.deepEqual(statuses(await verifying(site)), { 'index.html': 'same' });
});

test('no form, window, worker or socket reaches another server', async (context) => {
  let connections = 0;
  const other = http.createServer((_, response) => response.end()).on('connection', () => (connections += 1));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  context.after(() => other.close());
  const url = `http://127.0.0.1:${other.address().port}/`;
  const calls = `fetch('${url}', { method: 'POST', mode: 'no-cors' }).catch(() => {}); new WebSocket('${url}');`;
  const body = (
    action,
  ) => `<form method=post action="${action}" target=_blank><input name=a><button>Send</button></form>
    <a href="${url}" target=_blank>Away</a> <button id=open onclick="window.open('${url}')">Open</button>
    <button id=call onclick="${calls} navigator.sendBeacon('${url}'); new Worker('calls.js')">Call</button>
    <script>navigator.serviceWorker.register('calls.js')</script>`;
  const files = { 'index.html': page(body(url)), 'calls.js': calls };
  const { same, pages } = await comparing(files, {});
  assert.deepEqual([same, findings({ pages }), pages[0].stepsTaken >= 7], [true, {}, true]);
  const [{ differences }] = (await comparing(files, { 'index.html': page(body(`${url}b`)) })).pages;
  assert.deepEqual(differences, [`outcome: goes to ${url} with a=send became goes to ${url}b with a=send`]);
  assert.equal(connections, 0);
});

test('a step whose result varies by itself proves nothing, and hides no other', async () => {
  const body = `<button id=dice onclick="${show('crypto.randomUUID()').replaceAll('"', "'")}">Dice</button>
    <button id=go>Go</button>${OUTPUT}${script('a.js')}`;
  const files = { 'index.html': page(body), 'a.js': on('#go', 'click', 'document.title = "gone"') };
  const { same, pages } = await comparing(files, {});
  assert.deepEqual([same, pages[0].status, pages[0].steps.at(-1)], [true, 'unstable', 'click button#dice "Dice"']);
  assert.deepEqual(findings(await comparing(files, { 'a.js': '' })), {
    'index.html': ['open index.html', 'click button#go "Go"', 'title: "gone" became ""'],
  });
});

test('interact: false only loads the page', async () => {
  const files = {
    'index.html': page(`<button>Go</button>${script('a.js')}`),
    'a.js': on('button', 'click', 'alert()'),
  };
  const { same, pages } = await comparing(files, { 'a.js': '' }, { interact: false });
  assert.deepEqual([same, pages[0].stepsTaken], [true, 0]);
});

test('a control that pages share is tried once, unless a page has changed it', async () => {
  const withMenu = (text, more = 'data-menu') => page(`<button ${more}>Menu</button><p>${text}</p>${script('a.js')}`);
  const files = {
    'a.html': withMenu('a'),
    'b.html': withMenu('b'),
    'c.html': withMenu('c'),
    'a.js': 'onclick = ({ target }) => target.matches("[data-menu]") && alert("menu")',
  };
  const steps = ({ pages }) => pages.map(({ stepsTaken }) => stepsTaken);
  const result = await comparing(files, { 'c.html': withMenu('c', '') });
  assert.deepEqual([steps(result), Object.keys(findings(result))], [[3, 2, 3], ['c.html']]);
  assert.deepEqual(steps(await comparing(files, {}, { all: true })), [3, 3, 3]);
});

test('a shared control is tried again where a further script or sheet drives it', async () => {
  const jquery = fs.readFileSync(
    outside({ 'startbootstrap-sb-admin-2': '4.1.4' }).file('startbootstrap-sb-admin-2/vendor/jquery/jquery.min.js'),
  );
  const withButton = (more) => page(`<button class=go>Go</button>${script('jquery.js')}${script('base.js')}${more}`);
  const files = {
    'base.html': withButton(''),
    'jquery.html': withButton(script('on.js')),
    'listener.html': withButton(script('listener.js')),
    'sheet.html': withButton(sheet('a.css')),
    'jquery.js': jquery,
    'base.js': '$(document).on("click", "button", function () { this.className = "done"; });',
    'on.js': '$(document).on("click", ".go", function () { alert(1); });',
    'listener.js': 'addEventListener("click", function () { alert(2); });',
    'a.css': '.done { color: red }',
  };
  const found = findings(await comparing(files, { 'on.js': '', 'listener.js': '', 'a.css': '' }));
  assert.deepEqual(Object.keys(found), ['jquery.html', 'listener.html', 'sheet.html']);
});

test('of many controls that are alike, one that the target has wired otherwise is tried', async () => {
  const buttons = [...'abcdefghij'].map((name) => `<button id=${name}>Go</button>`).join('');
  const wiring = (selector) =>
    `for (const one of document.querySelectorAll('${selector}')) one.onclick = () => alert();`;
  const files = { 'index.html': page(buttons + script('a.js')), 'a.js': wiring('button') };
  assert.deepEqual(findings(await comparing(files, { 'a.js': wiring('button:not(#i)') })), {
    'index.html': ['open index.html', 'click button#i "Go"', 'outcome: alert() became nothing'],
  });
});
