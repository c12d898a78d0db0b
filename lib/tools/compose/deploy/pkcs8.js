'use strict';
// Keys in PKCS#8, as OpenSSL and many hosts write them, which the SSH client does not read.
const { createPrivateKey } = require('node:crypto');

const ED25519 = 'ssh-ed25519';

/** @param {Buffer} file */
const isPkcs8 = (file) => file.includes('-----BEGIN PRIVATE KEY-----') || isEncrypted(file);

/** @param {Buffer} file */
const isEncrypted = (file) => file.includes('-----BEGIN ENCRYPTED PRIVATE KEY-----');

/**
 * SSH's wire format: a number takes four bytes, and anything else follows its length.
 * @param {(number | string | Buffer)[]} fields
 * @returns {Buffer}
 */
function pack(...fields) {
  const parts = fields.map((field) => {
    if (typeof field !== 'number') return Buffer.concat([pack(Buffer.byteLength(field)), Buffer.from(field)]);
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE(field);
    return bytes;
  });
  return Buffer.concat(parts);
}

/**
 * Ed25519 has no older format, and Node does not write that of OpenSSH, which its PROTOCOL.key describes.
 * @param {import('node:crypto').KeyObject} key
 */
function asOpenSsh(key) {
  const { d = '', x = '' } = key.export({ format: 'jwk' });
  const [seed, point] = [d, x].map((part) => Buffer.from(part, 'base64url'));
  // The two equal numbers show that decrypting has worked.
  const secret = pack(0, 0, ED25519, point, Buffer.concat([seed, point]), '');
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -secret.length & 7));
  const fields = pack('none', 'none', '', 1, pack(ED25519, point), Buffer.concat([secret, padding]));
  const body = Buffer.concat([Buffer.from('openssh-key-v1\0'), fields]).toString('base64');
  return `-----BEGIN OPENSSH PRIVATE KEY-----\n${body}\n-----END OPENSSH PRIVATE KEY-----\n`;
}

/**
 * The key, decrypted, in a format that the client reads. It is for memory only. Throws the reason why there is none.
 * @param {Buffer} file
 * @param {string | undefined} passphrase
 */
function fromPkcs8(file, passphrase) {
  let key;
  try {
    key = createPrivateKey({ key: file, passphrase: passphrase ?? '' });
  } catch (cause) {
    const locked = passphrase ? 'the passphrase does not open it' : 'it needs a passphrase';
    throw new Error(isEncrypted(file) ? locked : 'it is damaged', { cause });
  }
  const type = key.asymmetricKeyType;
  if (type === 'ed25519') return Buffer.from(asOpenSsh(key));
  if (type !== 'rsa' && type !== 'ec') throw new Error(`its type is ${type}, and not RSA, ECDSA or Ed25519`);
  return Buffer.from(key.export({ format: 'pem', type: type === 'rsa' ? 'pkcs1' : 'sec1' }));
}

module.exports = { fromPkcs8, isPkcs8 };
