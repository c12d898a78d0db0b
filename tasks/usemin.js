'use strict';

/** @param {IGrunt} grunt */
module.exports = function (grunt) {
  grunt.registerMultiTask('useminPrepare', 'Configures the tasks that make the bundles of build blocks', function () {
    require('../lib/grunt/usemin/prepare.js').run(grunt, this);
  });
  grunt.registerMultiTask('usemin', 'Replaces build blocks, and points references at revved files', function () {
    require('../lib/grunt/usemin/task.js').run(grunt, this);
  });
};
