'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { Errors, HtmlCompiler, compileTemplate, precompileTemplate } = require('groundup-native');
const browserParser = require('../../lib/browser/template/parser/main.js');
const { cached } = require('../../lib/browser/template/cache.js');
const { outside } = require('../../scripts/outside.js');
const { chooser, folderWith } = require('../support/site.js');

const cases = import('../support/template-cases.mjs');
const DOMS = ['xmldom-0.1', 'xmldom', 'xmldom-0.8', '@xmldom/xmldom'];
const doms = outside({
  xmldom: '0.6.0',
  '@xmldom/xmldom': '0.9.12',
  'xmldom-0.1': 'npm:xmldom@0.1.27',
  'xmldom-0.8': 'npm:@xmldom/xmldom@0.8.10',
});
const load = async (code) => (await import(pathToFileURL(path.join(folderWith({ 't.mjs': code }), 't.mjs')))).default;

test('the language, with no DOM', async () => {
  const { language, locale, outcomes, templates } = await cases;
  const { actual, expected } = outcomes(language, (text, data) => compileTemplate(text, { templates, locale })(data));
  assert.deepEqual(actual, expected);
});

for (const name of DOMS) {
  const { DOMParser, XMLSerializer } = doms.require(name);
  const compiler = new HtmlCompiler(new DOMParser(), new XMLSerializer());
  const serialize = (node) => new XMLSerializer().serializeToString(node);

  test(`the language, through ${name}`, async () => {
    const { language, locale, outcomes, templates, throughDom } = await cases;
    const { actual, expected } = outcomes([...language, ...throughDom], (text, data) =>
      compiler.compileToString(templates, locale, data, text),
    );
    assert.deepEqual(actual, expected);
  });

  test(`compileToXML gives a Document of ${name}`, () => {
    const text = '<p title="{{v}}">&nbsp;<br><script>a<b&&c</script><i replace-with="t"></i></p>';
    const document = compiler.compileToXML({ t: '<b>{{v}}</b>' }, {}, { v: '"', t: 't' }, text);
    const root = document.documentElement;
    assert.equal(document.nodeType, 9);
    assert.equal(root.getAttribute('title'), '"');
    assert.deepEqual(
      Array.from(root.childNodes, (node) => `${node.nodeName} ${node.textContent}`),
      ['#text \u00a0', 'br ', 'script a<b&&c', 'b "'],
    );
    const replaced = compiler.compileToXML({ t: '<b>x</b>\n' }, {}, { t: 't' }, '<i replace-with="t"></i>');
    assert.equal(serialize(replaced.documentElement), '<b>x</b>');
  });

  test(`compile replaces elements of ${name} in place`, () => {
    const root = new DOMParser().parseFromString('<p>a<i replace-with="k"/>{{n}}</p>', 'text/xml').documentElement;
    assert.equal(compiler.compile({ t: '<b>{{n}}</b>{{#a.b}}' }, { 'a.b': 'c' }, { k: 't', n: 1 }, root), root);
    assert.equal(serialize(root), '<p>a<b>1</b>c{{n}}</p>');
  });
}

test('broken markup gives the same text through every xmldom, and none complains', (context) => {
  const complaints = ['warn', 'error'].map((level) => context.mock.method(console, level).mock);
  const compilers = DOMS.map((name) => doms.require(name)).map(
    ({ DOMParser, XMLSerializer }) => new HtmlCompiler(new DOMParser(), new XMLSerializer()),
  );
  const parts = `<p>|</p>|<li>|<b|>|/>| a=|"|'|&|&x;|<|<br>| |\n|x:y|<script>|</script>|]]>|<!--|-->`.split('|');
  const { string } = chooser(7);
  for (let round = 0; round < 2000; round += 1) {
    const text = string(parts, 12);
    assert.equal(new Set(compilers.map((compiler) => compiler.compileToString({}, {}, {}, text))).size, 1, text);
  }
  assert.deepEqual(
    complaints.flatMap(({ calls }) => calls),
    [],
  );
});

test('the constructor needs both tools, and keeps only them', () => {
  const isMissing = (key) => (error) => error instanceof Errors.MissingInput && error.details.key === key;
  assert.throws(() => new HtmlCompiler(), isMissing('domParser'));
  assert.throws(() => new HtmlCompiler({}), isMissing('xmlSerializer'));
  assert.equal(JSON.stringify(new HtmlCompiler({ a: 1 }, {})), '{"domParser":{"a":1},"xmlSerializer":{}}');
});

test('a value cannot leave an attribute that has single quotes or none', () => {
  const render = compileTemplate("<a a='{{v}}' b={{v}} c={{none}} {{v}}>");
  assert.equal(render({ v: "' =>" }), `<a a='&#39; =>' b=&#39;&#32;&#61;&#62; c="" &#39;&#32;&#61;&#62;>`);
});

