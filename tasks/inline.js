'use strict';

/** @param {IGrunt} grunt */
module.exports = function (grunt) {
  grunt.registerMultiTask('inline', 'Embeds the marked scripts, sheets and images of pages and sheets', function () {
    require('../lib/grunt/inline/task.js').run(grunt, this);
  });
};
