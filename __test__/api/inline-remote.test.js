'use strict';
const assert = require('node:assert/strict');
const http = require('node:http');
const { after, before, test } = require('node:test');
const { inline, inlineSync } = require('groundup-native');
const { RED, folderWith, script, sheet } = require('../support/site.js');

const asked = [];
const routes = {
  '/a.js': (reply) => reply.end('remote()'),
  '/main.js': (reply) => reply.end('import { two } from "./lib/two.js"; show(two)'),
  '/lib/two.js': (reply) => reply.end('export const two = "deux"'),
  '/moved.css': (reply) => reply.writeHead(302, { location: '/deep/a.css' }).end(),
  '/deep/a.css': (reply) => reply.end('p { background: url(dot), url(/secret.txt), url(file:///secret.txt) }'),
  '/deep/dot': (reply) => reply.end(RED),
  '/stall.js': (reply) => reply.write('never'),
  '/huge.js': (reply) => reply.end(Buffer.alloc(5000, ' ')),
};
const server = http.createServer((request, reply) => {
  asked.push(request.url);
  (routes[request.url] ?? (() => reply.writeHead(404).end()))(reply);
});
let origin;
before(async () => {
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  origin = `http://127.0.0.1:${server.address().port}`;
});
after(() => server.close().closeAllConnections());

test('nothing is fetched unless the user asks, and never a link or a frame', async () => {
  const tags = `<a href="${origin}/link">x</a><iframe src="${origin}/frame.html"></iframe>`;
  assert.equal((await inline(script(`${origin}/a.js`))).warnings[0].code, 'not-embedded');
  assert.equal((await inline(tags, { remote: true })).html, tags);
  assert.deepEqual(asked, []);
  assert.throws(() => inlineSync(tags, { remote: true }), { code: 'invalid-option' });
});

test("a remote sheet's URLs start where its redirects ended, and never lead to a local file", async () => {
  const source = folderWith({ 'secret.txt': 'secret' });
  const { html, files, warnings } = await inline(sheet(`${origin}/moved.css`), { remote: true, source });
  const image = `data:image/png;base64,${RED.toString('base64')}`;
  assert.equal(
    html,
    `<style>p { background: url(${image}), url(${origin}/secret.txt), url(file:///secret.txt) }</style>`,
  );
  assert.deepEqual(
    [files, warnings.map(({ code, file }) => [code, file])],
    [[], [['download', `${origin}/deep/a.css`]]],
  );
});

test('remote modules are bundled', async () => {
  const { html } = await inline(script(`${origin}/main.js`, 'type="module"'), { remote: true, minify: true });
  assert.match(html, /^<script type="module">show\(.deux.\);<\/script>$/);
});

test('a file that does not match its integrity attribute is not embedded', async () => {
  const hash = require('node:crypto').createHash('sha384').update('remote()').digest('base64');
  const tag = (digest) => script(`${origin}/a.js`, `integrity="sha384-${digest}" crossorigin`);
  assert.equal((await inline(tag(hash), { remote: true })).html, '<script>remote()</script>');
  assert.match((await inline(tag(`A${hash}`), { remote: true })).warnings[0].message, /integrity/);
});

for (const [name, reason] of Object.entries({
  'none.js': /answered 404/,
  'stall.js': /more than 500 ms/,
  'huge.js': /larger than 4000/,
})) {
  test(`${name} gives a warning, or an error when its tag is marked`, async () => {
    const options = { remote: true, timeout: name === 'stall.js' ? 500 : undefined, maxBytes: 4000 };
    const { html, warnings } = await inline(`\n${script(`${origin}/${name}`)}`, options);
    assert.deepEqual([html.trim(), warnings[0].code, warnings[0].line], [script(`${origin}/${name}`), 'download', 2]);
    await assert.rejects(inline(script(`${origin}/${name}`, 'inline'), options), { code: 'download', message: reason });
  });
}
