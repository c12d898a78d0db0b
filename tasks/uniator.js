'use strict';

/** @param {IGrunt} grunt */
module.exports = (grunt) => {
  /** @type {import('../lib/compat/shared/claims.js').Claims | undefined} */
  let claims;
  grunt.registerMultiTask(
    'uniator',
    'Merge the stylesheets of each page.',
    /** @this {grunt.task.IMultiTask<unknown>} */
    function () {
      claims ??= new (require('../lib/compat/shared/claims.js').Claims)();
      require('../lib/grunt/uniator/task.js').runTarget(grunt, this, claims);
    },
  );
};
