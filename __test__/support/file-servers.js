'use strict';
// Real SFTP and FTP servers on loopback, each over a temporary folder.
const { execFileSync } = require('node:child_process');
const { createHash, generateKeyPairSync } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { Server, utils } = require('ssh2');
const { outside } = require('../../scripts/outside.js');
const { folderWith } = require('./site.js');

const HOST = '127.0.0.1';
const PASSWORD = 'correct-horse-9';
const { STATUS_CODE, flagsToString } = utils.sftp;

function hostKey() {
  const pem = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'sec1', format: 'pem' });
  const parsed = utils.parseKey(pem);
  const hash = createHash('sha256').update(parsed.getPublicSSH()).digest('base64').replace(/=+$/, '');
  return { pem, fingerprint: `SHA256:${hash}`, line: `${parsed.type} ${parsed.getPublicSSH().toString('base64')}` };
}

function attributesOf(file) {
  const { mode, size, uid, gid, atimeMs, mtimeMs } = fs.lstatSync(file);
  return { mode, size, uid, gid, atime: Math.floor(atimeMs / 1000), mtime: Math.floor(mtimeMs / 1000) };
}

function serveSftp(sftp, state, drop) {
  const real = (name) => path.join(state.root, path.posix.resolve('/', name));
  const handles = [];
  const opened = (id, value) => sftp.handle(id, Buffer.from(String(handles.push(value) - 1)));
  const held = (handle) => handles[Number(handle.toString())];
  const stat = (id, name) => sftp.attrs(id, attributesOf(real(name)));
  const replies = {
    OPEN: (id, name, flags) => opened(id, { name, fd: fs.openSync(real(name), flagsToString(flags)) }),
    OPENDIR: (id, name) => opened(id, { name, names: fs.readdirSync(real(name)) }),
    READDIR(id, handle) {
      const entries = held(handle)
        .names.splice(0)
        .map((filename) => {
          const file = real(`${held(handle).name}/${filename}`);
          const details = fs.lstatSync(file);
          const type = details.isDirectory() ? 'd' : details.isFile() ? '-' : 'l';
          return { filename, longname: `${type}rw-r--r-- 1 a a 0 Jan 1 2020 ${filename}`, attrs: attributesOf(file) };
        });
      return entries.length ? sftp.name(id, entries) : sftp.status(id, STATUS_CODE.EOF);
    },
    READ(id, handle, offset, length) {
      const buffer = Buffer.alloc(length);
      const size = fs.readSync(held(handle).fd, buffer, 0, length, offset);
      return size ? sftp.data(id, buffer.subarray(0, size)) : sftp.status(id, STATUS_CODE.EOF);
    },
    WRITE(id, handle, offset, data) {
      fs.writeSync(held(handle).fd, data, 0, data.length, offset);
      return state.dropAt && held(handle).name.endsWith(state.dropAt) ? drop() : sftp.status(id, STATUS_CODE.OK);
    },
    STAT: stat,
    LSTAT: stat,
    REALPATH: (id, name) => sftp.name(id, [{ filename: path.posix.resolve('/', name), longname: '', attrs: {} }]),
  };
  const actions = {
    CLOSE: (handle) => held(handle).fd && fs.closeSync(held(handle).fd),
    FSETSTAT: (handle, { mode }) => fs.fchmodSync(held(handle).fd, mode),
    MKDIR: (name) => fs.mkdirSync(real(name)),
    RMDIR: (name) => fs.rmdirSync(real(name)),
    REMOVE: (name) => fs.unlinkSync(real(name)),
    RENAME(from, to) {
      // The protocol's own rename never replaces a file.
      if (fs.existsSync(real(to))) throw new Error('exists');
      fs.renameSync(real(from), real(to));
      state.renamed.push(path.posix.basename(to));
    },
  };
  for (const [name, action] of Object.entries(actions)) {
    replies[name] = (id, ...args) => {
      action(...args);
      sftp.status(id, STATUS_CODE.OK);
    };
  }
  for (const [name, reply] of Object.entries(replies)) {
    sftp.on(name, (id, ...args) => {
      try {
        reply(id, ...args);
      } catch (error) {
        sftp.status(id, error.code === 'ENOENT' ? STATUS_CODE.NO_SUCH_FILE : STATUS_CODE.FAILURE);
      }
    });
  }
}

