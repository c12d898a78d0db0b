'use strict';
// What the tests of glob-html and its Grunt task share.
const { outside } = require('../../scripts/outside.js');

module.exports = {
  originals: () => outside({ 'glob-html': '0.2.5', 'grunt-html-glob': '0.2.5', coffeescript: '1.12.7' }),
  ASSETS: {
    'js/a.js': 'var first = 1 + 1; // one',
    'js/b.js': 'function second(argument) { return argument; }',
    'js/lib/c.js': 'var third = 3;',
    'css/a.css': 'a { color: red; }',
    'css/b.css': 'b { margin: 0px; }',
  },
  PAGE: '<html><head>\n<link rel="stylesheet" href="css/*.css" glob>\n<script src="js/**/*.js" glob></script>\n</head><body><p>x</p></body></html>',
};
