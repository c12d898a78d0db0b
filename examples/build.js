'use strict';
// Run `node build.js` in this folder.
const { build } = require('groundup-native');

build({ source: 'site', target: 'dist', sourceMaps: true, strict: true }).then(({ files }) => {
  for (const { path, size } of files) console.log(path, size);
});
