'use strict';
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { createHmac, generateKeyPairSync } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { utils } = require('ssh2');
const { ConfigFile } = require('../../lib/tools/compose/config-file.js');
const { connect } = require('../../lib/tools/compose/deploy/ftp.js');
const { settingsFrom } = require('../../lib/tools/compose/deploy/settings.js');
const { PASSWORD, certificate, ftpServer, hostKey, sftpServer, userKey } = require('../support/file-servers.js');
const { folderWith, root, snapshot, write } = require('../support/site.js');

const SITE = { 'a.html': 'new page', 'css/deep/b c.css': 'b{}', 'z.js': 'go()' };
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const age = (folder, name) => fs.utimesSync(path.join(folder, name), 1e9, 1e9);

/** Deploys with a home folder of its own, and none of this process's environment. */
function project(server, config = {}, files = under('dist', SITE)) {
  const options = {
    'ftp.DistPath': 'dist',
    'ftp.RemoteTargetPath': '/www',
    'ftp.UserName': 'me',
    ...server.config,
    ...config,
  };
  const elements = Object.entries(options).map(([name, value]) => `<${name}>${value}</${name}>`);
  const [cwd, home] = [folderWith({ ...files, 'HBConfig.xml': `<config>${elements.join('')}</config>` }), folderWith()];
  const deploy = (flags = [], password = PASSWORD, passphrase = '') =>
    new Promise((resolve) => {
      const env = {
        HOME: home,
        USERPROFILE: home,
        GROUNDUP_DEPLOY_PASSWORD: password,
        GROUNDUP_DEPLOY_PASSPHRASE: passphrase,
      };
      const args = [path.join(root, 'bin', 'groundup.js'), 'compose', 'deploy', '--json', ...flags];
      execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, printed: stdout + stderr, ...JSON.parse(stdout || '{}') }),
      );
    });
  return { cwd, home, deploy };
}

const servers = { SFTP: sftpServer, FTP: ftpServer, FTPS: (t, files) => ftpServer(t, files, certificate()) };

for (const [kind, start] of Object.entries(servers)) {
  test(`${kind}: a dry run changes nothing, pages go last, and only changes go again`, async (t) => {
    const server = await start(t, {});
    const { cwd, deploy } = project(server);
    const order = ['css/deep/b c.css', 'z.js', 'a.html'];
    assert.deepEqual((await deploy(['-d'])).uploaded, order);
    assert.deepEqual(fs.readdirSync(server.root), []);

    const first = await deploy();
    assert.deepEqual(first.uploaded, order, first.printed);
    assert.deepEqual(server.renamed, ['b c.css', 'z.js', 'a.html']);
    assert.deepEqual(snapshot(server.root), under('www', SITE));
    assert.deepEqual(
      first.warnings.map(({ code }) => code),
      kind === 'FTP' ? ['unencrypted'] : [],
    );
    assert.ok(!JSON.stringify([first.printed, snapshot(cwd)]).includes(PASSWORD));

    write(cwd, { 'dist/a.html': 'NEW PAGE', 'dist/z.js': 'go()' });
    assert.deepEqual((await deploy(['--force', 'none,\\.css$'])).uploaded, ['css/deep/b c.css', 'a.html']);
    assert.deepEqual(snapshot(server.root), under('www', { ...SITE, 'a.html': 'NEW PAGE' }));
  });

  test(`${kind}: deletes only on request, and never what is ignored`, async (t) => {
    const safe = { 'other.txt': '1', 'www/logs/x.log': '2', 'www/b.map': '3' };
    const server = await start(t, { ...safe, 'www/old/er/x.txt': '4' });
    const ignores = { 'ftp.RemoteIgnore': '^logs$', 'ftp.DistIgnore': 'none, \\.map$' };
    const { deploy } = project(server, ignores, under('dist', { ...SITE, 'c.map': '5' }));
    const stale = ['old/er/x.txt', 'old/er/', 'old/'];
    assert.deepEqual((await deploy()).kept, stale);
    assert.deepEqual((await deploy(['--delete', '--dry'])).deleted, stale);
    assert.equal(snapshot(server.root)['www/old/er/x.txt'], '4');
    assert.deepEqual((await deploy(['--delete'])).deleted, stale);
    assert.deepEqual(snapshot(server.root), { ...safe, ...under('www', SITE) });
    assert.ok(!fs.existsSync(path.join(server.root, 'www/old')));
  });

  test(`${kind}: a dropped connection leaves the live files whole, and the next run completes`, async (t) => {
    const old = { 'www/a.html': 'old', 'www/z.js': 'old', 'www/stale.txt': 'old' };
    const server = await start(t, old);
    for (const name of Object.keys(old)) age(server.root, name);
    const { deploy } = project(server);
    server.dropAt = 'z.js';
    const broken = await deploy(['--delete']);
    assert.equal(broken.status, 1);
    assert.match(broken.error.message, /^cannot upload z\.js: /);
    for (const name of Object.keys(old)) assert.equal(snapshot(server.root)[name], 'old');
    server.dropAt = null;
    assert.equal((await deploy(['--delete'])).status, 0);
    assert.deepEqual(snapshot(server.root), under('www', SITE));
  });

  test(`${kind}: a wrong password fails, and is not printed`, async (t) => {
    const { status, printed } = await project(await start(t, {})).deploy([], 'wrong-secret');
    assert.equal(status, 1);
    assert.match(printed, /cannot connect/);
    assert.doesNotMatch(printed, /wrong-secret/);
  });
}

