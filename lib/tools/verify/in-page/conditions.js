'use strict';
// What a page's sheets and scripts react to, which says what is worth trying.
const { allRoots, digestOf, eachRule, probe } = require('./run.js');

/** @typedef {ReturnType<typeof readConditions>} Conditions */

function readConditions() {
  const queries = [...probe().queries];
  /** @type {Set<string>} */
  const hovered = new Set();

  /**
   * Notes what the mouse has to be on. For `a:hover > b::after`, that is `a:has(> b)`.
   * @param {string} list Selectors as the browser spells them, with spaces round each combinator.
   */
  function readSelectors(list) {
    let [depth, compounds] = [0, ['']];
    for (const letter of `${list.replace(/::[\w-]+/g, '')},`) {
      depth += Number('(['.includes(letter)) - Number(')]'.includes(letter));
      if (depth > 0 || !', '.includes(letter)) compounds[compounds.length - 1] += letter;
      else if (letter === ' ') compounds.push('');
      else {
        const at = compounds.findIndex((compound) => compound.includes(':hover'));
        // Also `:is(:hover, :focus)` and `:not(:hover)` go.
        const plain = compounds.map((compound) => compound.replace(/:hover|:\w+\([^()]*:hover[^()]*\)/g, ''));
        const [before, after] = [plain.slice(0, Math.max(at, 0)), plain.slice(at + 1)].map((some) => some.join(' '));
        const own = at < 0 ? '' : plain[at].replace(/^\*/, '') + (after && `:has(${after})`);
        if (own) hovered.add(`${before} ${own}`);
        compounds = [''];
      }
    }
  }

  /** @type {(rule: any) => string} With those of the rules that it is nested in. */
  const selectorsOf = (rule) =>
    rule?.selectorText?.replaceAll('&', () => `:is(${selectorsOf(rule.parentRule)})`) ??
    (rule ? selectorsOf(rule.parentRule) : '*');

  eachRule((rule) => {
    if (rule.media || rule.containerQuery) queries.push(rule.media?.mediaText ?? rule.containerQuery);
    if (rule.selectorText?.includes(':hover')) readSelectors(selectorsOf(rule));
  });
  const inlineCode = [];
  for (const root of allRoots()) {
    for (const element of root.querySelectorAll('[media], [sizes]'))
      queries.push(`${element.getAttribute('media')} ${element.getAttribute('sizes')}`);
    for (const { localName, textContent } of root.querySelectorAll('script:not([src]), style'))
      inlineCode.push({ purpose: localName, digest: digestOf(textContent ?? '') });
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
