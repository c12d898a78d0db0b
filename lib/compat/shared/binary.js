'use strict';
const { isPage } = require('./vinyl/pages.js');

/**
 * By the bytes alone, since the drop-ins also serve scripts and sheets. New line ends would ruin such a file.
 * @param {Buffer} contents
 */
const isBinary = (contents) => !isPage(/** @type {import('vinyl').BufferFile} */ ({ path: '', contents }));

exports.isBinary = isBinary;