/** `dropAt` names a file during whose upload the connection breaks. */
const stateWith = (files) => ({ root: folderWith(files), logins: [], renamed: [], dropAt: null });

/** A client first asks whether a key would do, without a signature. */
function isSignedBy(publicKey, { key, blob, signature, hashAlgo }) {
  const allowed = publicKey && utils.parseKey(publicKey);
  if (!allowed?.getPublicSSH().equals(key.data)) return false;
  return !signature || allowed.verify(blob, signature, hashAlgo) === true;
}

/** In OpenSSH's format. */
const userKey = (passphrase) =>
  utils.generateKeyPairSync('ecdsa', { bits: 256, ...(passphrase && { passphrase, cipher: 'aes256-ctr', rounds: 1 }) });

/** Setting `userKey` to a public key lets its owner in. */
async function sftpServer(t, files) {
  const [state, key] = [stateWith(files), hostKey()];
  const ssh = new Server({ hostKeys: [key.pem] }, (client) => {
    const { socket } = state;
    client.on('error', () => {});
    client.on('authentication', (attempt) => {
      if (attempt.method === 'password') state.logins.push(attempt.password);
      const isRight =
        attempt.method === 'publickey' ? isSignedBy(state.userKey, attempt) : attempt.password === PASSWORD;
      return isRight ? attempt.accept() : attempt.reject(['password', 'publickey']);
    });
    client.on('session', (accept) => accept().on('sftp', (start) => serveSftp(start(), state, () => socket.destroy())));
  });
  const server = net.createServer({ noDelay: true }, (socket) => ssh.injectSocket((state.socket = socket)));
  await once(server.listen(0, HOST), 'listening');
  t.after(() => server.close());
  const { port } = server.address();
  const config = { 'ftp.Address': `${HOST}:${port}`, 'ftp.HostFingerprint': key.fingerprint };
  return Object.assign(state, { port, key, config });
}

function certificate(address = HOST) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(folderWith(), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test'.split(' ');
  const rest = ['-addext', `subjectAltName=IP:${address}`, '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request, ...rest], { stdio: 'ignore' });
  return { file: cert, key: fs.readFileSync(key), cert: fs.readFileSync(cert) };
}

async function ftpServer(t, files, tls, startsWithTls = false) {
  const { FtpSrv, FileSystem } = outside({ 'ftp-srv': '4.6.3' }).require('ftp-srv');
  const state = stateWith(files);
  const log = { child: () => log, trace() {}, debug() {}, info() {}, warn() {}, error() {} };
  const pasv_min = 20_000 + Math.floor(Math.random() * 10_000);
  const server = new FtpSrv({
    url: `${startsWithTls ? 'ftps' : 'ftp'}://${HOST}:0`,
    pasv_url: HOST,
    pasv_min,
    log,
    tls: tls ?? false,
  });
  // Each server adds signal handlers of its own, which would hold up an interrupt.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGQUIT']) process.off(signal, process.listeners(signal).at(-1));
  server.on('login', ({ connection, password }, resolve, reject) => {
    state.logins.push(password);
    if (password !== PASSWORD) return reject(new Error(`${password} is wrong`));
    connection.commandSocket.setNoDelay(true);
    connection.on('RNTO', (_, name) => state.renamed.push(path.basename(name)));
    const disk = new FileSystem(connection, { root: state.root });
    const write = disk.write.bind(disk);
    disk.write = (name, options) => {
      const result = write(name, options);
      if (state.dropAt && name.endsWith(state.dropAt))
        result.stream.once('open', () => connection.commandSocket.destroy());
      return result;
    };
    return resolve({ fs: disk });
  });
  await once(server.server.listen(0, HOST), 'listening');
  t.after(() => server.close());
  const config = { 'ftp.Address': `${tls ? 'ftps' : 'ftp'}://${HOST}:${server.server.address().port}` };
  return Object.assign(state, { config: tls ? { ...config, 'ftp.CaFile': tls.file } : config });
}

module.exports = { PASSWORD, certificate, ftpServer, hostKey, sftpServer, userKey };