test('the options of a call come before those of the template', () => {
  const inner = compileTemplate("[{{.:'own'}}]", { templates: { own: 'own' } });
  const render = compileTemplate("{{.:'a'}}{{.:'b'}}{{#x}}", { templates: { a: 'a', b: inner }, locale: { x: '1' } });
  assert.equal(render(), 'a[own]1');
  assert.equal(render({}, { templates: { a: 'A' }, locale: { x: '2' } }), 'A[own]2');
});

test('wrong arguments are refused', () => {
  assert.throws(() => compileTemplate(), { code: 'invalid-input' });
  assert.throws(() => compileTemplate('', { template: {} }), { code: 'unknown-option', hint: /"templates"/ });
  assert.throws(() => precompileTemplate('', { templates: { a: 1 } }), { code: 'invalid-option' });
});

test('a precompiled module stands alone, or imports the runtime', async () => {
  const text = "{{u:'row'}}{{u:'__proto__'}}{{#a.b}}</script>";
  const templates = { row: '<b>{{n}}</b>', ['__proto__']: 'p' };
  const runtime = pathToFileURL(require.resolve('groundup-native/browser/runtime')).href;
  const [alone, small] = [precompileTemplate(text, { templates }), precompileTemplate(text, { templates, runtime })];
  assert.doesNotMatch(alone, /\bimport\b|<\/script/);
  assert.ok(small.length < 1000);
  for (const render of [await load(alone), await load(small)]) {
    assert.equal(render({ u: { n: '<' } }, { locale: { 'a.b': 'c' } }), '<b>&lt;</b>pc</script>');
    assert.equal(render({}, { templates: { row: compileTemplate('r') } }), 'rpb</script>');
    assert.throws(() => render({}, { templates: { row: 'text' } }), { message: 'bad-input' });
  }
  await assert.rejects(load(small.replace('"version":1', '"version":0')), { message: 'bad-input' });
});

test('the two parsers give the same trees', () => {
  const parts = [
    ...'{{ }} {{{ }}} { } # {{# a . ? ! @ / $ : \' " é 😀 😀😀 [ ] % [# [!-- --] {{!-- --}}'.split(' '),
    ...'<a < > = x= /> <script> </script> <TITLE <!-- -->'.split(' '),
    ..."{{a}} {{{a}}} {{?a}} {{?!a}} {{/a}} {{$a}} {{@a}} {{i@l:n}} {{/i@l}} {{a:'t'}} {{a:b}}".split(' '),
    ..."{{'[',']'}} {{/'[',']'}} ['😀😀','é'] [/'😀😀','é'] {{'{','}'}} {{/'{','}'}} {{/'%','%'}}".split(' '),
    ...` |\n|\u00a0|<a |{{'%', '%'}}`.split('|'),
  ];
  const { string } = chooser(2025);
  for (let round = 0; round < 20_000; round += 1) {
    const text = string(parts, 40);
    assert.deepEqual(browserParser.parse(text), compileTemplate(text).tree, text);
  }
});

test('both parsers get through long runs of tags that never end', () => {
  const numbered = (write) => Array.from({ length: 50_000 }, (_, index) => write(index)).join('');
  for (const text of [
    ...['{', '{{#', '{{!--', '{{a ', "{{'", '<a b="{{c}}'].map((piece) => piece.repeat(100_000)),
    numbered((index) => `{{?a${index}}}`) + numbered((index) => `{{/b${index}}}`),
    numbered((index) => `{{'a${index}','b'}}`),
    numbered((index) => `{{'[','${index}'}}[!--{{/'[','${index}'}}`),
  ])
    assert.deepEqual(browserParser.parse(text), compileTemplate(text).tree);
});

test('nesting and expansion are bounded', () => {
  const nested = (count, open, close) => `${open.repeat(count)}x${close.repeat(count)}`;
  assert.throws(() => compileTemplate(`\n${nested(100_000, '{{@a}}', '{{/a}}')}`), { code: 'limit', line: 2 });
  const delimiters = nested(17, "{{'{{','}}'}}", "{{/'{{','}}'}}");
  for (const parse of [compileTemplate, browserParser.parse]) assert.throws(() => parse(delimiters), { code: 'limit' });

  const deep = nested(200, '{{@.}}', '{{/.}}').replace('x', "{{.:'deep'}}");
  assert.throws(() => compileTemplate(deep, { templates: { deep } })(), { code: 'limit' });
  assert.throws(() => compileTemplate(nested(40, '{{i@.}}', '{{/i@.}}'))([1, 2]), { code: 'limit' });
  const doubling = (last) =>
    Object.fromEntries(Array.from({ length: 60 }, (_, n) => [n, n < 59 ? `{{.:'${n + 1}'}}`.repeat(2) : last]));
  for (const last of ['', 'x'.repeat(1000)])
    assert.throws(() => compileTemplate("{{.:'0'}}", { templates: doubling(last) })(), { code: 'limit' });
});

test('the cache of trees forgets the oldest', () => {
  const parse = cached((text) => ({ text }));
  const first = parse('first');
  assert.equal(parse('first'), first);
  for (let index = 0; index < 1000; index += 1) parse(`${index}`);
  assert.notEqual(parse('first'), first);
});
