'use strict';
// Run `npx grunt` in this folder.
module.exports = (grunt) => {
  grunt.initConfig({
    groundup: { site: { src: 'site', dest: 'dist', options: { hash: 'names', clean: true } } },
  });
  grunt.loadNpmTasks('groundup-native');
  grunt.registerTask('default', ['groundup']);
};
