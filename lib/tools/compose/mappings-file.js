'use strict';
// HBMappings.xml: the references, and the mappings between them.
const path = require('node:path');
const { GroundupError } = require('../../native/errors.js');
const { openXml } = require('./xml.js');

/**
 * @typedef {import('./xml.js').XmlElement} XmlElement
 * @typedef {import('./query.js').Query} Query
 * @typedef {{ key: string, path: string, type: 'file' | 'folder', reverse: boolean }} Reference
 * @typedef {object} Mapping
 * @property {string} key
 * @property {string} consumer
 * @property {string} contributor
 * @property {Query} consumerQuery
 * @property {Query} contributorQuery
 * @property {boolean} unpack
 * @typedef {{ references: Reference[], mappings: Mapping[] }} Project
 */

const MAPPINGS_FILE = 'HBMappings.xml';

/** @param {XmlElement | undefined} element */
const flagsOf = (element) => (element?.attributes.flags ?? '').split(/[\s,]+/).filter((flag) => flag && flag !== '0');

/**
 * @param {XmlElement} element
 * @param {string} flag
 * @param {boolean} isOn
 */
const flagsWith = (element, flag, isOn) =>
  [...flagsOf(element).filter((other) => other !== flag), ...(isOn ? [flag] : [])].join(', ') || '0';

/**
 * @param {XmlElement | undefined} search
 * @returns {Query}
 */
const readQuery = (search) => ({
  name: search?.attributes.name || undefined,
  attributes: (search?.all('attributeSearchParam') ?? []).map(({ attributes: { name = '', value = '' } }) => [
    name,
    value,
  ]),
});

/**
 * @param {XmlElement} search
 * @param {Query} query
 */
function writeQuery(search, query) {
  search.set({ name: query.name });
  for (const old of search.all('attributeSearchParam')) search.remove(old);
  for (const [name, value] of query.attributes) search.add('attributeSearchParam', { name, value });
}

/**
 * @param {XmlElement} list
 * @param {string} name
 * @param {string} key
 */
const entryOf = (list, name, key) => list.all(name).find(({ attributes }) => attributes.key === key);

class MappingsFile {
  #file;
  #references;
  #mappings;

  /** @param {string} cwd */
  constructor(cwd) {
    this.#file = path.join(cwd, MAPPINGS_FILE);
    const { root, isNew, save } = openXml(this.#file, 'data');
    this.isNew = isNew;
    this.save = save;
    this.#references = root.ensure('references');
    this.#mappings = root.ensure('mappings');
  }

  /**
   * @param {XmlElement} element
   * @param {string} name
   */
  #required(element, name) {
    if (element.attributes[name]) return element.attributes[name];
    const message = `a <${element.name}> in ${MAPPINGS_FILE} has no ${name}`;
    throw new GroundupError({ code: 'syntax', message, file: this.#file });
  }

  /** @returns {Reference[]} */
  get references() {
    return this.#references.all('ref').map((element) => ({
      key: this.#required(element, 'key'),
      path: this.#required(element, 'path'),
      type: element.attributes.pathType?.toLowerCase() === 'folder' ? 'folder' : 'file',
      reverse: flagsOf(element).includes('Reverse'),
    }));
  }

  /** @returns {Mapping[]} */
  get mappings() {
    return this.#mappings.all('map').map((element) => ({
      key: this.#required(element, 'key'),
      consumer: this.#required(element, 'consumer'),
      contributor: this.#required(element, 'contributor'),
      consumerQuery: readQuery(element.all('consumerSearch')[0]),
      contributorQuery: readQuery(element.all('contributorSearch')[0]),
      unpack: flagsOf(element).includes('Unpack'),
    }));
  }

  /** @param {Reference} reference */
  setReference({ key, path: written, type, reverse }) {
    const element = entryOf(this.#references, 'ref', key) ?? this.#references.add('ref', { key });
    const pathType = type === 'folder' ? 'Folder' : 'File';
    element.set({ path: written, pathType, flags: flagsWith(element, 'Reverse', reverse) });
  }

  /** @param {string} key */
  removeReference(key) {
    const element = entryOf(this.#references, 'ref', key);
    if (element) this.#references.remove(element);
  }

  /** @param {Mapping} mapping It goes to the end, also when it replaces one. */
  setMapping({ key, consumer, contributor, consumerQuery, contributorQuery, unpack }) {
    const old = this.removeMapping(key);
    const element = old ? this.#mappings.append(old) : this.#mappings.add('map', { key });
    element.set({ consumer, contributor, flags: flagsWith(element, 'Unpack', unpack) });
    writeQuery(element.ensure('consumerSearch'), consumerQuery);
    writeQuery(element.ensure('contributorSearch'), contributorQuery);
  }

  /** @param {string} key */
  removeMapping(key) {
    const element = entryOf(this.#mappings, 'map', key);
    if (element) this.#mappings.remove(element);
    return element;
  }
}

module.exports = { MAPPINGS_FILE, MappingsFile };
