'use strict';
// The passes over a page. Each plans edits, and a tag that changes is spelled as XML spells it.
const { hasEndTag, writtenName, writtenValue } = require('../../native/as-written.js');
const { Edits } = require('../../native/edits.js');
const { readText } = require('../../tools/common/files.js');
const { embedScript, embedStyle, escapeAttribute } = require('../../native/markup.js');
const { attributeOf, scanCss, scanHtml, textOf } = require('../../native/scan.js');
const { splitUrl } = require('../../tools/common/urls.js');
const { embedUrls, linkedCss, linkedLess, scanStrictly } = require('./sheets.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/** @typedef {import('../../native/scan.js').Element} Element */

const VOID = 'area base br col embed hr img input link meta param source track wbr'.split(' ');
/** These describe the request, and mean nothing, or something else, on `style`. */
const LINK_ONLY = 'rel href type as charset crossorigin fetchpriority hreflang integrity referrerpolicy'.split(' ');

/**
 * @param {Element} element
 * @param {string} name
 */
const valueOf = (element, name) => attributeOf(element, name)?.value;

class Page {
  #edits = new Edits();
  /** @type {Map<Element, Map<string, string>>} New values of attributes. */
  #changes = new Map();
  /** @type {Map<Element, string[]>} The sheets that take each link's place. */
  #sheets = new Map();

  /**
   * @param {string} html
   * @param {Element[]} elements
   * @param {import('./assets.js').Assets} assets
   */
  constructor(html, elements, assets) {
    this.html = html;
    this.elements = elements;
    this.assets = assets;
  }

  /**
   * All the files of a pass are noted before any is read, so that a watcher learns of them whichever one fails.
   * @param {string} name
   * @param {string} attribute
   * @param {(element: Element) => boolean} [accepts]
   */
  #referring(name, attribute, accepts = () => true) {
    return this.elements.flatMap((element) => {
      const file = element.name === name && accepts(element) && this.assets.find(valueOf(element, attribute));
      return file ? [{ element, file }] : [];
    });
  }

  /**
   * @param {Element} element
   * @param {string} name
   * @param {string} value
   */
  #set(element, name, value) {
    this.#changes.set(element, (this.#changes.get(element) ?? new Map()).set(name, value));
  }

  /**
   * @param {Element} element
   * @param {string[]} [dropped]
   */
  #attributes(element, dropped = []) {
    const spell = (/** @type {Element['attributes'][0]} */ attribute) => {
      const [name, value] = [writtenName(this.html, attribute), this.#changes.get(element)?.get(attribute.name)];
      const isServerTag = attribute.range.end === attribute.nameRange.end && /[{<]/.test(name);
      if (isServerTag) return ` ${name}`;
      return ` ${name}="${value === undefined ? writtenValue(this.html, attribute) : escapeAttribute(value)}"`;
    };
    return element.attributes.map((attribute) => (dropped.includes(attribute.name) ? '' : spell(attribute))).join('');
  }

  /**
   * The start tag, with the end tag that XHTML authors give a void element.
   * @param {Element} element
   */
  #tagOf({ name, tag }) {
    const endTag = `</${name}>`;
    const isClosed = VOID.includes(name) && this.html.slice(tag.end, tag.end + endTag.length).toLowerCase() === endTag;
    return isClosed ? { start: tag.start, end: tag.end + endTag.length } : tag;
  }

  /**
   * @param {string} relation
   * @param {(file: string) => Steps<string[]>} read
   * @returns {Steps<void>}
   */
  *links(relation, read) {
    // A `style` element has no way to start disabled.
    const accepts = (/** @type {Element} */ link) =>
      valueOf(link, 'rel')?.toLowerCase() === relation && !attributeOf(link, 'disabled');
    for (const { element, file } of this.#referring('link', 'href', accepts)) {
      const sheets = yield* read(file);
      this.#sheets.set(
        element,
        sheets.map((css) => this.assets.expansion.grow(css)),
      );
    }
  }

  /** @returns {Steps<void>} */
  *styleElements() {
    for (const element of this.elements) {
      if (element.name === 'style') {
        const css = textOf(this.html, element.inner);
        const place = { file: this.assets.filename, text: this.html, offset: element.inner.start };
        this.#edits.replace(element.inner, yield* embedUrls(css, yield* scanStrictly(css, place), this.assets));
      } else if (this.#sheets.has(element)) {
        let styles = '';
        for (const css of this.#sheets.get(element) ?? []) {
          const body = yield* embedStyle(yield* embedUrls(css, yield* scanCss(css), this.assets));
          styles += `<style${this.#attributes(element, LINK_ONLY)}>${body}</style>`;
        }
        this.#edits.replace(this.#tagOf(element), styles);
      }
    }
  }

  /** @returns {Steps<void>} */
  *styleAttributes() {
    for (const element of this.elements) {
      const style = attributeOf(element, 'style');
      if (!style?.value.toLowerCase().includes('url(')) continue;
      const place = { file: this.assets.filename, text: this.html, offset: style.valueRange.start };
      const embedded = yield* embedUrls(style.value, yield* scanStrictly(style.value, place, true), this.assets);
      if (embedded !== style.value) this.#set(element, 'style', embedded.trimStart().split(/\s+/).join(' '));
    }
  }

  /** @returns {Steps<void>} */
  *images() {
    for (const { element, file } of this.#referring('img', 'src')) {
      // The fragment picks a view of an SVG file.
      const view = file.toLowerCase().endsWith('.svg') ? splitUrl(valueOf(element, 'src') ?? '').fragment : '';
      this.#set(element, 'src', (yield* this.assets.dataUrl(file)) + view);
    }
  }

  /** @returns {Steps<void>} */
  *scripts() {
    for (const { element, file } of this.#referring('script', 'src')) {
      const module = valueOf(element, 'type')?.toLowerCase() === 'module';
      const code = this.assets.expansion.grow(yield* embedScript(readText(file).text, { module }));
      // After `<script/>` comes the rest of the page, which must not be lost as the script's old body.
      const isWhole = hasEndTag(element) && !(element.selfClosing && textOf(this.html, element.inner).trim());
      const script = `<script${this.#attributes(element, ['src'])}>${code}</script>`;
      this.#edits.replace(isWhole ? element.outer : element.tag, script);
    }
  }

  print() {
    for (const element of this.#changes.keys()) {
      const end = element.selfClosing || VOID.includes(element.name) ? '/>' : '>';
      this.#edits.replace(this.#tagOf(element), `<${element.name}${this.#attributes(element)}${end}`);
    }
    return this.#edits.apply(this.html);
  }
}

/**
 * @param {string} html
 * @param {import('./assets.js').Assets} assets
 * @param {object} lessOptions
 * @returns {Steps<string>}
 */
function* inlinePage(html, assets, lessOptions) {
  const elements = (yield* scanHtml(html)).elements.filter(({ within }) => within !== 'conditional');
  const page = new Page(html, elements, assets);
  yield* page.links('stylesheet/less', (file) => linkedLess(file, assets, lessOptions));
  yield* page.links('stylesheet', (file) => linkedCss(file, assets));
  yield* page.styleElements();
  yield* page.styleAttributes();
  yield* page.images();
  yield* page.scripts();
  return page.print();
}

exports.inlinePage = inlinePage;