test('an SSH host gets no password unless its key is known', async (t) => {
  const server = await sftpServer(t, {});
  const wrong = await project(server, { 'ftp.HostFingerprint': hostKey().fingerprint }).deploy();
  assert.deepEqual([wrong.status, wrong.error.code], [1, 'untrusted-host']);
  assert.ok(wrong.error.message.includes(server.key.fingerprint));

  const { home, deploy } = project(server, { 'ftp.HostFingerprint': '' });
  const name = `[127.0.0.1]:${server.port}`;
  const withHosts = (text) => {
    write(home, { '.ssh/known_hosts': text });
    return deploy(['-d']);
  };
  assert.match((await withHosts(`127.0.0.1 ${server.key.line}`)).error.message, /is not in/);
  assert.match((await withHosts(`${name} ${hostKey().line}`)).error.message, /does not match/);
  assert.match((await withHosts(`${name} ${server.key.line}\n@revoked * ${server.key.line}`)).error.message, /revoked/);
  assert.deepEqual(server.logins, []);

  assert.equal((await withHosts(`# hosts\r\nother,${name} ${server.key.line} note\r\n`)).status, 0);
  const hashed = `|1|${btoa('salt')}|${createHmac('sha1', 'salt').update(name).digest('base64')}`;
  assert.equal((await withHosts(`${hashed} ${server.key.line}`)).status, 0);
});

test('an FTPS host gets no password without a trusted certificate, or without TLS', async (t) => {
  const [unknown, misnamed, plain] = [
    await ftpServer(t, {}, certificate()),
    await ftpServer(t, {}, certificate('127.0.0.2')),
    await ftpServer(t, {}),
  ];
  assert.equal((await project(unknown, { 'ftp.CaFile': '' }).deploy()).error.code, 'untrusted-host');
  assert.equal((await project(misnamed).deploy()).error.code, 'untrusted-host');
  const address = plain.config['ftp.Address'].replace('ftp:', 'ftps:');
  assert.equal((await project(plain, { 'ftp.Address': address }).deploy()).status, 1);
  assert.deepEqual([...unknown.logins, ...misnamed.logins, ...plain.logins], []);
});

test('FTPS on port 990 starts with TLS, and checks the certificate', async (t) => {
  const server = await ftpServer(t, { 'www/old.txt': 'old' }, certificate(), true);
  const { cwd } = project(server, { 'ftp.Address': 'ftps://127.0.0.1:990' });
  process.env.GROUNDUP_DEPLOY_PASSWORD = PASSWORD;
  t.after(() => delete process.env.GROUNDUP_DEPLOY_PASSWORD);
  // Only root can listen on 990, so the settings for that port are used on the server's own.
  const port = Number(new URL(server.config['ftp.Address']).port);
  const settings = { ...settingsFrom(cwd, new ConfigFile(cwd)), port };
  await assert.rejects(connect({ ...settings, caFile: '' }), { code: 'untrusted-host' });
  assert.deepEqual(server.logins, []);

  const remote = await connect(settings);
  try {
    await remote.upload(path.join(cwd, 'dist/z.js'), '/www/z.js');
    assert.deepEqual((await remote.list('/www')).map(({ name }) => name).sort(), ['old.txt', 'z.js']);
  } finally {
    await remote.close();
  }
  assert.equal(snapshot(server.root)['www/z.js'], 'go()');
});

test('SFTP logs in with a private key, which is never uploaded', async (t) => {
  const [server, key] = [await sftpServer(t, {}), userKey()];
  const files = under('dist', { ...SITE, id: key.private });
  const { deploy } = project(server, { 'ftp.PrivateKey': 'dist/id' }, files);
  assert.match((await deploy([], '')).error.message, /^cannot connect .*authentication methods failed/);
  server.userKey = key.public;
  assert.equal((await deploy([], '')).status, 0);
  assert.deepEqual([snapshot(server.root), server.logins], [under('www', SITE), []]);
});

