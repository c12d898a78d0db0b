'use strict';
const { useminStream } = require('./stream.js');

const DIALECT = { lacks: ['startReg', 'endReg', 'jsReg', 'cssReg', 'jsHtml', 'cssHtml'], importEnd: ' />' };

/**
 * @param {import('../../../types/compat/gulp-usemin').Options | null} [options]
 * @returns {import('node:stream').Transform}
 */
const usemin = (options) => useminStream(options || {}, DIALECT);

module.exports = usemin;
