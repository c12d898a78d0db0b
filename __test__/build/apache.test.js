'use strict';
// `.htaccess` in a real Apache, on loopback.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: pause } = require('node:timers/promises');
const { built, folderWith } = require('../support/site.js');

const YEAR = 'public, max-age=31536000, immutable';
// Where Debian and macOS have the server and its modules.
const [server, modules] =
  [
    ['/usr/sbin/apache2', '/usr/lib/apache2/modules'],
    ['/usr/sbin/httpd', '/usr/libexec/apache2'],
  ].find((places) => places.every((place) => fs.existsSync(place))) ?? [];

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Gives a function from a name to its status and its `Cache-Control`. */
async function serve(context, target, wanted) {
  assert.ok(server, 'This test needs Apache, such as that of the package apache2-bin.');
  const [home, port] = [folderWith(), await freePort()];
  const builtIn = execFileSync(server, ['-l'], { encoding: 'utf8' });
  const loaded = ['mpm_prefork', 'unixd', 'authz_core', ...wanted].filter((name) => !builtIn.includes(`mod_${name}.c`));
  const config = [
    ...loaded.map((name) => `LoadModule ${name}_module ${modules}/mod_${name}.so`),
    `ServerName 127.0.0.1\nListen 127.0.0.1:${port}\nPidFile ${home}/pid\nErrorLog ${home}/log\nDefaultRuntimeDir ${home}`,
    `DocumentRoot ${target}\n<Directory ${target}>\nAllowOverride All\n</Directory>`,
    // It will not serve as root.
    process.getuid() === 0 ? 'User #65534\nGroup #65534' : '',
  ];
  fs.writeFileSync(path.join(home, 'httpd.conf'), config.join('\n'));
  fs.chmodSync(path.dirname(target), 0o755);
  const apache = spawn(server, ['-X', '-d', home, '-f', 'httpd.conf'], { stdio: 'inherit' });
  context.after(() => apache.kill('SIGKILL'));
  const ask = async (name) => {
    const url = `http://127.0.0.1:${port}/${name.split('/').map(encodeURIComponent).join('/')}`;
    const { status, headers } = await fetch(url, { method: 'HEAD' });
    return [status, headers.get('cache-control')];
  };
  while (!(await ask('index.html').catch(() => false))) {
    assert.equal(apache.exitCode, null, 'Apache has not started');
    await pause(20);
  }
  return ask;
}

const names = [
  'a b.png',
  'été (1)+[2].png',
  'q"u$o|t\'e.png',
  '50%.png',
  `${'é'.repeat(110)}.png`,
  'deep/x.png',
  'y.png',
];
const siteWith = (own) =>
  built(
    {
      'index.html': names.map((name) => `<img src="${encodeURI(name)}">`).join(''),
      ...Object.fromEntries(names.map((name) => [name, name])),
      ...(own && { '.htaccess': own }),
    },
    { hash: 'names', cacheHeaders: true },
  );

for (const [own, others] of [
  ['', null],
  ['Header set Cache-Control "no-cache"\r\n', 'no-cache'],
  ['Header always set Cache-Control "no-cache"', 'no-cache'],
  ['<FilesMatch "\\.(png|html)$">\nHeader set Cache-Control "no-cache"\n</FilesMatch>\n', 'no-cache'],
  ['ExpiresActive On\nExpiresDefault "access plus 1 minute"\n', 'max-age=60'],
])
  test(`Apache gives a year to the hashed files and to no others, beside ${JSON.stringify(own)}`, async (context) => {
    const site = await siteWith(own);
    const ask = await serve(context, site.target, ['headers', 'expires']);
    for (const name of names) assert.deepEqual(await ask(site.manifest[name]), [200, YEAR], name);
    for (const name of [...names, 'index.html']) assert.deepEqual(await ask(name), [200, others], name);
  });

test('an Apache without mod_headers still serves the site', async (context) => {
  const site = await siteWith('');
  const ask = await serve(context, site.target, []);
  assert.deepEqual(await ask(site.manifest['y.png']), [200, null]);
});
