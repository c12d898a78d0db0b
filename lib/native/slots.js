'use strict';
// Puts text into the elements of a page, and leaves every other byte as it is.
const { Edits } = require('./edits.js');
const { textOf } = require('./scan.js');

/**
 * @typedef {object} Filling
 * @property {import('./scan.js').Element} element From `scanHtml` or `select` of the same page.
 * @property {string} text Markup. It is not scanned.
 * @property {'replace' | 'append'} mode
 */

/**
 * Fillings of one element apply in order, and those inside replaced content are dropped with it. A self-closed
 * element gains an end tag. A void element can hold nothing, so its text follows it.
 * @param {string} html
 * @param {Filling[]} fillings
 * @returns {string}
 */
function fillSlots(html, fillings) {
  /** @type {Map<string, Filling>} */
  const merged = new Map();
  for (const filling of fillings) {
    const key = `${filling.element.name} ${filling.element.tag.start}`;
    const earlier = filling.mode === 'append' && merged.get(key);
    merged.set(key, earlier ? { ...earlier, text: earlier.text + filling.text } : filling);
  }

  /** @type {Filling[]} */
  const kept = [];
  let replacedUpTo = 0;
  for (const filling of [...merged.values()].sort((a, b) => a.element.tag.start - b.element.tag.start)) {
    if (filling.element.tag.start < replacedUpTo) continue;
    if (filling.mode === 'replace' && !filling.element.selfClosing) replacedUpTo = filling.element.inner.end;
    kept.push(filling);
  }

  const edits = new Edits();
  // An element without an end tag may end where its parent does, and its text has to come first.
  for (const { element, text, mode } of kept.reverse()) {
    const { tag, inner } = element;
    if (element.isVoid) edits.insert(tag.end, text);
    else if (element.selfClosing) {
      // A browser runs `<div/>` on to the next end tag, but its author means an empty element.
      const name = html.slice(tag.start + 1, tag.start + 1 + element.name.length);
      edits.replace(tag, `${textOf(html, tag).slice(0, -2).trimEnd()}>${text}</${name}>`);
    } else if (mode === 'append') edits.insert(inner.end, text);
    else edits.replace(inner, text);
  }
  return edits.apply(html);
}

exports.fillSlots = fillSlots;
