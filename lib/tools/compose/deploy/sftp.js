'use strict';
const net = require('node:net');
const { requirePeer } = require('../../common/peers.js');
const { hostCheck } = require('./host-keys.js');
const { keyProblem } = require('./login.js');

/** @type {Record<string, import('./plan.js').Entry['kind']>} */
const KINDS = { d: 'folder', '-': 'file' };
const NO_SUCH_FILE = 2;

/** @param {string} type */
const algorithmsFor = (type) => {
  if (type === 'ssh-rsa') return ['rsa-sha2-512', 'rsa-sha2-256', type];
  return /^(ssh-ed25519|ecdsa-sha2-nistp\d+)$/.test(type) ? [type] : [];
};

/**
 * @param {import('./settings.js').Settings} settings
 * @returns {Promise<import('./plan.js').Remote>}
 */
async function connect(settings) {
  const { host, port, user, login, timeout } = settings;
  const Client = requirePeer('ssh2-sftp-client', 'deploying over SFTP');
  const check = hostCheck(settings);
  const serverHostKey = check.types.flatMap(algorithmsFor);
  // Without callbacks of ours, the client logs its events.
  const client = new Client('deploy', { error() {}, end() {}, close() {} });
  const sock = net.connect({ host, port, timeout, noDelay: true });
  sock.on('timeout', () => sock.destroy(new Error(`no answer for ${timeout / 1000} seconds`)));
  /** @type {Promise<never>} */
  const lost = new Promise((_, reject) => {
    sock.on('error', reject).on('close', () => reject(new Error('the connection was lost')));
  });
  /** @type {(work: Promise<any>) => Promise<any>} The client can wait for ever on a connection that is gone. */
  const alive = (work) => Promise.race([work, lost]);

  /** @type {Error | null} */
  let refusal = null;
  try {
    const hostVerifier = (/** @type {Buffer} */ key) => !(refusal = check.problemWith(key));
    const algorithms = serverHostKey.length ? { serverHostKey } : undefined;
    await alive(client.connect({ sock, username: user, ...login, hostVerifier, algorithms, retries: 0 }));
  } catch (error) {
    sock.destroy();
    throw refusal ?? keyProblem(/** @type {Error} */ (error)) ?? error;
  }

  return {
    async list(folder) {
      try {
        /** @type {{ name: string, type: string, size: number, modifyTime: number }[]} */
        const entries = await alive(client.list(folder));
        return entries.map(({ name, type, size, modifyTime }) => ({
          name,
          size,
          kind: KINDS[type] ?? 'link',
          modified: modifyTime,
        }));
      } catch (error) {
        if (/** @type {any} */ (error).code === NO_SUCH_FILE) return null;
        throw error;
      }
    },
    modified: async (file) => (await alive(client.stat(file))).modifyTime,
    download: (file, sink) => alive(client.get(file, sink)),
    async upload(local, file, replaced) {
      // The client's own default lets everyone write to the file.
      const mode = replaced ? (await alive(client.stat(replaced))).mode & 0o777 : 0o644;
      await alive(client.put(local, file, { writeStreamOptions: { mode } }));
    },
    // Only OpenSSH's extension replaces a file in one step.
    rename: (from, to) => alive(client.posixRename(from, to).catch(() => client.rename(from, to))),
    makeFolder: (folder) => alive(client.mkdir(folder, true)),
    remove: (file) => alive(client.delete(file)),
    removeFolder: (folder) => alive(client.rmdir(folder)),
    async close() {
      await alive(client.end()).catch(() => {});
      sock.destroy();
    },
  };
}

exports.connect = connect;
