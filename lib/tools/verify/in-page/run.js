'use strict';
// The functions of this folder run in the page. They can use the helpers below, and nothing else from around them.
// Prototype and MooTools replace `Array.from`, and give arrays a `toJSON` that returns text, so neither is relied on.

/** The document and its open shadow trees. */
function allRoots() {
  /** @type {(Document | ShadowRoot)[]} */
  const roots = [document];
  for (const root of roots)
    for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) roots.push(shadowRoot);
  return roots;
}

/** Those that can show, and that a build neither adds nor removes. */
function allElements() {
  // An embedded sprite is an `svg` that holds nothing but definitions.
  const unseen = 'script, style, link, noscript, defs, defs *, svg:has(> defs:only-child)';
  const holders = allRoots().map((root) => (root === document ? document.body : root));
  return holders.flatMap((holder) => [...(holder?.querySelectorAll(`:not(${unseen})`) ?? [])]);
}

/**
 * Goes through the rules of all sheets, at any depth.
 * @param {(rule: any) => void} visit
 * @returns {boolean} Whether all could be read. A sheet from `publicPath` cannot.
 */
function eachRule(visit) {
  /** @type {(holder: CSSStyleSheet | CSSGroupingRule) => boolean} */
  function read(holder) {
    let isWhole = true;
    try {
      for (const rule of /** @type {Iterable<any>} */ (holder.cssRules)) {
        visit(rule);
        if ((rule.styleSheet || rule.cssRules?.length) && !read(rule.styleSheet ?? rule)) isWhole = false;
      }
    } catch {
      return false;
    }
    return isWhole;
  }
  return !allRoots()
    .flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets].map(read))
    .includes(false);
}

/** @param {Element} element */
function labelOf(element) {
  const [id, [firstClass]] = [element.getAttribute('id'), element.classList];
  return element.localName + (id ? `#${id}` : firstClass ? `.${firstClass}` : '');
}

/** @param {string} text */
function digestOf(text) {
  let digest = 0;
  for (let at = 0; at < text.length; at += 1) digest = Math.imul(digest ^ text.charCodeAt(at), 16777619) + 1;
  return `${text.length}:${digest}`;
}

/** @returns {import('./probe.js').Probe} */
function probe() {
  return Reflect.get(window, Symbol.for('groundup.verify'));
}

/**
 * As one string: the driver takes seconds to carry thousands of objects.
 * @param {unknown} value
 */
function asJson(value) {
  return JSON.stringify([value], function (key) {
    return this[key];
  });
}

const HELPERS = [allRoots, allElements, eachRule, labelOf, digestOf, probe, asJson].join('\n');

/**
 * @template A, R
 * @param {import('playwright-core').Page | import('playwright-core').Frame} frame
 * @param {(argument: A) => R} work
 * @param {A} [argument]
 * @returns {Promise<Awaited<R>>}
 */
async function run(frame, work, argument) {
  const call = `(${work})(${JSON.stringify(argument)})`;
  return JSON.parse(await frame.evaluate(`(async () => { ${HELPERS}; return asJson(await ${call}); })()`))[0];
}

module.exports = { allElements, allRoots, digestOf, eachRule, labelOf, probe, run };
