'use strict';
// Finding a value in the data, and printing it.

/** The data that tags see, with the items and counters of the loops around them. The data is never written to. */
class Scope {
  /**
   * @param {unknown} data
   * @param {Scope} [outer] With it, this scope adds `name` to that one.
   * @param {string} [name]
   * @param {unknown} [value]
   */
  constructor(data, outer, name, value) {
    this.data = data;
    this.outer = outer;
    this.name = name;
    this.value = value;
  }

  /** @type {(name: string, value: unknown) => Scope} */
  with(name, value) {
    return new Scope(this.data, this, name, value);
  }
}

/** @type {(value: unknown) => any} */
const called = (value) => (typeof value === 'function' ? value() : value);
/** @type {(object: any, key: string) => any} */
const own = (object, key) => (object != null && Object.hasOwn(object, key) ? object[key] : undefined);

/**
 * @param {string} name
 * @returns {(scope: Scope) => any}
 */
function readerOf(name) {
  if (name === '.') return (scope) => called(scope.data);
  const [first, ...steps] = name.split('.');
  return (scope) => {
    while (scope.outer && scope.name !== first) scope = scope.outer;
    let value = called(scope.outer ? scope.value : own(scope.data, first));
    for (let index = 0; index < steps.length; index += 1) value = called(own(value, steps[index]));
    return value;
  };
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function print(value) {
  if (typeof value === 'string') return value;
  if (value === undefined) return '';
  return typeof value === 'object' ? (JSON.stringify(value) ?? '') : String(value);
}

/** @param {string} letter */
const reference = (letter) => (letter === '<' ? '&lt;' : letter === '"' ? '&quot;' : `&#${letter.charCodeAt(0)};`);

/**
 * @param {RegExp} pattern
 * @returns {(text: string) => string}
 */
function escaper(pattern) {
  const all = new RegExp(pattern, 'g');
  return (text) => (pattern.test(text) ? text.replace(all, reference) : text);
}

// A last slash could join the `>` after it.
const unquoted = escaper(/[<>"'`=\t\n\f\r ]|\/$/);

/** From the least escaping to the most. A place is used as its index here. */
const PLACES = ['text', 'quoted', 'unquoted', 'whole'];
/** @type {((text: string) => string)[]} */
const ESCAPE_VALUE = [escaper(/</), escaper(/[<"']/), unquoted, (text) => unquoted(text) || '""'];
/** @type {((text: string) => string)[]} A translation may hold markup, but may not end an attribute. */
const ESCAPE_TRANSLATION = [(text) => text, escaper(/["']/), ...ESCAPE_VALUE.slice(2)];

module.exports = { ESCAPE_TRANSLATION, ESCAPE_VALUE, PLACES, Scope, called, own, print, readerOf };
