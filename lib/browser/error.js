'use strict';
// It stands here since the template runtime throws it too. `lib/native/errors.js` has the rest.

/** @typedef {import('../../index').Diagnostic} Diagnostic */

/**
 * `file:line:column`, as far as those are known.
 * @param {Partial<Diagnostic>} diagnostic
 */
function placeOf({ file, line, column }) {
  return [file, line, column].filter((part) => part != null).join(':');
}

/** A diagnostic that is thrown. */
class GroundupError extends Error {
  /** @param {Pick<Diagnostic, 'code' | 'message'> & Partial<Diagnostic>} diagnostic */
  constructor(diagnostic) {
    const place = diagnostic.line ? `${placeOf(diagnostic)}: ` : '';
    super(place + diagnostic.message);
    this.name = 'GroundupError';
    this.code = diagnostic.code;
    this.file = diagnostic.file ?? null;
    this.line = diagnostic.line ?? null;
    this.column = diagnostic.column ?? null;
    this.frame = diagnostic.frame ?? null;
    this.hint = diagnostic.hint ?? null;
    /** @type {Diagnostic[] | undefined} Under `strict`, every warning of the build. */
    this.warnings = undefined;
  }

  /** @returns {Diagnostic} */
  toJSON() {
    const { code, file, line, column, frame, hint } = this;
    const message = line ? this.message.slice(placeOf(this).length + 2) : this.message;
    return { code, message, file, line, column, frame, hint };
  }
}

exports.GroundupError = GroundupError;
exports.placeOf = placeOf;
