'use strict';
// Real photos and fonts, from npm.
const fs = require('node:fs');
const { outside } = require('../../scripts/outside.js');

const packages = outside({
  '@fontsource-variable/inter': '5.2.8',
  '@fontsource/roboto': '5.2.8',
  'font-awesome': '4.7.0',
  'material-icons': '1.13.14',
  'startbootstrap-creative': '7.0.7',
});
const read = (...parts) => fs.readFileSync(packages.file(...parts));
const inAwesome = (name) => [`fa/${name}`, read('font-awesome', name)];

module.exports = {
  /** 650 by 350 pixels, for `number` from 1 to 6. */
  photo: (number) => read('startbootstrap-creative', `dist/assets/img/portfolio/thumbnails/${number}.jpg`),
  /** The files of Font Awesome 4, whose sheet is `fa/css/font-awesome.css`. */
  AWESOME: Object.fromEntries(
    [
      'css/font-awesome.css',
      ...['eot', 'svg', 'ttf', 'woff', 'woff2'].map((type) => `fonts/fontawesome-webfont.${type}`),
    ].map(inAwesome),
  ),
  MATERIAL: read('material-icons', 'iconfont/material-icons.woff2'),
  MATERIAL_NAMES: Object.keys(JSON.parse(read('material-icons', '_data/versions.json'))),
  ROBOTO: read('@fontsource/roboto', 'files/roboto-latin-400-normal.woff2'),
  INTER: read('@fontsource-variable/inter', 'files/inter-latin-wght-normal.woff2'),
};
