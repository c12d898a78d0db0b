'use strict';
// Run `npx gulp` in this folder.
const { src, dest } = require('gulp');
const { useref } = require('groundup-native/gulp');

// One step bundles, minifies and hashes. Files that are no pages pass through.
exports.default = () => src('site/**', { encoding: false }).pipe(useref()).pipe(dest('dist'));
