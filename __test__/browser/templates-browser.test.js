'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { precompileTemplate } = require('groundup-native');
const { visit } = require('../support/browser.js');
const { folderWith, page } = require('../support/site.js');

const read = (specifier) => fs.readFileSync(require.resolve(specifier), 'utf8');

/** Runs a module under a strict CSP, and returns what it passes to `report`. */
async function inChromium(code, files, body = '') {
  const head = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">
    <script type="module" src="main.mjs"></script>`;
  const main = `const report = (value) => (document.title = encodeURIComponent(JSON.stringify(value)));\n${code}`;
  const { title, errors, missing } = await visit(
    folderWith({ 'index.html': page(body, head), 'main.mjs': main, ...files }),
  );
  assert.deepEqual([...errors, ...missing], []);
  return JSON.parse(decodeURIComponent(title));
}

test('the browser entry has the four names, also on its default export', async () => {
  const entry = await import('groundup-native/browser');
  assert.deepEqual(Object.keys(entry.default), ['colors', 'Errors', 'HtmlCompiler', 'DOMinion']);
  for (const [name, value] of Object.entries(entry.default)) assert.equal(entry[name], value);
});

test('the language, in Chromium', async () => {
  const { actual, expected } = await inChromium(
    `import { HtmlCompiler } from './groundup.mjs';
    import { language, locale, outcomes, templates, throughDom } from './cases.mjs';
    const compiler = new HtmlCompiler(new DOMParser(), new XMLSerializer());
    report(outcomes([...language, ...throughDom], (text, data) => compiler.compileToString(templates, locale, data, text)));`,
    { 'groundup.mjs': read('groundup-native/browser'), 'cases.mjs': read('../support/template-cases.mjs') },
  );
  assert.deepEqual(actual, expected);
});

test('compile puts real HTML and SVG elements into a page', async () => {
  const found = await inChromium(
    `import { HtmlCompiler } from './groundup.mjs';
    const compiler = new HtmlCompiler(new DOMParser(), new XMLSerializer());
    const templates = { row: '<tr><td><input value="{{v}}"><svg><g/></svg></td></tr>' };
    compiler.compile(templates, {}, { k: 'row', v: '"a"' }, document.body);
    report([
      document.querySelector('tbody > tr input').value,
      document.querySelector('g') instanceof SVGGElement,
      compiler.compileToXML({}, {}, { v: '<' }, '<p>&nbsp;{{v}}<br></p>').documentElement.textContent,
    ]);`,
    { 'groundup.mjs': read('groundup-native/browser') },
    '<table><tbody><tr replace-with="k"></tr></tbody></table>',
  );
  assert.deepEqual(found, ['"a"', true, '\u00a0<']);
});

test('precompiled modules run where the CSP forbids eval', async () => {
  const [text, templates] = ["{{i@l}}{{i:'row'}}{{/i@l}}", { row: '<li>{{.}}</li>' }];
  const found = await inChromium(
    `import alone from './alone.mjs';
    import small from './small.mjs';
    let refusal;
    try { new Function(''); } catch (error) { refusal = error.name; }
    report([refusal, alone({ l: [1, '<'] }), small({ l: [2] })]);`,
    {
      'alone.mjs': precompileTemplate(text, { templates }),
      'small.mjs': precompileTemplate(text, { templates, runtime: './runtime.mjs' }),
      'runtime.mjs': read('groundup-native/browser/runtime'),
    },
  );
  assert.deepEqual(found, ['EvalError', '<li>1</li><li>&lt;</li>', '<li>2</li>']);
});
