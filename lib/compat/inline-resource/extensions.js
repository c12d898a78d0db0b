'use strict';
const path = require('node:path');
const { pathOf } = require('../../tools/common/urls.js');

const EXTENSIONS = Object.entries({
  html: ['html', 'htm', 'xhtml', 'tpl'],
  css: ['css', 'less', 'sass', 'scss', 'styl'],
  js: ['js', 'coffee', 'dart', 'ts'],
  img: ['bmp', 'gif', 'ico', 'jpeg', 'jpg', 'png', 'webp'],
  font: ['eot', 'otf', 'ttf', 'woff', 'woff2'],
  svg: ['svg'],
});

/**
 * An extension that is not listed is a type of its own.
 * @param {string} name
 */
function typeOfName(name) {
  const extension = path.extname(name).slice(1);
  return EXTENSIONS.find(([, list]) => list.includes(extension.toLowerCase()))?.[0] ?? extension;
}

/** @param {string} url */
const typeOfUrl = (url) => typeOfName(pathOf(url));

module.exports = { typeOfName, typeOfUrl };
