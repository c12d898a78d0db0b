'use strict';

/** @param {IGrunt} grunt */
module.exports = (grunt) => {
  /** @type {import('../lib/collect-css/claims.js').Claims | undefined} */
  let claims;
  grunt.registerMultiTask(
    'uniator',
    'Merge the stylesheets of each page.',
    /** @this {grunt.task.IMultiTask<unknown>} */
    function () {
      claims ??= new (require('../lib/collect-css/claims.js').Claims)();
      require('../lib/collect-css/grunt.js').runTarget(grunt, this, claims);
    },
  );
};
