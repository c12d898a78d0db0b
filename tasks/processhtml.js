'use strict';

/** @param {IGrunt} grunt */
module.exports = (grunt) => {
  grunt.registerMultiTask(
    'processhtml',
    'Runs the build blocks of pages for an environment',
    /** @this {grunt.task.IMultiTask<unknown>} */
    function () {
      const done = this.async();
      require('../lib/grunt/processhtml/task.js')
        .runTarget(grunt, this)
        .then(
          () => done(true),
          (error) => done(error instanceof Error ? error : new Error(String(error))),
        );
    },
  );
};
