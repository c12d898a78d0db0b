'use strict';
// What a page shows, as data that can be compared.
const { allElements, eachRule, labelOf, probe, run } = require('./run.js');

/**
 * @typedef {object} ElementState
 * @property {string} tag
 * @property {string} label With its id or first class.
 * @property {number[]} box
 * @property {string} value
 * @property {string} link
 * @property {number} imageWidth
 * @property {boolean} isRead Whether its styles and its generated content are known.
 * @property {string} before
 * @property {string} after
 * @property {Record<string, string>} styles One object for all elements that look alike.
 */

/**
 * @typedef {object} PageState
 * @property {string} title
 * @property {string} address
 * @property {string} mode
 * @property {string} viewport
 * @property {string} text
 * @property {string[]} outcomes
 * @property {string[]} animations Those in use that have keyframes. No picture shows them.
 * @property {string[]} fonts
 * @property {number} height
 * @property {ElementState[]} elements
 */

/** @param {{ properties: string[], isThorough: boolean }} wanted */
function describe({ properties, isThorough }) {
  /** @type {Map<string, number>} */
  const looks = new Map();
  /** @type {Set<Node | null>} */
  const touched = new Set();
  /** @param {Element} element */
  function isTouched(element) {
    const { marks } = probe();
    const mark = `${element.getAttribute('class')} ${element.getAttribute('style')} ${element.attributes.length}`;
    if (marks.get(element) !== mark || touched.has(element.parentNode)) touched.add(element);
    marks.set(element, mark);
    return touched.has(element) && element.checkVisibility();
  }

  /** @type {Set<string>} */
  const animations = new Set();
  const elements = allElements().map((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const { value, checked, href, naturalWidth } = /** @type {any} */ (element);
    let look = '';
    if ((probe() && isTouched(element)) || isThorough) {
      const [style, ...generated] = [null, '::before', '::after'].map((pseudo) => getComputedStyle(element, pseudo));
      for (const { content } of generated) look += `${content}\0`;
      for (const { animationName } of isThorough ? [style, ...generated] : []) animations.add(animationName);
      for (const name of properties) look += `${style.getPropertyValue(name)}\0`;
    }
    if (!looks.has(look)) looks.set(look, looks.size);
    const held = (typeof value === 'string' ? value : '') + (checked === true ? ' (checked)' : '');
    const link = element instanceof HTMLAnchorElement && !/^(javascript|blob|data):/.test(href) ? href : '';
    return [
      element.localName,
      labelOf(element),
      held,
      link.replace(location.origin, ''),
      naturalWidth ?? 0,
      looks.get(look),
      x,
      y,
      width,
      height,
    ];
  });
  const used = [...animations].flatMap((names) => (names === 'none' ? [] : names.split(', ')));
  const defined = new Set();
  const areKnown = used.length > 0 && eachRule((rule) => rule instanceof CSSKeyframesRule && defined.add(rule.name));
  const fonts = [...document.fonts].filter((font) => font.status === 'loaded');
  return {
    title: document.title,
    address: location.pathname + location.search + location.hash,
    mode: document.compatMode,
    viewport: document.querySelector('meta[name=viewport i]')?.getAttribute('content')?.replace(/\s+/g, '') ?? '',
    // That of a hidden body would be its text as written.
    text: document.body && getComputedStyle(document.body).display !== 'none' ? document.body.innerText : '',
    outcomes: probe()?.outcomes ?? [],
    animations: used.filter((name) => !areKnown || defined.has(name)),
    fonts: fonts.map((font) => font.family.replaceAll('"', '')),
    height: document.documentElement?.scrollHeight ?? 0,
    elements,
    looks: [...looks.keys()],
  };
}

/**
 * @param {import('playwright-core').Page} tab
 * @param {string[]} properties The styles to read.
 * @param {boolean} isThorough Read those of all elements, which takes long. Otherwise only those of the elements that
 *   show, and that a script has added or changed since the last time.
 * @returns {Promise<PageState>}
 */
async function stateOf(tab, properties, isThorough) {
  const { looks: texts, elements, ...state } = await run(tab, describe, { properties, isThorough });
  const looks = texts.map((text) => {
    const [before, after = '', ...values] = text.split('\0');
    return {
      isRead: text !== '',
      before,
      after,
      styles: Object.fromEntries(properties.map((name, at) => [name, values[at] ?? ''])),
    };
  });
  /** @type {(row: any[]) => ElementState} */
  const elementOf = ([tag, label, value, link, imageWidth, look, ...box]) => ({
    tag,
    label,
    value,
    link,
    imageWidth,
    box,
    ...looks[look],
  });
  return { ...state, elements: elements.map(elementOf) };
}

exports.stateOf = stateOf;
