'use strict';

/** @param {IGrunt} grunt */
module.exports = (grunt) => {
  grunt.registerMultiTask(
    'groundup',
    'Turn a folder of pages into the same site, smaller.',
    /** @this {grunt.task.IMultiTask<any>} */
    function () {
      const done = this.async();
      require('../lib/grunt/build.js')
        .runTarget(grunt, this)
        .then(() => done(), done);
    },
  );
};
