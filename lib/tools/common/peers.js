'use strict';
const path = require('node:path');
const { GroundupError } = require('../../native/errors.js');

/**
 * Finds an optional peer, or a file of one: beside this package, or else from the working folder.
 * @param {string} specifier
 * @param {string} purpose Completes "... needs NAME".
 */
function resolvePeer(specifier, purpose) {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  try {
    return require.resolve(specifier, { paths: [path.join(__dirname, '..', '..', '..'), process.cwd()] });
  } catch {
    const hint = `Run "npm install --save-dev ${name}".`;
    throw new GroundupError({
      code: 'missing-package',
      message: `${purpose} needs the package ${name}. ${hint}`,
      hint,
    });
  }
}

/** @type {(specifier: string, purpose: string) => any} */
const requirePeer = (specifier, purpose) => require(resolvePeer(specifier, purpose));

exports.resolvePeer = resolvePeer;
exports.requirePeer = requirePeer;
