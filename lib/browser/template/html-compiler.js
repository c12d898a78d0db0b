'use strict';
// GroundUp's class: a template is rendered, and the result goes through the caller's DOM.
const { Errors } = require('../error-kinds.js');
const { decoding, masking } = require('./dialects.js');
const { Rendering } = require('./rendering.js');
const { render } = require('./runtime.js');
const { Scope, print, readerOf } = require('./values.js');
const { VOID, escapeXml, toXml } = require('./xml.js');

/**
 * @typedef {import('../../../types/template').DomParser} DomParser
 * @typedef {import('../../../types/template').XmlSerializer} XmlSerializer
 * @typedef {import('./xml.js').Dialect} Dialect
 * @typedef {object | null | undefined} Table
 */

const [ELEMENT, TEXT, DOCUMENT] = [1, 3, 9];
/** A replacement goes through a parser, so it counts for this many passes and levels of a plain template. */
const [REPLACEMENT_PASSES, REPLACEMENT_LEVELS] = [100, 10];

/**
 * `root` and the elements in it, with children before their parents.
 * @param {any} root
 */
function elementsOf(root) {
  const nodes = [root];
  for (const node of nodes) for (let child = node.firstChild; child; child = child.nextSibling) nodes.push(child);
  return nodes.filter((node) => node.nodeType === ELEMENT).reverse();
}

/** One call of a method. */
class DomRendering extends Rendering {
  /**
   * @param {{ domParser: DomParser, xmlSerializer: XmlSerializer }} tools
   * @param {[templates: Table, locale: Table, data: unknown]} inputs
   * @param {import('../../../types/internal/template-tree').Parse} parse
   */
  constructor(tools, [templates, locale, data], parse) {
    super([templates], locale, parse);
    this.tools = tools;
    this.data = data;
  }

  /** @param {unknown} text */
  expand(text) {
    if (typeof text !== 'string') throw new Errors.BadInput('template is not text', text);
    return render(
      { tree: /** @type {import('../../../types/internal/template-tree').Parse} */ (this.parse)(text) },
      this.data,
      this,
    );
  }

  /**
   * An element that holds the nodes of `html`, with their own `replace-with` applied.
   * @param {string} html
   * @param {Dialect} dialect
   * @param {string | null} [namespace]
   */
  wrapped(html, dialect, namespace) {
    const xml = `<html-compiler${namespace ? ` xmlns="${escapeXml(namespace)}"` : ''}>${toXml(html, dialect)}</html-compiler>`;
    return this.replaceIn(this.tools.domParser.parseFromString(xml, 'text/xml').documentElement, dialect);
  }

  /** @param {string} html */
  serialized(html) {
    const dialect = masking();
    const wrapper = this.wrapped(html, dialect);
    // Even an empty text makes a serializer write the end tag.
    for (const element of elementsOf(wrapper)) {
      if (!element.firstChild && !VOID.has(element.tagName.toLowerCase()))
        element.appendChild(wrapper.ownerDocument.createTextNode(''));
    }
    const xml = this.tools.xmlSerializer.serializeToString(wrapper);
    // Serializers differ on `>`.
    return dialect.restore(xml.slice(xml.indexOf('>') + 1, xml.lastIndexOf('<')).replaceAll('&gt;', '>'));
  }

  /**
   * Applies `replace-with`, and returns `root`.
   * @param {any} root
   * @param {Dialect} dialect
   */
  replaceIn(root, dialect) {
    for (const element of root ? elementsOf(root) : []) {
      const key = element.parentNode && element.getAttribute('replace-with');
      const name = key && print(readerOf(key)(new Scope(this.data)));
      const template = name && this.find(name);
      if (!template) continue;
      this.spend(REPLACEMENT_PASSES);
      this.descend(REPLACEMENT_LEVELS);
      this.replace(element, render(template, this.data, this), dialect);
      this.depth -= REPLACEMENT_LEVELS;
    }
    return root;
  }

  /** @type {(element: any, html: string, dialect: Dialect) => void} */
  replace(element, html, dialect) {
    const { ownerDocument, parentNode, nextSibling, namespaceURI } = element;
    const isRoot = parentNode.nodeType === DOCUMENT;
    if (ownerDocument.contentType === 'text/html' && element.insertAdjacentHTML && parentNode.nodeType === ELEMENT) {
      // Only a page's own parser knows which elements are HTML and which are SVG.
      element.insertAdjacentHTML('beforebegin', this.serialized(html));
      parentNode.removeChild(element);
      return;
    }
    const wrapper = this.wrapped(html, dialect, namespaceURI);
    parentNode.removeChild(element);
    for (let node = wrapper.firstChild; node; node = node.nextSibling) {
      if (!isRoot || node.nodeType !== TEXT) parentNode.insertBefore(ownerDocument.importNode(node, true), nextSibling);
    }
  }
}

/** @param {import('../../../types/internal/template-tree').Parse} parse */
function defineHtmlCompiler(parse) {
  return class HtmlCompiler {
    /**
     * @param {DomParser} domParser
     * @param {XmlSerializer} xmlSerializer
     */
    constructor(domParser, xmlSerializer) {
      if (!domParser) throw new Errors.MissingInput('domParser');
      if (!xmlSerializer) throw new Errors.MissingInput('xmlSerializer');
      this.domParser = domParser;
      this.xmlSerializer = xmlSerializer;
    }

    /** @type {(templates: Table, locale: Table, data: unknown, text: string) => string} */
    compileToString(templates, locale, data, text) {
      const rendering = new DomRendering(this, [templates, locale, data], parse);
      return rendering.serialized(rendering.expand(text));
    }

    /** @type {(templates: Table, locale: Table, data: unknown, text: string) => any} */
    compileToXML(templates, locale, data, text) {
      const [rendering, dialect] = [new DomRendering(this, [templates, locale, data], parse), decoding(this.domParser)];
      const xml = toXml(rendering.expand(text), dialect);
      return rendering.replaceIn(this.domParser.parseFromString(xml, 'text/xml'), dialect);
    }

    /** @type {<Node>(templates: Table, locale: Table, data: unknown, element: Node) => Node} */
    compile(templates, locale, data, element) {
      return new DomRendering(this, [templates, locale, data], parse).replaceIn(element, decoding(this.domParser));
    }
  };
}

exports.defineHtmlCompiler = defineHtmlCompiler;
