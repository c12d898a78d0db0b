'use strict';
// What lies beside a site's pages, and is not meant for visitors.
const assert = require('node:assert/strict');
const { generateKeyPairSync } = require('node:crypto');
const path = require('node:path');
const { test } = require('node:test');
const { build } = require('groundup-native');
const { built, cli, folderWith, listing, script, write } = require('../support/site.js');

const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
const KEY = pair.privateKey.export({ type: 'pkcs8', format: 'pem' });
const PUBLIC = pair.publicKey.export({ type: 'spki', format: 'pem' });
const PAGE = '<p>  a  </p>';
const messages = ({ warnings }) => warnings.map(({ code, message }) => `${code}: ${message}`);

test('keys and env files are left out, by name or by content', async () => {
  const secrets = {
    'PROD.ENV': 'A=1',
    'api/site.env.local': 'A=1',
    'env.production': Buffer.from('\ufeffA=1', 'utf16le'),
    'prod.env.bak': 'A=1',
    id_ed25519: 'x',
    'tls/site.pfx': 'x',
    'tls/both.pem': PUBLIC + KEY,
    'tls/site.key': pair.privateKey.export({ type: 'pkcs8', format: 'der' }),
    'private.der': pair.privateKey.export({ type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'a' }),
    'dumped.txt': `Private-Key: (2048 bit, 2 primes)\n${KEY}`,
    'env.production.local': 'A=1',
    'app.env.qa': 'A=1',
    deploy: KEY,
    'key.txt': `\ufeff${KEY.replaceAll('\n', '\r\n')}`,
    'account.json': JSON.stringify({ type: 'service_account', private_key: KEY }),
  };
  const site = await built({ 'index.html': PAGE, ...secrets }, { offline: true, strict: true });
  assert.deepEqual([site.withheld, site.warnings], [Object.keys(secrets).sort(), []]);
  assert.deepEqual(site.names, ['groundup-offline.js', 'groundup-sw.js', 'index.html']);
});

test('what only looks like one is published', async () => {
  const files = {
    'index.html': PAGE,
    'ca.pem': PUBLIC,
    'id_rsa.pub': 'ssh-rsa AAAA',
    'talk.key': 'PK\x03\x04 and the slides',
    'video.key': Buffer.from('30ff02030405060708090a0b0c0d0e0f', 'hex'),
    'studio.env': Buffer.from('86168796f6d696367b7d00', 'hex'),
    'env.js': '',
    'public.der': pair.publicKey.export({ type: 'spki', format: 'der' }),
    'crl.pem': '-----BEGIN X509 CRL-----',
    'game.p8': 'pico-8 cartridge',
    'tutorial.txt': `A key looks like this:\n${KEY}`,
    'search.json': JSON.stringify({ text: `"private_key": ${KEY}` }),
  };
  const site = await built(files);
  assert.deepEqual([site.names, site.withheld, site.warnings], [Object.keys(files).sort(), undefined, []]);
});

test('one that a page loads, links to or fetches is published, and so is one that exclude excepts by name', async () => {
  const secrets = { 'linked.pem': KEY, 'inline.env': 'A=1', 'app.env': 'A=1', 'film.key': 'text', 'asked.env': 'A=1' };
  const site = await built(
    {
      'index.html': `<a href="linked.pem"></a><video src="film.m3u8"></video>${script('a.js')}<script>fetch("inline.env")</script>`,
      'a.js': 'fetch("app.env")',
      'film.m3u8': '#EXT-X-KEY:METHOD=AES-128,URI="film.key"',
      'other.env': 'A=1',
      ...secrets,
    },
    { exclude: ['!asked.env', '!*.env'] },
  );
  assert.deepEqual([site.withheld, site.warnings], [['other.env'], []]);
  for (const name of Object.keys(secrets)) assert.ok(site.names.includes(name), name);
});

test('one that a page merely names, or may put together, is left out with a warning', async () => {
  const secrets = { 'a.pem': KEY, 'b.pem': KEY, 'config/prod.env': 'A=1' };
  const code = 'link.download = "b.pem"; fetch(`./config/${stage}.env`); fetch(name + ".env")';
  const site = await built({
    'index.html': `<input value="a.pem"><script>${code}</script>`,
    'c.env': 'A=1',
    ...secrets,
  });
  assert.deepEqual(site.names, ['index.html']);
  assert.deepEqual(
    site.warnings.map(({ file }) => path.relative(site.source, file)),
    Object.keys(secrets),
  );
});

