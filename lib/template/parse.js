'use strict';
// The compiler in `src/template`. This file, precompile.js and site.js are the ones here that need Node.
const { Job } = require('../native.js');
const { cached } = require('./cache.js');

exports.parse = cached((text) => new Job('parseTemplate', {}, text).runSync());
