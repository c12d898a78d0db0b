'use strict';
// What a value of `optimize` stands for.

/**
 * @typedef {import('../../../index').OptimizeOptions} Chosen
 * @typedef {import('../../native/jobs').OptimizePart} Part
 */

/** @type {Record<Part, string>} What the figures of each part count, in the summary and the report. */
const MEASURES = {
  photos: 'JPEG and PNG files',
  fonts: 'whole, and cut',
  unusedCss: 'sheets, gzipped',
  compress: 'gzip, and brotli',
  lazy: 'loaded with the page',
  firstPaint: 'CSS before the paint',
};
const PARTS = /** @type {Part[]} */ (Object.keys(MEASURES));

/**
 * An object that sets a part to `true` asks for the parts that it names. Any other asks for all that it leaves on.
 * @param {boolean | Chosen | undefined} value
 */
function chosenParts(value) {
  if (typeof value !== 'object') return value ? PARTS : [];
  const isPicky = PARTS.some((part) => value[part] === true);
  return PARTS.filter((part) => value[part] ?? !isPicky);
}

/**
 * @param {string | RegExp} name A string may have `*` in it, and the `.` or `#` of a selector before it.
 * @returns {[source: string, flags: string]}
 */
function patternOf(name) {
  if (typeof name !== 'string') return [name.source, name.flags.replace(/[dgy]/g, '')];
  const literals = name.replace(/^[.#]/, '').split('*');
  return [`^${literals.map((text) => text.replace(/[$()+./?[\\\]^{|}]/g, '\\$&')).join('.*')}$`, ''];
}

/**
 * The form that it has in `src/graph/optimize.rs`.
 * @param {true | Chosen} value
 * @returns {import('../../native/jobs').Optimize}
 */
function optimizeSettings(value) {
  const parts = chosenParts(value);
  const { photos, fonts, unusedCss, exclude = [], trust = [] } = value === true ? {} : value;
  /** @type {<T>(given: boolean | T | undefined) => Partial<T>} */
  const settingsIn = (given) => (typeof given === 'object' && given ? given : {});
  return {
    ...(parts.includes('photos') && { photos: { quality: settingsIn(photos).quality } }),
    ...(parts.includes('fonts') && { fonts: { keep: [settingsIn(fonts).keep ?? []].flat() } }),
    ...(parts.includes('unusedCss') && {
      unusedCss: { keep: [settingsIn(unusedCss).keep ?? []].flat().map(patternOf) },
    }),
    compress: parts.includes('compress'),
    lazy: parts.includes('lazy'),
    firstPaint: parts.includes('firstPaint'),
    exclude: [exclude].flat(),
    trust: [trust].flat(),
  };
}

module.exports = { MEASURES, PARTS, chosenParts, optimizeSettings };
