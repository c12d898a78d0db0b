'use strict';

/** @param {IGrunt} grunt */
module.exports = function (grunt) {
  /** @type {import('../types/grunt/applymin').Bundles} */
  const bundles = new Map();
  grunt.registerMultiTask('applymin', 'Configures the bundles of templates, then links the revved ones', function () {
    require('../lib/grunt/applymin/task.js').run(grunt, this, bundles);
  });
};
