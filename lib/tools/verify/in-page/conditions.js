'use strict';
// What a page's sheets and scripts react to, which says what is worth trying.
const { allRoots, digestOf, probe } = require('./run.js');

/** @typedef {ReturnType<typeof readConditions>} Conditions */

function readConditions() {
  const queries = [...probe().queries];
  /** @type {Set<string>} */
  const hovered = new Set();

  /** @param {CSSRuleList} rules */
  function readRules(rules) {
    for (const rule of /** @type {Iterable<any>} */ (rules)) {
      queries.push(rule.media?.mediaText ?? rule.containerQuery ?? '');
      for (const selector of rule.selectorText?.includes(':hover') ? rule.selectorText.split(/,(?![^(]*\))/) : []) {
        // The element that has to be under the mouse, in the selector's first compound that says so.
        const [, start] = /^(.*?):hover/s.exec(selector) ?? [];
        const holder = rule.parentRule?.selectorText ?? '*';
        if (start !== undefined) hovered.add(start.replace(/(^|[\s>+~(])$/, '$1*').replaceAll('&', `:is(${holder})`));
      }
      if (rule.styleSheet) readSheet(rule.styleSheet);
      if (rule.cssRules) readRules(rule.cssRules);
    }
  }

  /** @param {CSSStyleSheet} sheet */
  function readSheet(sheet) {
    try {
      readRules(sheet.cssRules);
    } catch {
      // One from `publicPath` cannot be read, but the source's can.
    }
  }

  const inlineCode = [];
  for (const root of allRoots()) {
    for (const sheet of [...root.styleSheets, ...root.adoptedStyleSheets]) readSheet(sheet);
    for (const element of root.querySelectorAll('[media], [sizes]'))
      queries.push(`${element.getAttribute('media')} ${element.getAttribute('sizes')}`);
    for (const { textContent } of root.querySelectorAll('script:not([src]), style'))
      inlineCode.push(digestOf(textContent ?? ''));
  }
  const schemes = [document.documentElement, document.body ?? document.documentElement]
    .map((element) => getComputedStyle(element).colorScheme)
    .concat(document.querySelector('meta[name=color-scheme i]')?.getAttribute('content') ?? '');
  const texts = [document.querySelector('h1')?.textContent, document.title, document.body?.innerText];
  const words = texts.map((text) => text?.slice(0, 200).match(/\p{L}{3,}/gu)).find(Boolean) ?? ['test'];
  return {
    mindsWidth: queries.some((query) => /width|orientation|aspect-ratio|inline-size/i.test(query)),
    mindsScheme:
      queries.some((query) => /prefers-color-scheme/i.test(query)) || /light dark|dark light/.test(`${schemes}`),
    registersWorker: probe().registrations.length > 0,
    /** Selectors of the elements that a rule wants the mouse on. */
    hovered: [...hovered].filter((selector) => CSS.supports(`selector(${selector})`)),
    inlineCode,
    /** The start of a word that a search of the site should find. */
    word: [...words]
      .sort((a, b) => b.length - a.length)[0]
      .slice(0, 6)
      .toLowerCase(),
  };
}

exports.readConditions = readConditions;