test("a key's passphrase comes from the environment, and a key that cannot be used is named", async (t) => {
  const [server, key] = [await sftpServer(t, {}), userKey('open-sesame')];
  server.userKey = key.public;
  const { cwd, home, deploy } = project(server, { 'ftp.PrivateKey': '~/.ssh/id' });
  assert.equal((await deploy([], '')).error.code, 'missing-file');
  write(home, { '.ssh/id': key.public });
  assert.match((await deploy([], '')).error.hint, /not the \.pub file/);
  write(home, { '.ssh/id': key.private });
  for (const passphrase of ['', 'wrong-secret']) {
    const { error, printed } = await deploy([], '', passphrase);
    assert.match(error.hint, /GROUNDUP_DEPLOY_PASSPHRASE/);
    assert.doesNotMatch(printed, /wrong-secret/);
  }
  const { status, printed } = await deploy([], '', 'open-sesame');
  assert.deepEqual([status, snapshot(server.root)], [0, under('www', SITE)]);
  assert.doesNotMatch(JSON.stringify([printed, snapshot(cwd)]), /open-sesame/);
  assert.throws(() => new ConfigFile(cwd).set('ftp.PrivateKey', key.private), /a key is never stored/);
});

/** A public key as `authorized_keys` has it. */
function authorized({ publicKey, privateKey }, type) {
  if (type === 'ed25519') {
    const point = Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url');
    return `ssh-ed25519 ${Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'), point]).toString('base64')}`;
  }
  const key = utils.parseKey(privateKey.export({ format: 'pem', type: type === 'rsa' ? 'pkcs1' : 'sec1' }));
  return `${key.type} ${key.getPublicSSH().toString('base64')}`;
}

for (const [type, options] of [['rsa', { modulusLength: 2048 }], ['ec', { namedCurve: 'P-384' }], ['ed25519']]) {
  test(`a PKCS#8 key of the type ${type} logs in, plain or encrypted`, async (t) => {
    const pair = generateKeyPairSync(type, options);
    for (const passphrase of [undefined, 'open-sesame']) {
      const server = Object.assign(await sftpServer(t, {}), { userKey: authorized(pair, type) });
      const { home, deploy } = project(server, { 'ftp.PrivateKey': '~/id' });
      const cipher = passphrase && 'aes-256-cbc';
      write(home, { id: pair.privateKey.export({ format: 'pem', type: 'pkcs8', cipher, passphrase }) });
      for (const wrong of passphrase ? ['', 'wrong-secret'] : []) {
        const { error, printed } = await deploy([], '', wrong);
        assert.match(error.hint, /GROUNDUP_DEPLOY_PASSPHRASE/);
        assert.doesNotMatch(printed, /wrong-secret/);
      }
      const { status, printed } = await deploy([], '', passphrase);
      assert.deepEqual([status, snapshot(server.root)], [0, under('www', SITE)], printed);
    }
  });
}

test('a PKCS#8 key that SSH cannot use is refused with the reason', async (t) => {
  const { home, deploy } = project(await sftpServer(t, {}), { 'ftp.PrivateKey': '~/id' });
  const pem = generateKeyPairSync('x25519').privateKey.export({ format: 'pem', type: 'pkcs8' });
  write(home, { id: pem });
  assert.match((await deploy([], '')).error.message, /its type is x25519/);
  write(home, { id: pem.slice(0, 40) });
  assert.match((await deploy([], '')).error.message, /it is damaged/);
});

test('a stored password is neither used nor uploaded', async (t) => {
  const server = await sftpServer(t, {});
  const { deploy } = project(
    server,
    { 'ftp.Password': PASSWORD, 'ftp.DistPath': '.', 'ftp.RemoteTargetPath': 'a/b' },
    SITE,
  );
  const refused = await deploy([], '');
  assert.match(refused.printed, /holds a password, which is not used/);
  assert.deepEqual([refused.status, server.logins, refused.printed.includes(PASSWORD)], [2, [], false]);
  assert.equal((await deploy()).status, 0);
  assert.deepEqual(snapshot(server.root), under('a/b', SITE));
  assert.equal(fs.statSync(path.join(server.root, 'a/b/z.js')).mode & 0o777, 0o644);
});

test('a file that is newer on the server stays, and an empty folder deletes nothing', async (t) => {
  const server = await sftpServer(t, { 'www/a.html': 'edited on the server' });
  const { cwd, deploy } = project(server, {}, { 'dist/a.html': 'old' });
  age(cwd, 'dist/a.html');
  assert.equal((await deploy()).warnings[0].code, 'not-overwritten');
  fs.rmSync(path.join(cwd, 'dist/a.html'));
  assert.match((await deploy(['--delete'])).error.message, /would empty the site/);
  assert.deepEqual(snapshot(server.root), { 'www/a.html': 'edited on the server' });
});
