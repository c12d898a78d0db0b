'use strict';
// GroundUp's packaging tool.
const { builder } = require('./builder.js');
const { css } = require('./css.js');
const { files } = require('./files.js');
const { html } = require('./html.js');
const { js } = require('./js.js');

module.exports = { css, html, js, files, builder };
