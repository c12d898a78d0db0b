'use strict';
// What proves to a server who the user is. Secrets come from the environment only.
const os = require('node:os');
const path = require('node:path');
const { isFile, readBytes } = require('../../common/files.js');
const { GroundupError } = require('../../../native/errors.js');
const { PASSWORD_HINT, PASSWORD_VARIABLE } = require('../config-file.js');
const { resolveWritten } = require('../paths.js');
const { fromPkcs8, isPkcs8 } = require('./pkcs8.js');

const PASSPHRASE_VARIABLE = 'GROUNDUP_DEPLOY_PASSPHRASE';

/** @typedef {{ password?: string, privateKey?: Buffer, passphrase?: string }} Login */

/**
 * A file that an option names. No shell has seen a `~` that was typed at the prompt.
 * @param {string} cwd
 * @param {string} written
 */
const fileFrom = (cwd, written) =>
  /^~[/\\]/.test(written)
    ? resolveWritten(os.homedir(), path.join('.', written.slice(1)))
    : resolveWritten(cwd, written);

/**
 * @param {string} protocol
 * @param {string} keyFile Empty if there is none.
 * @returns {Login}
 */
function loginFor(protocol, keyFile) {
  const password = process.env[PASSWORD_VARIABLE] || undefined;
  const isSsh = protocol === 'sftp:';
  if (!isSsh || !keyFile) {
    if (password) return { password };
    const hint = isSsh ? `${PASSWORD_HINT} Or name an SSH key in ftp.PrivateKey.` : PASSWORD_HINT;
    throw new GroundupError({ code: 'invalid-option', message: 'deploy needs a password', hint });
  }
  if (!isFile(keyFile))
    throw new GroundupError({ code: 'missing-file', message: `ftp.PrivateKey is not a file: ${keyFile}` });
  const [privateKey, passphrase] = [readBytes(keyFile), process.env[PASSPHRASE_VARIABLE] || undefined];
  if (!isPkcs8(privateKey)) return { password, privateKey, passphrase };
  try {
    return { password, privateKey: fromPkcs8(privateKey, passphrase) };
  } catch (/** @type {any} */ error) {
    throw unusableKey(error.message);
  }
}

/** @param {string} reason */
function unusableKey(reason) {
  return new GroundupError({
    code: 'invalid-option',
    message: `cannot use ftp.PrivateKey: ${reason}`,
    hint: /passphrase/i.test(reason)
      ? `Put its passphrase in the environment variable ${PASSPHRASE_VARIABLE}.`
      : 'It must be a private key, as ssh-keygen or OpenSSL writes it, and not the .pub file.',
  });
}

/**
 * The error for a key that the SSH client could not use, if that is what it complains of.
 * @param {Error} error
 */
function keyProblem({ message }) {
  const [complaint] = /(Cannot parse privateKey|privateKey value does not).*/s.exec(message) ?? [];
  return complaint ? unusableKey(complaint.replace('Cannot parse privateKey: ', '')) : undefined;
}

module.exports = { fileFrom, keyProblem, loginFor };
