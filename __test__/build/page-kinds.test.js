'use strict';
// Pages that something else reads after the build: a framework, a template engine or an XML parser.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { minifyHtmlSync } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { RED, block, built, page, say, script, sheet } = require('../support/site.js');

const bodyOf = (html) => html.slice(html.indexOf('<body'));
const RENDERED = '<p   class="a">One.  Two.\n\nThree.</p><!-- Note --><img src="a.png"><script>var  data = 1</script>';

const hydrated = {
  React: { marks: '<!--$--><!--/$-->' },
  'React, by its texts': { marks: '<b>likes<!-- -->3</b>' },
  'Next.js': { marks: '<div id="__next"></div>' },
  Vue: { marks: '<!--[--><!--]-->' },
  'Vue 2': { marks: '<div data-server-rendered="true"></div>' },
  Angular: { marks: '<app-root ngh="0"></app-root>' },
  Solid: { marks: '<div data-hk="00"></div>' },
  Astro: { marks: '<astro-island renderer-url="r.js"></astro-island>' },
  SvelteKit: { marks: '<script>__sveltekit_1a2b = {}</script>' },
  'a shadow root': { marks: '<div><template shadowrootmode="open"></template></div>' },
  'a script': { code: 'function start() { (0, dom.hydrateRoot)(document, app) }' },
  'a lazy module': { code: 'function start() { import("./client.js") }', 'client.js': 'hydrate(app, root)' },
};
for (const [by, { marks = '', code = '', ...more }] of Object.entries(hydrated)) {
  test(`a page that will be hydrated by ${by} keeps its body`, async () => {
    const html = page(marks + RENDERED + script('app.js'), '<!-- Head -->');
    for (const options of [{}, { minify: 'max', hash: 'names', inline: 4096 }]) {
      const site = await built({ 'index.html': html, 'app.js': code, 'a.png': RED, ...more }, options);
      assert.equal(bodyOf(site.read('index.html')), bodyOf(html));
      assert.doesNotMatch(site.read('index.html'), /Head/);
    }
  });
}

test('minifyHtml keeps a body that will be hydrated', () => {
  const html = page(`<!--$-->${RENDERED}<!--/$-->`);
  assert.equal(bodyOf(minifyHtmlSync(html).code), bodyOf(html));
});

test('only prose and markup go from among the comments', () => {
  const marks = ['container', 'teleport start', '/&', ' HTML_TAG_END ', 'ngetn', 'Blazor:{"a":1}', ' v:if ', '#3', 'x'];
  const prose = [
    ' Sidebar ',
    'Sidebar',
    ' /.row ',
    'end of the menu',
    ' TODO: later ',
    '<p>old</p>',
    '\n  a\n',
    '菜单',
  ];
  const minified = (inside) => minifyHtmlSync(`<p><!--${inside}--></p>`).code;
  for (const inside of marks) assert.equal(minified(inside), `<p><!--${inside}--></p>`);
  for (const inside of prose) assert.equal(minified(inside), '<p></p>');
});

test('a page whose script walks its comments keeps them', async () => {
  const read = say('document.createTreeWalker(document, NodeFilter.SHOW_COMMENT).nextNode().data');
  await assertSame({ 'index.html': page(`<!-- Some words -->${script('a.js')}`), 'a.js': read });
});

test('the text of a custom element stays, also round a tag', () => {
  const html = '<md-text>\nfirst <kbd>K</kbd>\n\n    code\n</md-text>';
  assert.equal(minifyHtmlSync(html).code, html);
});

