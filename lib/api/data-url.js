'use strict';
const { toDataUrl } = require('../native/media.js');
const { twins } = require('../native/twins.js');
const { requireText, rules, validate } = require('../tools/common/validate.js');

const [dataUrl, dataUrlSync] = twins(
  /**
   * @param {string | Uint8Array} file
   * @param {import('../../index').DataUrlOptions} [options]
   */
  function* (file, options = {}) {
    requireText(file);
    validate(options, { type: rules.text, filename: rules.text, base64: rules.flag });
    return yield* toDataUrl(file, options);
  },
);

module.exports = { dataUrl, dataUrlSync };
