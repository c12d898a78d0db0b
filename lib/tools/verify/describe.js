'use strict';

/**
 * Runs in the page, so it can use nothing from around it.
 * @param {string[]} properties The styles to read.
 */
function describe(properties) {
  // Prototype and MooTools replace `Array.from`, and give arrays a `toJSON` that returns text.
  const elements = [...(document.body?.querySelectorAll(':not(script, style, link, noscript)') ?? [])];
  const fonts = [...document.fonts].filter((font) => font.status === 'loaded');
  const state = {
    title: document.title,
    mode: document.compatMode,
    text: document.body?.innerText ?? '',
    fonts: fonts.map((font) => font.family.replaceAll('"', '')),
    height: document.documentElement.scrollHeight,
    elements: elements.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const style = getComputedStyle(element);
      const [id, [firstClass]] = [element.getAttribute('id'), element.classList];
      const { value, naturalWidth } = /** @type {any} */ (element);
      return {
        tag: element.localName,
        label: element.localName + (id ? `#${id}` : firstClass ? `.${firstClass}` : ''),
        box: [x, y, width, height],
        value: typeof value === 'string' ? value : '',
        imageWidth: naturalWidth ?? 0,
        before: getComputedStyle(element, '::before').content,
        after: getComputedStyle(element, '::after').content,
        styles: Object.fromEntries(properties.map((name) => [name, style.getPropertyValue(name)])),
      };
    }),
  };
  // As one string: the driver takes seconds to carry thousands of objects.
  return JSON.stringify(state, function (key) {
    return this[key];
  });
}

/**
 * @typedef {object} ElementState
 * @property {string} tag
 * @property {string} label With its id or first class.
 * @property {number[]} box
 * @property {string} value
 * @property {number} imageWidth
 * @property {string} before
 * @property {string} after
 * @property {Record<string, string>} styles
 */

/**
 * @typedef {object} PageState
 * @property {string} title
 * @property {string} mode
 * @property {string} text
 * @property {string[]} fonts
 * @property {number} height
 * @property {ElementState[]} elements
 */

/**
 * @param {import('playwright-core').Page} tab
 * @param {string[]} properties
 * @returns {Promise<PageState>}
 */
const stateOf = async (tab, properties) => JSON.parse(await tab.evaluate(describe, properties));

exports.stateOf = stateOf;
