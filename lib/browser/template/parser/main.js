'use strict';
// The twin of `src/template` for browsers, where the reasons are given. A test holds the two to the same trees.
const { VERSION } = require('../runtime.js');
const { nest } = require('./blocks.js');
const { scan } = require('./scan.js');

/** @type {import('../../../../types/internal/template-tree').Parse} */
const parse = (text) => ({ version: VERSION, body: nest(scan(text)) });

exports.parse = parse;
