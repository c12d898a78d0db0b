'use strict';
const { GroundupError } = require('../../native/errors.js');

/**
 * @param {string} code
 * @param {string} message
 * @param {string} [file]
 * @param {string} [hint]
 */
const warning = (code, message, file, hint) => new GroundupError({ code, message, file, hint }).toJSON();

/** @param {string} message */
const misuse = (message) =>
  new GroundupError({ code: 'usage', message, hint: 'Run "groundup compose help" for the usage.' });

module.exports = { misuse, warning };
