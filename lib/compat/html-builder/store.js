'use strict';
// Turns the name of a partial into its text.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { isFile, readText } = require('../../tools/common/files.js');
const { requirePeer } = require('../../tools/common/peers.js');
const { scanHtml } = require('../../native/scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */

const DOCTYPE = '<!doctype html>';
const PLACEHOLDER_STYLE = 'margin-left: 0; padding-left:10px; border:solid grey 1px; height:40; width:100%;';

/**
 * As the first Showdown wrote it: no heading ids, no typography, and a blank line between blocks.
 * @param {string} text
 * @returns {Steps<string>}
 */
function* fromMarkdown(text) {
  const { Converter } = requirePeer('showdown', 'a Markdown partial');
  // Encoded addresses are random, so each build would differ.
  const html = new Converter({ noHeaderId: true, ellipsis: false, encodeEmails: false }).makeHtml(text);
  const edits = new Edits();
  let end = 0;
  for (const { outer } of (yield* scanHtml(html)).elements) {
    if (outer.start < end) continue;
    if (html.slice(end, outer.start) === '\n') edits.insert(end, '\n');
    end = outer.end;
  }
  return edits.apply(html);
}

/** @param {string} text */
function fromOrg(text) {
  const { Parser, ConverterHTML } = requirePeer('org', 'an Org partial');
  const { tocHTML, contentHTML } = new Parser().parse(text).convert(ConverterHTML, { headerOffset: 1 });
  return `<div id="toc">${tocHTML}</div>${contentHTML}`;
}

class Store {
  /** @type {Map<string, unknown>} Text, or a function that gives it. */
  stored = new Map();
  #site;

  /** @param {import('./stages.js').Site} site */
  constructor(site) {
    this.#site = site;
  }

  /**
   * @param {string} name
   * @param {string} [folder]
   * @returns {Steps<string>}
   */
  *text(name, folder) {
    return (yield* this.resolve(name, folder)).text;
  }

  /**
   * A page that comes from a file also says how that file is encoded.
   * @param {string} name
   * @param {string} [folder]
   * @returns {Steps<{ text: string, encode?: (text: string) => Buffer }>}
   */
  *resolve(name, folder = this.#site.folders.partials) {
    const stored = name.includes('.') ? undefined : this.stored.get(name);
    if (stored) return { text: String((typeof stored === 'function' ? yield stored() : stored) ?? '') };

    const extension = path.extname(name);
    const fileName = ['.html', '.js', '.md', '.markdown', '.org'].includes(extension) ? name : `${name}.html`;
    const file = path.join(folder, fileName);
    if (!isFile(file)) {
      if (stored === '') return { text: '' };
      this.#site.log(`${name} is not defined, and there is no ${file}`);
      return { text: `<div class='row' style='${PLACEHOLDER_STYLE}'>placeholder for ${name}</div>` };
    }
    let { text, encode } = readText(file, fileName.endsWith('.html') ? 'html' : 'other');
    if (extension === '.md' || extension === '.markdown') text = yield* fromMarkdown(text);
    if (extension === '.org') text = fromOrg(text);
    // Anything before a doctype puts old browsers into quirks mode.
    const isBare = extension === '.js' || text.slice(0, DOCTYPE.length).toLowerCase() === DOCTYPE;
    return { text: isBare ? text : `<!--partial:${fileName}-->${text}`, encode };
  }
}

exports.Store = Store;
