'use strict';
// Errors for applications, each with an HTTP status. Messages are spelled out, since a minifier renames classes.

class StatusError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   * @param {any} [details]
   * @param {any} [cause]
   */
  constructor(message, status, details, cause) {
    super(message);
    this.status = status;
    this.details = details;
    /** @type {any} GroundUp's callers look for the cause here. */
    this.stack = cause;
  }

  getString() {
    return this.message;
  }

  getStackTrace() {
    /** @type {Set<unknown>} */
    const chain = new Set([this]);
    for (let cause = /** @type {any} */ (this.stack); cause && !chain.has(cause);) {
      chain.add(cause);
      cause = cause instanceof StatusError ? cause.stack : cause.cause;
    }
    return Array.from(chain, String).join('\n');
  }
}

class AlreadyExists extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value) {
    super('already-exists', 409, { key, value });
  }
}

class BadInput extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value) {
    super('bad-input', 406, { key, value });
  }

  toString() {
    return `Bad Input for ${this.details.key} (${this.details.value})`;
  }
}

class Custom extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value, /** @type {unknown} */ cause) {
    super('custom-error', 500, { key, value }, cause);
  }

  toString() {
    return `${this.details.key} ${this.details.value}`;
  }
}

class Expired extends StatusError {
  constructor(/** @type {unknown} */ key) {
    super('expired', 406, { key });
  }
}

class Immutable extends StatusError {
  constructor(/** @type {unknown} */ key) {
    super('immutable', 406, { key });
  }
}

class MissingInput extends StatusError {
  constructor(/** @type {unknown} */ key) {
    super('missing-input', 406, { key });
  }

  toString() {
    return `Missing Input: ${this.details.key}`;
  }
}

class NotFound extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value) {
    super('not-found', 404, { key, value });
  }

  toString() {
    return `${this.details.key} not Found: ${this.details.value}`;
  }
}

class NoPermissions extends StatusError {
  constructor(/** @type {unknown} */ action) {
    super('no-permissions', 401, { action });
  }
}

class SaveFailed extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value, /** @type {unknown} */ cause) {
    super('save-failed', 500, { key, value }, cause);
  }
}

class System extends StatusError {
  constructor(/** @type {unknown} */ error, /** @type {unknown} */ args, /** @type {unknown} */ url) {
    super('system-error', 500, { args, error, url }, error);
  }
}

class TooLong extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value, /** @type {unknown} */ max = '?') {
    super('too-long', 406, { key, value, max });
  }

  toString() {
    return `${this.details.key} is longer than ${this.details.max} (${this.details.value})`;
  }
}

class TooShort extends StatusError {
  constructor(/** @type {unknown} */ key, /** @type {unknown} */ value, /** @type {unknown} */ min = '?') {
    super('too-short', 406, { key, value, min });
  }

  toString() {
    return `${this.details.key} is shorter than ${this.details.min} (${this.details.value})`;
  }
}

class Unauthorized extends StatusError {
  constructor() {
    super('unauthorized', 401);
  }
}

exports.Errors = {
  AlreadyExists,
  BadInput,
  Custom,
  Expired,
  Immutable,
  MissingInput,
  NotFound,
  NoPermissions,
  SaveFailed,
  System,
  TooLong,
  TooShort,
  Unauthorized,
};
