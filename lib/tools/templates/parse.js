'use strict';
// The compiler in `src/template`.
const { callSync } = require('../../native/call.js');
const { cached } = require('../../browser/template/cache.js');

exports.parse = cached((text) => callSync('parseTemplate', {}, text));
