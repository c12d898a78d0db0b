'use strict';
// The one place where JavaScript calls the addon.
const path = require('node:path');
const { GroundupError } = require('./errors.js');
const { addonFile } = require('./platform.js');

/**
 * @typedef {{ readonly done: number, readonly total: number }} Session
 * @typedef {object} Addon
 * @property {(job: string, options: string, input: string | Uint8Array, session?: Session) => Promise<string>} run
 * @property {(job: string, options: string, input: string | Uint8Array) => string} runSync
 * @property {new () => Session} Session
 */

/** @type {Addon | undefined} */
let addon;

function load() {
  try {
    return (addon ??= /** @type {Addon} */ (require(path.join(__dirname, '..', addonFile))));
  } catch (cause) {
    const hint = 'Run "npm run compile" in the package\'s folder. It needs Rust 1.95 or later.';
    throw Object.assign(new GroundupError({ code: 'no-addon', message: `cannot load ${addonFile}`, hint }), { cause });
  }
}

/** @param {string} answer */
function unpack(answer) {
  if (answer.startsWith('!')) throw new GroundupError(JSON.parse(answer.slice(1)));
  return JSON.parse(answer);
}

/** A call of one of the jobs in `src/jobs`. */
class Job {
  /**
   * @param {string} name
   * @param {object} options
   * @param {string | Uint8Array} [input]
   * @param {Session} [session]
   */
  constructor(name, options, input = '', session = undefined) {
    this.session = session;
    this.name = name;
    this.options = JSON.stringify(options);
    this.input = input;
  }

  /** @returns {Promise<any>} */
  run() {
    return load().run(this.name, this.options, this.input, this.session).then(unpack);
  }

  /** @returns {any} */
  runSync() {
    return unpack(load().runSync(this.name, this.options, this.input));
  }
}

exports.Job = Job;
exports.createSession = () => new (load().Session)();
