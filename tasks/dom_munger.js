'use strict';

/** @param {IGrunt} grunt */
module.exports = function (grunt) {
  grunt.registerMultiTask('dom_munger', 'Reads and edits pages by CSS selector', function () {
    return require('../lib/grunt/dom-munger/task.js').runTarget(grunt, this);
  });
};