const templates = {
  'a.jsp': '<jsp:include page="head.jsp" /><c:out value="${a}" default=""/>',
  'tags.html': '<c:if test="a"></c:if>',
  'a.cshtml': '@if (Model.On) {\n  <img src="@Model.Url"><img src="~/a.png">\n}',
  'thymeleaf.html': '<script th:inline="javascript">var user = /*[[${user}]]*/ "Guest";</script>',
  'data-th.html': '<p data-th-text="name"></p>',
  'liquid.html': '{%- assign a = "b   c" -%}',
  'go.html': '{{- range .Items }}{{ end -}}',
  'yaml.html': '---\r\nmenu:\r\n  main: <b>a</b>   <b>b</b>\r\n---\r\n',
  'toml.html': '+++\n  title = "a   b"\n+++\n',
  'ssi.html': '<!--#include virtual="foot.html" -->',
  'a.shtml': '',
  'short.html': '<?echo "<b>a</b>   <b>b</b>";?>',
  'placeholder.html': '<b title="${name}"></b>',
  'freemarker.html': '<#if user></#if>',
  'velocity.html': '#if ($user) a #end',
  'smarty.html': '<b>{$name}</b>',
  'toolkit.html': '[% name %]',
};
for (const [name, tags] of Object.entries(templates)) {
  test(`the template ${name} loses only prose comments and whitespace between two tags`, async () => {
    const rest =
      '<x-field  value="" /></x-field>a   b<style>@media print {\n #menu { top: 0px } }</style><script>if ( a ) { { b() } }</script>';
    const kept = `${tags}${rest}<!-- IF user --><!-- <b>old</b> -->{<!-- A -->{`;
    for (const minify of [true, 'max']) {
      const site = await built(
        { [name]: `${kept}<ul>\n   <!-- Items -->\n  <li>  </li></ul>` },
        { pages: name, minify },
      );
      assert.deepEqual([site.read(name), site.warnings], [`${kept}<ul>\n<li> </li></ul>`, []]);
    }
  });
}

test("a server's placeholder in a script of a plain page stays as written", () => {
  const html = '<script>if ( "${user.role}" === "admin" ) open()</script>';
  assert.equal(minifyHtmlSync(html, { minify: 'max' }).code, html);
  assert.equal(minifyHtmlSync('<script>f( `${a}` )</script>').code, '<script>f(`${a}`);</script>');
});

test('nothing that is embedded in a template forms a tag of its language', async () => {
  const drawing = '<svg xmlns="http://www.w3.org/2000/svg"><style>@media print{#a{fill:red}}</style></svg>';
  const body = `<p id="menu">{{ name }}</p><img src="a.svg"><iframe src="f.html"></iframe>${script('a.js')}`;
  const files = {
    'index.html': page(body, `${sheet('a.css')}<style>p { background: url(a.svg) }</style>`),
    'f.html': page('<p>{# a #}</p>'),
    'a.css': '@media screen {\n #menu { color: red } }',
    'a.js': `if (window) { { ${say('"{%"')} } }`,
    'a.svg': drawing,
  };
  const site = await assertSame(files, { inline: 'all' });
  assert.deepEqual([site.read('index.html').match(/\{[{#%]/g), site.requests], [['{{'], ['index.html']]);
});

test('XHTML stays well-formed, with or without its declaration', async () => {
  const head = `${script('a.js', 'defer="defer"')}${script('b.js', 'defer="defer"')}
    ${block('css all.css', '<link rel="stylesheet" href="a.css"></link>')}`;
  const markup = `<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml"><head><title>t</title>${head}</head>
    <body><p class="a">one<br/>two</p><input disabled="disabled" value=""/><script>//<![CDATA[\n${say('1 < 2')}\n//]]></script></body></html>`;
  const files = { 'a.js': say('"a"'), 'b.js': say('"b"'), 'a.css': 'p { color: red }' };
  for (const declaration of ['', '<?xml version="1.0"?>\n']) {
    for (const options of [{ bundle: true, minify: 'max' }, { inline: 'all' }]) {
      const site = { ...files, 'index.xhtml': declaration + markup };
      const { title } = await assertSame(site, { pages: '*.xhtml', ...options }, 'index.xhtml');
      assert.equal(title, 't[a][b][true]');
    }
  }
});

test("AMP's boilerplate stays as written", () => {
  const html = '<style amp-boilerplate>body { -webkit-animation: a 8s; animation: a 8s }</style>';
  assert.equal(minifyHtmlSync(html, { targets: 'defaults' }).code, html);
});
