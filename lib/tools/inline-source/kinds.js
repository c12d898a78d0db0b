'use strict';
// The `type` and `format` of a source.

/** @type {Record<string, string[]>} */
const SPELLINGS = {
  js: [
    ...['javascript', 'x-javascript', 'ecmascript'].map((name) => `application/${name}`),
    ...['javascript', 'ecmascript', 'form-script'].map((name) => `text/${name}`),
    'javascript',
    'ecmascript',
    'module',
  ],
  css: ['text/css'],
  image: ['image/svg+xml', ...['png', 'gif', 'jpeg', 'jpg', 'svg'].flatMap((name) => [name, `image/${name}`])],
  json: ['application/json', 'text/json'],
};
const TYPE_OF_TAG = new Map(Object.entries({ script: 'js', link: 'css', img: 'image', object: 'image' }));
const FORMATS = new Map(Object.entries({ jpg: 'jpeg', svg: 'svg+xml' }));

/** @typedef {import('../../../types/inline-source').Source['attributes']} Attributes */

/**
 * @param {unknown} value Of a `type` attribute.
 * @returns {string}
 */
function typeNamed(value) {
  if (typeof value !== 'string') return '';
  return Object.keys(SPELLINGS).find((type) => SPELLINGS[type].includes(value.toLowerCase())) ?? value;
}

/** @param {Attributes} attributes */
const isIcon = ({ rel }) => String(rel).toLowerCase() === 'icon';

/**
 * @param {string} tag
 * @param {Attributes} attributes
 */
function typeOf(tag, attributes) {
  const type = typeNamed(attributes.type);
  if (isIcon(attributes) && (type === '' || type.startsWith('image/'))) return 'image';
  return type || (TYPE_OF_TAG.get(tag) ?? '');
}

/** @param {string} extension */
const formatOf = (extension) => FORMATS.get(extension.toLowerCase()) ?? extension.toLowerCase();

module.exports = { formatOf, isIcon, typeNamed, typeOf };
