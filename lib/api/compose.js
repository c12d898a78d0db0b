'use strict';
const path = require('node:path');
const { buildProject } = require('../tools/compose/build.js');
const { ConfigFile } = require('../tools/compose/config-file.js');
const { MAPPINGS_FILE, MappingsFile } = require('../tools/compose/mappings-file.js');
const { parseQuery } = require('../tools/compose/query.js');
const { splitWords } = require('../tools/compose/words.js');
const { GroundupError, asGroundupError } = require('../native/errors.js');
const { drive } = require('../native/twins.js');
const { isRecord, rules, validate } = require('../tools/common/validate.js');

/**
 * @typedef {import('../../index').ComposeOptions} Options
 * @typedef {import('../tools/common/validate.js').Rule} Rule
 */

/** @type {Rule} */
const records = { expected: 'an array of objects', accepts: (value) => Array.isArray(value) && value.every(isRecord) };
/** @type {Rule} */
const query = { expected: 'a string or an object', accepts: (value) => rules.text.accepts(value) || isRecord(value) };

const schema = {
  cwd: rules.text,
  references: records,
  mappings: records,
  output: rules.text,
  media: rules.flag,
  overwrite: {
    expected: 'true, false or a function',
    accepts: (/** @type {unknown} */ value) => ['boolean', 'function'].includes(typeof value),
  },
};
const referenceSchema = {
  key: rules.text,
  path: rules.text,
  type: { expected: '"file" or "folder"', accepts: (/** @type {any} */ value) => ['file', 'folder'].includes(value) },
  reverse: rules.flag,
};
const mappingSchema = {
  key: rules.text,
  consumer: rules.text,
  contributor: rules.text,
  consumerQuery: query,
  contributorQuery: query,
  unpack: rules.flag,
};

/** @param {string} message */
const invalid = (message) => new GroundupError({ code: 'invalid-option', message });

/**
 * @template {object} T
 * @param {T} entry
 * @param {Record<string, Rule>} entrySchema
 * @param {(keyof T & string)[]} required
 * @param {string} prefix
 */
function validateEntry(entry, entrySchema, required, prefix) {
  validate(entry, entrySchema, prefix);
  const missing = required.find((name) => entry[name] === undefined);
  if (missing) throw invalid(`${prefix}${missing} is required`);
}

/**
 * @param {import('../../index').ComposeQuery} given
 * @param {string} prefix
 */
function queryFrom(given, prefix) {
  if (typeof given === 'string') return parseQuery(splitWords(given));
  validate(given, { name: rules.text, attributes: rules.textsByName }, prefix);
  return { name: given.name, attributes: Object.entries(given.attributes ?? {}) };
}

/**
 * @param {Options} options
 * @returns {import('../tools/compose/mappings-file.js').Project}
 */
function projectFrom({ references = [], mappings = [] }) {
  return {
    references: references.map((reference, index) => {
      validateEntry(reference, referenceSchema, ['key', 'path'], `references[${index}].`);
      return { ...reference, type: reference.type ?? 'file', reverse: reference.reverse ?? false };
    }),
    mappings: mappings.map((mapping, index) => {
      const at = `mappings[${index}]`;
      validateEntry(mapping, mappingSchema, ['consumer', 'contributor', 'consumerQuery', 'contributorQuery'], `${at}.`);
      return {
        ...mapping,
        key: mapping.key ?? at,
        consumerQuery: queryFrom(mapping.consumerQuery, `${at}.consumerQuery.`),
        contributorQuery: queryFrom(mapping.contributorQuery, `${at}.contributorQuery.`),
        unpack: mapping.unpack ?? false,
      };
    }),
  };
}

/** @param {string} cwd */
function savedProject(cwd) {
  const { isNew, references, mappings } = new MappingsFile(cwd);
  if (!isNew) return { references, mappings };
  const hint = 'Make one with "groundup compose", or give references and mappings.';
  throw new GroundupError({ code: 'missing-file', message: `there is no ${MAPPINGS_FILE} in ${cwd}`, hint });
}

/**
 * @param {Options} [options]
 * @returns {Promise<import('../../index').ComposeResult>}
 */
async function compose(options = {}) {
  validate(options, schema);
  if (options.mappings && !options.references) throw invalid('mappings need references');
  const { overwrite = true } = options;
  const cwd = path.resolve(options.cwd ?? '.');
  try {
    const config = options.references ? undefined : new ConfigFile(cwd);
    const steps = buildProject(config ? savedProject(cwd) : projectFrom(options), {
      cwd,
      output: options.output ?? config?.get('OutputPath') ?? 'output',
      media: options.media ?? config?.copiesMedia ?? true,
      overwrite: typeof overwrite === 'function' ? overwrite : () => overwrite,
    });
    const { files, warnings } = await drive(steps);
    return { files, warnings: [...(config?.warnings ?? []), ...warnings] };
  } catch (error) {
    throw /** @type {any} */ (error)?.syscall ? asGroundupError(error) : error;
  }
}

exports.compose = compose;
