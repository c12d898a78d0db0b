'use strict';
// A real Apache, on loopback.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { folderWith } = require('./site.js');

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

/** Gives a function that asks for a name, with the headers that it is given and no others. */
async function apacheOn(context, target, wanted) {
  assert.ok(server, 'This test needs Apache, such as that of the package apache2-bin.');
  const [home, port] = [folderWith(), await freePort()];
  const builtIn = execFileSync(server, ['-l'], { encoding: 'utf8' });
  const loaded = ['mpm_prefork', 'unixd', 'authz_core', ...wanted].filter((name) => !builtIn.includes(`mod_${name}.c`));
  const config = [
    ...loaded.map((name) => `LoadModule ${name}_module ${modules}/mod_${name}.so`),
    `ServerName 127.0.0.1\nListen 127.0.0.1:${port}\nPidFile ${home}/pid\nErrorLog ${home}/log\nDefaultRuntimeDir ${home}`,
    `DocumentRoot ${target}\n<Directory ${target}>\nAllowOverride All\n</Directory>`,
    wanted.includes('mime') ? `TypesConfig /dev/null\nAddType text/html .html\nAddType application/gzip .gz` : '',
    // It will not serve as root.
    process.getuid() === 0 ? 'User #65534\nGroup #65534' : '',
  ];
  fs.writeFileSync(path.join(home, 'httpd.conf'), config.join('\n'));
  fs.chmodSync(path.dirname(target), 0o755);
  const apache = spawn(server, ['-X', '-d', home, '-f', 'httpd.conf'], { stdio: 'inherit' });
  context.after(() => apache.kill('SIGKILL'));
  const ask = async (name, headers) => {
    const url = `http://127.0.0.1:${port}/${name.split('/').map(encodeURIComponent).join('/')}`;
    const [response] = await once(http.get(url, { headers, agent: false }), 'response');
    return { status: response.statusCode, headers: response.headers, bytes: Buffer.concat(await response.toArray()) };
  };
  while (!(await ask('index.html').catch(() => false))) {
    assert.equal(apache.exitCode, null, 'Apache has not started');
    await pause(20);
  }
  return ask;
}

module.exports = { apacheOn };
