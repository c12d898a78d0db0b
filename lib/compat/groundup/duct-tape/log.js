'use strict';
const { painterFor } = require('../../../tools/common/terminal.js');

/**
 * The line that a watcher prints for an event.
 * @param {string} verb
 * @param {string} subject
 * @param {number} time In milliseconds.
 */
function logEvent(verb, subject, time) {
  const tick = painterFor(process.stdout)('green', '✓');
  console.log(`${new Date().toTimeString().slice(0, 8)} ${tick} ${verb} ${subject}: ${Math.round(time)}ms`);
}

exports.logEvent = logEvent;
