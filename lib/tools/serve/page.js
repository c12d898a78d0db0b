'use strict';
// A page on its way to the browser: its sheets, and the place for the client script.
const { isUtf8 } = require('node:buffer');
const { createHash } = require('node:crypto');
const { Edits } = require('../../native/edits.js');
const { setAttribute } = require('../../native/markup.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { encode } = require('../../native/text.js');
const { callSync } = require('../../native/call.js');
const { driveSync } = require('../../native/twins.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {{ digest: string, href?: string, length?: number, text?: string }} Sheet A `link` or a `style`.
 */

/** The server's own URLs are under this path. */
const OWN_PATH = '/.groundup/';

/** @param {string | Uint8Array} content */
const digestOf = (content) => createHash('sha1').update(content).digest('base64url');

/**
 * @param {Element} element
 * @param {string} name
 */
const wordsOf = (element, name) => attributeOf(element, name)?.value.toLowerCase().split(/\s+/) ?? [];

/** @param {Element} element */
const linksSheet = (element) =>
  element.name === 'link' &&
  (wordsOf(element, 'rel').includes('stylesheet') || wordsOf(element, 'as').includes('style'));

/**
 * @param {string} policy A Content Security Policy.
 * @param {string} source
 */
function allowConnecting(policy, source) {
  const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
  const named = (/** @type {string} */ name) => directives.find(([first]) => first.toLowerCase() === name);
  const [own, fallback] = [named('connect-src'), named('default-src')];
  const sources = (own ?? fallback)?.slice(1).filter((one) => one.toLowerCase() !== "'none'");
  if (!sources) return policy;
  const others = directives.filter((directive) => directive !== own && directive[0]);
  return [...others, ['connect-src', ...sources, source]].map((directive) => directive.join(' ')).join('; ');
}

class Page {
  #text;
  #charset;
  #elements;

  /** @param {Buffer} bytes */
  constructor(bytes) {
    const { text, ...charset } = callSync('decode', { language: 'html' }, bytes);
    this.#text = text;
    this.#charset = charset;
    this.#elements = driveSync(scanHtml(text)).elements;
    /** The script may push the page's own declaration past where browsers look for it. */
    this.type =
      charset.encoding === 'UTF-8' && !isUtf8(bytes)
        ? 'text/html'
        : `text/html; charset=${charset.encoding.toLowerCase()}`;
  }

  /** @returns {Sheet[]} */
  sheets() {
    const shown = this.#elements.filter(
      (element) => !element.within && (element.name === 'style' || linksSheet(element)),
    );
    return shown.map((element) => {
      const digest = digestOf(textOf(this.#text, element.outer));
      if (element.name === 'link') return { digest, href: attributeOf(element, 'href')?.value ?? '' };
      const text = textOf(this.#text, element.inner).replace(/\r\n?/g, '\n');
      return { digest, length: text.length, text };
    });
  }

  /** The page without what a changed sheet changes in it. */
  skeleton() {
    const edits = new Edits();
    for (const element of this.#elements) {
      if (element.name === 'style') edits.remove(element.inner);
      if (!linksSheet(element)) continue;
      // A hash can decide whether the minifier needs quotes, and so the spaces too.
      const kept = element.attributes.filter(({ name }) => name !== 'href' && name !== 'integrity');
      edits.replace(element.tag, JSON.stringify(kept.map(({ name, value }) => [name, value])));
    }
    return edits.apply(this.#text);
  }

  /**
   * The script goes first, where a policy in a `meta` does not apply yet. Only its requests need the policy's leave.
   * @param {object} facts What the script is to know.
   * @param {string} host
   */
  withClient(facts, host) {
    const sheets = this.sheets().map(({ digest, href, length }) => ({ digest, href, length }));
    const tag = `<script src="${OWN_PATH}client.js" data-page="${encodeURIComponent(JSON.stringify({ ...facts, sheets }))}"></script>`;
    const first = this.#elements.find(({ name, within }) => !within && name !== 'html' && name !== 'head');
    const edits = new Edits().insert(first?.tag.start ?? this.#text.length, tag);
    for (const element of this.#elements) {
      const isPolicy = element.name === 'meta' && wordsOf(element, 'http-equiv').includes('content-security-policy');
      const content = isPolicy && attributeOf(element, 'content');
      // A policy cannot name an IPv6 address.
      if (content)
        setAttribute(edits, content, allowConnecting(content.value, host.startsWith('[') ? "'self'" : host + OWN_PATH));
    }
    return encode(edits.apply(this.#text), this.#charset);
  }
}

module.exports = { OWN_PATH, Page, digestOf };
