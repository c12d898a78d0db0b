'use strict';
const path = require('node:path');
const { readBytes } = require('../../common/files.js');
const { requirePeer } = require('../../common/peers.js');
const { GroundupError } = require('../../../native/errors.js');

/**
 * @param {import('./settings.js').Settings} settings
 * @returns {Promise<import('./plan.js').Remote>}
 */
async function connect({ protocol, host, port, startsWithTls, user, login: { password }, timeout, caFile }) {
  /** @type {typeof import('basic-ftp')} */
  const { Client, FTPError } = requirePeer('basic-ftp', 'deploying over FTP');
  const secure = protocol === 'ftps:' && (startsWithTls ? 'implicit' : true);
  const secureOptions = { host, rejectUnauthorized: true, ca: secure && caFile ? readBytes(caFile) : undefined };
  const client = new Client(timeout, { allowSeparateTransferHost: false });
  let home = '';
  try {
    await client.access({ host, port, user, password, secure, secureOptions });
    home = await client.pwd();
  } catch (error) {
    client.close();
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    if (!/CERT|UNABLE_TO_VERIFY/.test(String(code))) throw error;
    throw new GroundupError({
      code: 'untrusted-host',
      message: `the certificate of ${host} is not trusted: ${message}`,
      hint: 'If a private authority signed it, name its certificate in ftp.CaFile.',
    });
  }

  /** @param {string} name */
  const full = (name) => path.posix.resolve('/', home, name);
  /**
   * @template T
   * @param {T} value
   * @returns {(error: unknown) => T} A server's "no" gives the value. A broken connection stays an error.
   */
  const ifRefused = (value) => (error) => {
    if (error instanceof FTPError && error.code >= 500) return value;
    throw error;
  };

  /**
   * Starts from the nearest folder that exists: those above it may be closed to this user.
   * @param {string} folder
   */
  async function makeFolder(folder) {
    if (await client.cd(folder).catch(ifRefused(null))) return;
    if (folder !== '/') await makeFolder(path.posix.dirname(folder));
    await client.send(`MKD ${folder}`);
  }

  return {
    async list(folder) {
      // Servers differ over a listing of a missing folder, or of a name with spaces. They agree on entering one.
      if (!(await client.cd(full(folder)).catch(ifRefused(null)))) return null;
      return (await client.list()).map(({ name, size, isDirectory, isFile, modifiedAt }) => ({
        name,
        size,
        kind: isDirectory ? 'folder' : isFile ? 'file' : 'link',
        modified: modifiedAt?.getTime(),
      }));
    },
    modified: (file) => client.lastMod(full(file)).then((date) => date.getTime(), ifRefused(0)),
    download: (file, sink) => client.downloadTo(sink, full(file)),
    upload: (local, file) => client.uploadFrom(local, full(file)),
    rename: (from, to) => client.rename(full(from), full(to)),
    makeFolder: (folder) => makeFolder(full(folder)),
    remove: (file) => client.remove(full(file)),
    async removeFolder(folder) {
      await client.cd(path.posix.dirname(full(folder)));
      await client.removeEmptyDir(full(folder));
    },
    close: async () => client.close(),
  };
}

exports.connect = connect;
