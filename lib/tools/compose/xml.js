'use strict';
// An XML file that is edited in place: what is not changed is saved as it was written.
const fs = require('node:fs');
const { readBytes, writeAtomically } = require('../common/files.js');
const { escapeAttribute, escapeText } = require('../../native/markup.js');
const { decode } = require('../../native/text.js');
const { GroundupError } = require('../../native/errors.js');

/** @param {string} value */
const attributeText = (value) =>
  escapeAttribute(value)
    .replaceAll('<', '&lt;')
    .replace(/[\t\r\n]/g, (space) => `&#${space.charCodeAt(0)};`);

/** @type {(part: unknown) => part is string} */
const isRaw = (part) => typeof part === 'string';

class XmlElement {
  /** @type {(XmlElement | string)[]} Elements, and the source of everything between them. */
  parts = [];
  text = '';
  /** @type {string | null} The start tag as written, until it changes. */
  written = null;

  /**
   * @param {string} name
   * @param {Record<string, string>} attributes
   * @param {number} depth
   */
  constructor(name, attributes, depth) {
    this.name = name;
    this.attributes = attributes;
    this.depth = depth;
  }

  /** @param {string} name */
  all = (name) => /** @type {XmlElement[]} */ (this.parts.filter((part) => !isRaw(part) && part.name === name));

  /** @param {string} name */
  ensure = (name) => this.all(name)[0] ?? this.add(name);

  /**
   * @param {string} name
   * @param {Record<string, string>} [attributes]
   */
  add = (name, attributes = {}) => this.append(new XmlElement(name, attributes, this.depth + 1));

  /** @param {XmlElement} child */
  append(child) {
    const last = this.parts.at(-1);
    if (isRaw(last)) this.parts[this.parts.length - 1] = last.trimEnd();
    this.parts.push(`\n${'  '.repeat(child.depth)}`, child, `\n${'  '.repeat(this.depth)}`);
    return child;
  }

  /** @param {XmlElement} child */
  remove(child) {
    const index = this.parts.indexOf(child);
    const before = this.parts[index - 1];
    if (isRaw(before)) this.parts[index - 1] = before.trimEnd();
    this.parts.splice(index, 1);
    if (this.parts.every((part) => isRaw(part) && !part.trim())) this.parts = [];
  }

  /** @param {Record<string, string | undefined>} changes Undefined removes an attribute. */
  set(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value !== this.attributes[name]) this.written = null;
      if (value === undefined) delete this.attributes[name];
      else this.attributes[name] = value;
    }
  }

  /** @param {string} text */
  setText(text) {
    this.text = text;
    this.parts = text ? [escapeText(text)] : [];
  }

  /** @returns {string} */
  toString() {
    const content = this.parts.join('');
    if (this.written?.endsWith('/>') && !content) return this.written;
    if (this.written?.endsWith('/>') === false) return `${this.written}${content}</${this.name}>`;
    const attributes = Object.entries(this.attributes).map(([name, value]) => ` ${name}="${attributeText(value)}"`);
    return `<${this.name}${attributes.join('')}${content ? `>${content}</${this.name}>` : ' />'}`;
  }
}

/**
 * @param {string} text
 * @param {string} file
 * @returns {XmlElement} A nameless parent of the root.
 */
function parse(text, file) {
  const parser = require('sax').parser(true);
  const open = [new XmlElement('', {}, -1)];
  const current = () => open[open.length - 1];
  let done = 0;
  /** Keeps what stands before the tag that was just read, and returns that tag. */
  const takeTag = () => {
    const start = parser.startTagPosition - 1;
    current().parts.push(text.slice(done, start));
    done = parser.position;
    return text.slice(start, done);
  };
  parser.onopentag = ({ name, attributes }) => {
    const element = new XmlElement(name, /** @type {Record<string, string>} */ (attributes), open.length - 1);
    element.written = takeTag();
    current().parts.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    if (parser.position > done) takeTag();
    open.pop();
  };
  parser.ontext = parser.oncdata = (content) => void (current().text += content);
  parser.onerror = ({ message }) => {
    // No frame, and none of the file's words: the line may hold an old password.
    const place = { file, line: parser.line + 1, column: Math.max(parser.column, 1) };
    throw new GroundupError({ code: 'syntax', message: `invalid XML: ${message.split(/[:\n]/)[0]}`, ...place });
  };
  parser.write(text).close();
  open[0].parts.push(text.slice(done));
  return open[0];
}

/**
 * @param {string} file It need not exist.
 * @param {string} rootName
 */
function openXml(file, rootName) {
  const { text, encode } = decode(fs.existsSync(file) ? readBytes(file) : Buffer.alloc(0));
  const isNew = !text.trim();
  const document = parse(isNew ? `<?xml version="1.0" encoding="utf-8"?>\n<${rootName} />\n` : text, file);
  const [root] = document.all(rootName);
  if (!root) throw new GroundupError({ code: 'syntax', message: `the root of ${file} must be <${rootName}>`, file });
  const save = () => {
    const saved = document.parts.join('');
    writeAtomically(file, encode(text.includes('\r\n') ? saved.replace(/\r?\n/g, '\r\n') : saved));
  };
  return { root, isNew, save };
}

module.exports = { XmlElement, openXml };
