'use strict';

/** @param {IGrunt} grunt */
module.exports = function (grunt) {
  grunt.registerMultiTask('glob', 'Repeats or bundles the tags that have a glob attribute', function () {
    require('../lib/grunt/glob/task.js').runTarget(grunt, this);
  });
};