for (const prune of [false, true])
  test(`one that only the server's code names is left out, with a warning${prune ? ', under prune' : ''}`, async () => {
    const files = {
      'index.html': '<a href="mail.php"></a><script>log("server.js")</script>',
      'page.php': '<?php parse_ini_file("page.env") ?><p>a',
      'mail.php': '<?php parse_ini_file("mail.env");',
      'server.js': 'fs.readFileSync("site.key")',
      'page.env': 'A=1',
      'mail.env': 'A=1',
      'site.key': KEY,
    };
    const site = await built(files, { pages: ['*.html', 'page.php'], prune });
    assert.deepEqual(site.withheld, ['mail.env', 'page.env', 'site.key']);
    assert.deepEqual(site.names, ['index.html', 'mail.php', 'page.php', 'server.js']);
    assert.deepEqual(
      site.warnings.map(({ code, file }) => [code, path.basename(file)]),
      site.withheld.map((name) => ['likely-private', name]),
    );
  });

test('a key that an earlier build has left in the target is pointed out, and clean removes it', async () => {
  const { source, target } = await built({ 'index.html': PAGE, id_rsa: KEY });
  write(target, { id_rsa: KEY });
  assert.match(messages(await build({ source, target })).join(), /^likely-private: .* still holds them: id_rsa$/);
  const { warnings, cleaned } = await build({ source, target, clean: true });
  assert.deepEqual([warnings, cleaned], [[], ['id_rsa']]);
});

test("the build's own files are left out, unless a page fetches them", () => {
  const options = { 'Live.JSON': '{}', 'data.js': 'module.exports = {}' };
  const flags = ['--config', 'Live.JSON', '--data', './data.js', '--report', 'sizes [1].html'];
  const cwd = folderWith({ 'index.html': PAGE, ...options });
  cli(['build', ...flags], { cwd });
  assert.match(
    cli(['build', ...flags], { cwd }).stdout,
    /Left out 2 files of keys or settings:\n {2}Live\.JSON\n {2}data\.js/,
  );
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['index.html']);
  write(cwd, { 'index.html': '<script>fetch("Live.JSON")</script>' });
  cli(['build', ...flags], { cwd });
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['Live.JSON', 'index.html']);
});

test('so are the files that a config requires', () => {
  const cwd = folderWith({ 'index.html': PAGE, 'groundup.config.js': 'require("./tokens.js")', 'tokens.js': '' });
  assert.deepEqual(JSON.parse(cli(['build', '--json'], { cwd }).stdout).withheld, ['tokens.js']);
});

test('other likely accidents are copied, with one warning that strict lets pass', async () => {
  const accidents = ['DUMP.SQL.gz', 'backup-1.zip', 'index.html~', 'package.json', 'app/node_modules/x/x.js'];
  const files = {
    'index.html': `<a href="lesson.sql"></a>${script('lib/node_modules/y.js')}`,
    ...Object.fromEntries(
      [...accidents, 'lesson.sql', 'lib/node_modules/y.js', 'photos.zip'].map((name) => [name, '']),
    ),
  };
  const site = await built(files, { strict: true });
  assert.deepEqual(site.names, Object.keys(files).sort());
  assert.deepEqual(messages(site), [
    'likely-private: these are published, and may not be meant for visitors: DUMP.SQL.gz, backup-1.zip, index.html~, package.json, app/node_modules',
  ]);
  assert.match(site.warnings[0].hint, /--exclude "DUMP\.SQL\.gz"/);
  const exclude = ['*.gz', 'backup-1.zip', '*~', '!package.json', 'app/node_modules'];
  assert.deepEqual((await built(files, { exclude })).warnings, []);
});

test('an earlier target is one of them, under any name, but a translation is not', async () => {
  const source = folderWith({ 'index.html': PAGE, 'en/index.html': PAGE, 'de/index.html': '<p>  b  </p>' });
  const buildInto = (name) => build({ source, target: path.join(source, name) });
  assert.deepEqual((await buildInto('release')).warnings, []);
  assert.match(messages(await buildInto('dist')).join(), /visitors: release$/);
  write(source, { 'index.html': 'All new', 'en/index.html': 'All new' });
  assert.match(messages(await buildInto('release')).join(), /visitors: dist$/);
});
