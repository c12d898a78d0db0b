'use strict';
// Runs in a browser too, so nothing here may load the addon or a module of Node's.
const { spliced } = require('./splice.js');
const { wrapRead } = require('./paths.js');
const { embedDeclarations, embedSheet } = require('./sheets.js');
const { srcsetUrls } = require('./syntax.js');

/**
 * @typedef {import('../../../types/compat/all-inline').ReadFunction} ReadFunction
 * @typedef {(element: Element, read: ReadFunction) => Promise<void>} Inliner
 */

/**
 * A serialiser writes the text of `script` and `style` as it is, so it must not be able to end the element.
 * @param {string} code
 */
function scriptText(code) {
  // After `<!--` and then `<script`, a parser passes over the end tag.
  const lastOpener = code.includes('<!--') ? [...code.matchAll(/<script/gi)].at(-1)?.index : undefined;
  const unopened = code.replaceAll('<!--', (opener, at) => (at < (lastOpener ?? 0) ? '<!-\\u002D' : opener));
  return unopened.replace(/<(?=\/script)/gi, '<\\');
}

/** @param {string} css */
const styleText = (css) => css.replace(/<(?=\/style)/gi, '<\\');

/**
 * @param {Element} element
 * @param {string} name
 */
const valueOf = (element, name) => element.getAttribute(name) ?? '';

/** @type {Record<string, Inliner>} By selector. */
const INLINERS = {
  async '[src]:not(script):not(iframe)'(element, read) {
    const dataUri = await read(valueOf(element, 'src'), 'data-uri');
    if (dataUri) element.setAttribute('src', dataUri);
  },

  async '[srcset]'(element, read) {
    const [srcset, changes] = [valueOf(element, 'srcset'), /** @type {import('./splice.js').Change[]} */ ([])];
    const embed = async (/** @type {import('./syntax.js').Range} */ range) => {
      const dataUri = await read(srcset.slice(range.start, range.end), 'data-uri');
      if (dataUri) changes.push({ ...range, text: dataUri.replace(/\s/g, encodeURIComponent) });
    };
    await Promise.all(srcsetUrls(srcset).map(embed));
    if (changes.length > 0) element.setAttribute('srcset', spliced(srcset, changes));
  },

  async 'script[src]'(script, read) {
    const code = await read(valueOf(script, 'src'), 'text');
    if (!code) return;
    script.removeAttribute('src');
    script.textContent = scriptText(String(code));
  },

  async 'iframe[src]'(frame, read) {
    const html = await read(valueOf(frame, 'src'), 'text');
    if (!html) return;
    frame.removeAttribute('src');
    frame.setAttribute('srcdoc', html);
  },

  async 'link[rel="stylesheet"][href]'(link, read) {
    const href = valueOf(link, 'href');
    const css = await read(href, 'text');
    if (!css) return;
    const style = link.ownerDocument.createElement('style');
    if (link.hasAttribute('media')) style.setAttribute('media', valueOf(link, 'media'));
    style.textContent = styleText(await embedSheet(css, read, href));
    link.replaceWith(style);
  },

  async style(style, read) {
    const css = style.textContent ?? '';
    const embedded = /url\(|@import/i.test(css) ? await embedSheet(css, read) : css;
    if (embedded !== css) style.textContent = styleText(embedded);
  },

  async '[style]'(element, read) {
    const style = valueOf(element, 'style');
    const embedded = /url\(/i.test(style) ? await embedDeclarations(style, read) : style;
    if (embedded !== style) element.setAttribute('style', embedded);
  },
};

/**
 * @param {Document | Element} root
 * @param {ReadFunction} read
 */
async function allInline(root, read) {
  const work = Object.entries(INLINERS).flatMap(([selector, inline]) =>
    Array.from(root.querySelectorAll(selector), (element) => () => inline(element, read)),
  );
  await Promise.all(work.map((start) => start()));
}

// Callable as well, because Node's `import` takes `module.exports` for the default whatever `__esModule` says.
module.exports = allInline;
module.exports.default = allInline;
module.exports.wrapRead = wrapRead;
Object.defineProperty(module.exports, '__esModule', { value: true });
