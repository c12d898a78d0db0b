'use strict';
// The kinds of entry, in the order that they run, and what makes one valid.
const { isRecord, rules, validate } = require('../../common/validate.js');
const { GroundupError } = require('../../../native/errors.js');

/**
 * @typedef {import('../../common/validate.js').Rule} Rule
 * @typedef {keyof import('../../../../types/edit-html').HtmlEdits} Kind
 *
 * @typedef {object} Entry Fields that its kind lacks are empty.
 * @property {Kind} kind
 * @property {string} label Where the user wrote it, such as `update[1]`.
 * @property {string} selector
 * @property {string} attribute
 * @property {string} content The `value`, `html` or `text`.
 * @property {string} writeto
 * @property {boolean} isPath
 *
 * @typedef {{ kind: Kind, label: string, fields: any }} Written
 */

/** @type {Record<string, Rule>} */
const { attribute, value, html, anything } = {
  attribute: {
    expected: 'the name of an attribute',
    accepts: (name) => typeof name === 'string' && /^[^\s"'<>/=\p{Cc}]+$/u.test(name),
  },
  value: { expected: 'a string', accepts: (given) => ['string', 'number', 'boolean'].includes(typeof given) },
  html: { expected: 'a string', accepts: (given) => typeof given === 'string' },
  anything: { expected: 'anything', accepts: () => true },
};
const selector = rules.text;

/** @type {Record<Kind, Record<string, Rule>>} */
const REQUIRED = {
  read: { selector, attribute, writeto: rules.text },
  remove: { selector },
  update: { selector, attribute, value },
  prefix: { selector, attribute, value },
  suffix: { selector, attribute, value },
  append: { selector, html },
  prepend: { selector, html },
  text: { selector, text: value },
};
const KINDS = /** @type {Kind[]} */ (Object.keys(REQUIRED));

/**
 * @param {Record<string, unknown>} options
 * @returns {Written[]}
 */
function writtenEntries(options) {
  return KINDS.filter((kind) => options[kind] !== undefined).flatMap((kind) =>
    Array.from([options[kind]].flat(), (given, index) => ({
      kind,
      label: Array.isArray(options[kind]) ? `${kind}[${index}]` : kind,
      fields: kind === 'remove' ? { selector: given } : given,
    })),
  );
}

/**
 * @param {Written} written
 * @returns {string | undefined}
 */
function problemWith({ kind, label, fields }) {
  if (!isRecord(fields)) return `${label} must be an object with ${Object.keys(REQUIRED[kind]).join(', ')}`;
  const [name, rule] = Object.entries(REQUIRED[kind]).find(([field, { accepts }]) => !accepts(fields[field])) ?? [];
  return rule && (kind === 'remove' ? `${label} must be a selector` : `${label}.${name} must be ${rule.expected}`);
}

/**
 * @param {Written} written A valid one.
 * @returns {Entry}
 */
function toEntry({ kind, label, fields }) {
  const own = Object.fromEntries(Object.keys(REQUIRED[kind]).map((name) => [name, String(fields[name])]));
  return {
    kind,
    label,
    selector: own.selector,
    attribute: own.attribute ?? '',
    content: own.value ?? own.html ?? own.text ?? '',
    writeto: own.writeto ?? '',
    isPath: Boolean(fields.isPath),
  };
}

/**
 * Refuses an unknown or invalid option or field by its name.
 * @param {any} options
 * @param {Record<string, Rule>} [others] The options that are not entries.
 */
function checkedEntries(options, others) {
  validate(options, { ...Object.fromEntries(KINDS.map((kind) => [kind, anything])), ...others });
  return writtenEntries(options).map((written) => {
    const { kind, label, fields } = written;
    const schema = { ...REQUIRED[kind], ...(kind === 'read' && { isPath: rules.flag }) };
    if (kind !== 'remove' && isRecord(fields)) validate(fields, schema, `${label}.`);
    const message = problemWith(written);
    if (message) throw new GroundupError({ code: 'invalid-option', message });
    return toEntry(written);
  });
}

module.exports = { REQUIRED, checkedEntries, problemWith, toEntry, writtenEntries };
