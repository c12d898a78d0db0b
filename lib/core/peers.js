'use strict';
const path = require('node:path');
const { GroundupError } = require('../errors.js');

/**
 * Loads an optional peer: from beside this package, or else from the working folder.
 * @param {string} name
 * @param {string} purpose Completes "... needs NAME".
 * @returns {any}
 */
function requirePeer(name, purpose) {
  let file;
  try {
    file = require.resolve(name, { paths: [path.join(__dirname, '..', '..'), process.cwd()] });
  } catch {
    const hint = `Run "npm install --save-dev ${name}".`;
    throw new GroundupError({
      code: 'missing-package',
      message: `${purpose} needs the package ${name}. ${hint}`,
      hint,
    });
  }
  return require(file);
}

exports.requirePeer = requirePeer;
