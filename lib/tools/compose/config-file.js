'use strict';
// HBConfig.xml: one element for each option.
const path = require('node:path');
const { nearest } = require('../common/validate.js');
const { GroundupError } = require('../../native/errors.js');
const { warning } = require('./problems.js');
const { openXml } = require('./xml.js');

const CONFIG_FILE = 'HBConfig.xml';
const PASSWORD_VARIABLE = 'GROUNDUP_DEPLOY_PASSWORD';
const PASSWORD_HINT = `Put the password in the environment variable ${PASSWORD_VARIABLE}.`;

const ORIGINAL = {
  OutputPath: 'output',
  'ftp.DistPath': '',
  'ftp.DistIgnore': '',
  'ftp.RemoteTargetPath': '',
  'ftp.RemoteIgnore': '',
  'ftp.Address': '',
  'ftp.UserName': '',
  'ftp.Password': '',
};
/** The further options are written only once they are set. */
const DEFAULTS = {
  ...ORIGINAL,
  CopyMedia: 'true',
  'ftp.PrivateKey': '',
  'ftp.HostFingerprint': '',
  'ftp.KnownHosts': '',
  'ftp.CaFile': '',
};

/** @typedef {keyof typeof DEFAULTS} Option */

const OPTIONS = /** @type {Option[]} */ (Object.keys(DEFAULTS));

/** @param {string} address */
const withoutPassword = (address) => address.replace(/^((?:\w+:\/\/)?[^:/]*):(?!\/\/).*@/s, '$1@');

/**
 * @param {string} written In any letter case.
 * @returns {Option}
 */
function optionNamed(written) {
  const option = OPTIONS.find((name) => name.toLowerCase() === written.toLowerCase());
  if (option) return option;
  const message = `unknown option "${written.split('=')[0]}". Did you mean "${nearest(written, OPTIONS)}"?`;
  throw new GroundupError({ code: 'unknown-option', message });
}

class ConfigFile {
  #root;

  /** @param {string} cwd */
  constructor(cwd) {
    const { root, isNew, save } = openXml(path.join(cwd, CONFIG_FILE), 'config');
    this.#root = root;
    this.isNew = isNew;
    this.save = save;
    if (isNew) for (const [name, value] of Object.entries(ORIGINAL)) root.add(name).setText(value);
  }

  /** @param {Option} option */
  #stored = (option) => this.#root.all(option)[0]?.text.trim() ?? '';

  /** @param {Option} option It never gives a password. */
  get(option) {
    if (option === 'ftp.Password') return '';
    return option === 'ftp.Address' ? withoutPassword(this.#stored(option)) : this.#stored(option) || DEFAULTS[option];
  }

  get copiesMedia() {
    return this.get('CopyMedia').toLowerCase() !== 'false';
  }

  /**
   * @param {Option} option
   * @param {string} value
   */
  set(option, value) {
    if (option === 'ftp.Password' ? value : option === 'ftp.Address' && withoutPassword(value) !== value)
      throw new GroundupError({ code: 'invalid-option', message: 'a password is never stored', hint: PASSWORD_HINT });
    if (option === 'ftp.PrivateKey' && /PRIVATE KEY-|\n/.test(value))
      throw new GroundupError({ code: 'invalid-option', message: 'a key is never stored: give the path of its file' });
    if (option === 'CopyMedia' && !/^(true|false|)$/i.test(value))
      throw new GroundupError({ code: 'invalid-option', message: 'CopyMedia must be true or false' });
    this.#root.ensure(option).setText(value);
  }

  /** One for each password that an older tool left in the file. */
  get warnings() {
    return /** @type {Option[]} */ (['ftp.Password', 'ftp.Address'])
      .filter((option) => this.#stored(option) !== this.get(option))
      .map((option) => {
        const hint = `Remove it with: config ${option} "${this.get(option)}". ${PASSWORD_HINT}`;
        return warning('stored-password', `${option} holds a password, which is not used`, CONFIG_FILE, hint);
      });
  }
}

module.exports = { CONFIG_FILE, ConfigFile, OPTIONS, PASSWORD_HINT, PASSWORD_VARIABLE, optionNamed };
