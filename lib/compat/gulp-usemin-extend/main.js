'use strict';
const { useminStream } = require('../gulp-usemin/stream.js');

const DIALECT = { lacks: ['skipMissingResources', 'htmlImportAttributes'], importEnd: '/>' };

/**
 * @param {import('../../../types/compat/gulp-usemin-extend').Options | null} [options]
 * @returns {import('node:stream').Transform}
 */
const usemin = (options) => useminStream(options || {}, DIALECT);

module.exports = usemin;
