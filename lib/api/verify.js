'use strict';
const { FolderBuild } = require('../tools/builds/folder.js');
const { validateAdded } = require('../tools/options/table.js');

/**
 * @param {import('../../index').VerifyOptions} [options]
 * @returns {Promise<import('../../index').VerifyResult>}
 */
async function verify(options = {}) {
  return new FolderBuild(validateAdded('verify', options)).verify(options);
}

exports.verify = verify;
