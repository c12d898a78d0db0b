'use strict';
// Decides whether an SSH host is the one that the user means.
const { createHash, createHmac } = require('node:crypto');
const os = require('node:os');
const path = require('node:path');
const { isFile, readText } = require('../../common/files.js');
const { GroundupError } = require('../../../native/errors.js');

/** @param {Buffer} key */
const fingerprintOf = (key) => `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

/**
 * @param {string} hosts The first field of a known_hosts line: a hash, or patterns.
 * @param {string} name
 */
function covers(hosts, name) {
  if (hosts.startsWith('|1|')) {
    const [salt, hash] = hosts.slice(3).split('|');
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  }
  const matching = hosts.split(',').filter((pattern) => {
    const literal = pattern.replace(/^!/, '').replace(/[^\w*?]/g, '\\$&');
    return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'i').test(name);
  });
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/**
 * @param {string} file
 * @param {string} name
 */
function knownKeys(file, name) {
  const lines = isFile(file) ? readText(file).text.split('\n') : [];
  return lines.flatMap((line) => {
    const fields = line.trim().split(/\s+/);
    const marker = fields[0].startsWith('@') ? fields.shift() : '';
    const [hosts, type, key] = fields;
    if (!key || hosts.startsWith('#') || marker === '@cert-authority' || !covers(hosts, name)) return [];
    return [{ type, fingerprint: fingerprintOf(Buffer.from(key, 'base64')), isRevoked: marker === '@revoked' }];
  });
}

/**
 * A configured fingerprint decides alone. Otherwise known_hosts does.
 * @param {import('./settings.js').Settings} settings
 */
function hostCheck({ host, port, fingerprint, knownHosts }) {
  const name = port === 22 ? host : `[${host}]:${port}`;
  const file = knownHosts || path.join(os.homedir(), '.ssh', 'known_hosts');
  const known = fingerprint ? [] : knownKeys(file, name);
  const trusted = known.filter(({ isRevoked }) => !isRevoked);
  const accepted = fingerprint
    ? fingerprint.split(',').map((each) => `SHA256:${each.trim().replace(/^SHA256:|=+$/gi, '')}`)
    : trusted.map((entry) => entry.fingerprint);
  return {
    /** The kinds of key to ask for, since a host has several and only some may be known. */
    types: [...new Set(trusted.map(({ type }) => type))],
    /** @param {Buffer} key */
    problemWith(key) {
      const offered = fingerprintOf(key);
      const isRevoked = known.some((entry) => entry.isRevoked && entry.fingerprint === offered);
      if (accepted.includes(offered) && !isRevoked) return null;
      const mismatch = accepted.length ? 'does not match' : 'is not in';
      const source = fingerprint ? 'ftp.HostFingerprint' : file;
      return new GroundupError({
        code: 'untrusted-host',
        message: `the host key of ${name}, ${offered}, ${isRevoked ? 'is revoked in' : mismatch} ${source}`,
        hint: "Ask the host's owner for its fingerprint, and set ftp.HostFingerprint to that.",
      });
    },
  };
}

exports.hostCheck = hostCheck;
