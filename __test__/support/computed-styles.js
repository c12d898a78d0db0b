'use strict';
// What Chromium computes for a page's elements under one sheet or another.
const { browser } = require('./browser.js');

/** Runs in the page. Each line is one value of one element or pseudo-element. */
async function computedUnder(css) {
  const style = Object.assign(document.createElement('style'), { textContent: css });
  // A rule for `*` would otherwise show the sheet's own text.
  style.style.setProperty('display', 'none', 'important');
  const loaded = new Promise((resolve) => (style.onload = style.onerror = resolve));
  const markup = document.body.innerHTML;
  // New elements, so that no transition starts from the last sheet's values.
  document.body.replaceChildren();
  document.head.append(style);
  if (css.includes('@import')) await loaded;
  document.body.innerHTML = markup;
  const lines = [];
  for (const [index, element] of document.querySelectorAll('body :not(style)').entries()) {
    for (const pseudo of ['', ...({ P: ['::before'], INPUT: ['::placeholder'] }[element.tagName] ?? [])]) {
      const values = getComputedStyle(element, pseudo);
      const place = `${element.localName} ${index}${pseudo}`;
      for (const name of values) lines.push(`${place} ${name}: ${values.getPropertyValue(name)}`);
    }
  }
  style.remove();
  return lines;
}

/** Runs in the page. */
async function firstDifferences(sheets) {
  const was = await window.computedUnder(sheets[0]);
  for (const css of sheets.slice(1)) {
    const now = await window.computedUnder(css);
    const index = was.findIndex((line, at) => line !== now[at]);
    if (index >= 0) return { css, was: was[index], now: now[index] };
  }
  return null;
}

/** A page with the markup `body`, on which sheets can be tried. */
async function stage(body) {
  const tab = await (await browser()).newPage();
  await tab.setViewportSize({ width: 800, height: 600 });
  await tab.setContent(`<!doctype html><body>${body}`);
  await tab.evaluate(`window.computedUnder = ${computedUnder}`);
  return {
    /** Of the first `p`. */
    async valueOf(css, property) {
      const lines = await tab.evaluate((text) => window.computedUnder(text), css);
      const line = lines.find((one) => one.startsWith('p ') && one.includes(` ${property}: `));
      return line?.slice(line.indexOf(': ') + 2);
    },
    /** The first value that one of `others` changes, or null. */
    difference: (css, others) => tab.evaluate(firstDifferences, [...new Set([css, ...others])]),
  };
}

module.exports = { stage };
