'use strict';
// What HBConfig.xml and the environment say about a deployment.
const fs = require('node:fs');
const { pathOf } = require('../../common/urls.js');
const { GroundupError } = require('../../../native/errors.js');
const { resolveWritten } = require('../paths.js');
const { fileFrom, loginFor } = require('./login.js');

/** @type {Record<string, number>} */
const PORTS = { 'sftp:': 22, 'ftps:': 21, 'ftp:': 21 };
const IMPLICIT_TLS_PORT = 990;
const TIMEOUT_MS = 30_000;

/** @type {(message: string, hint?: string) => Error} */
const invalid = (message, hint) => new GroundupError({ code: 'invalid-option', message, hint });

/**
 * @param {string} list Regular expressions, with commas between them.
 * @param {string} option
 * @returns {(name: string) => boolean} Tries the path in the mirrored folder, with and without a `/` before it.
 */
function matcher(list, option) {
  const sources = list.split(',').map((source) => source.trim());
  const patterns = sources.filter(Boolean).map((source) => {
    try {
      return new RegExp(source);
    } catch {
      throw invalid(`"${source}" in ${option} is not a regular expression`);
    }
  });
  return (name) => patterns.some((pattern) => pattern.test(name) || pattern.test(`/${name}`));
}

/** @param {string} address */
function parseAddress(address) {
  const full = address.includes('://') ? address : `sftp://${address}`;
  const url = URL.canParse(full) ? new URL(full) : null;
  if (!url?.hostname || !Object.hasOwn(PORTS, url.protocol) || url.pathname.length > 1)
    throw invalid('ftp.Address must be HOST[:PORT], alone or after sftp://, ftps:// or ftp://');
  const host = url.hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const port = Number(url.port || PORTS[url.protocol]);
  const startsWithTls = url.protocol === 'ftps:' && port === IMPLICIT_TLS_PORT;
  return { protocol: url.protocol, host, port, startsWithTls, user: pathOf(url.username) };
}

/**
 * @param {string} cwd
 * @param {import('../config-file.js').ConfigFile} config
 */
function settingsFrom(cwd, config) {
  /** @param {import('../config-file.js').Option} option */
  const required = (option) => {
    if (config.get(option)) return config.get(option);
    throw invalid(`deploy needs ${option}`, `Set it with: config ${option} VALUE`);
  };
  /** @param {import('../config-file.js').Option} option */
  const fileOf = (option) => config.get(option) && fileFrom(cwd, config.get(option));

  const folder = resolveWritten(cwd, required('ftp.DistPath'));
  const address = parseAddress(required('ftp.Address'));
  const target = required('ftp.RemoteTargetPath').replaceAll('\\', '/');
  const user = config.get('ftp.UserName') || address.user || required('ftp.UserName');
  const keyFile = fileOf('ftp.PrivateKey');
  const login = loginFor(address.protocol, keyFile);
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new GroundupError({ code: 'missing-file', message: `ftp.DistPath is not a folder: ${folder}` });
  return {
    ...address,
    user,
    login,
    keyFile,
    folder,
    target,
    timeout: TIMEOUT_MS,
    ignoresLocal: matcher(config.get('ftp.DistIgnore'), 'ftp.DistIgnore'),
    ignoresRemote: matcher(config.get('ftp.RemoteIgnore'), 'ftp.RemoteIgnore'),
    fingerprint: config.get('ftp.HostFingerprint'),
    knownHosts: fileOf('ftp.KnownHosts'),
    caFile: fileOf('ftp.CaFile'),
  };
}

/** @typedef {ReturnType<typeof settingsFrom>} Settings */

module.exports = { matcher, settingsFrom };
