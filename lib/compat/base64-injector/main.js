'use strict';
const { asFontSrc, asSrc, asUrl, encodeFiles } = require('../shared/injection/formats.js');
const { twins } = require('../../native/twins.js');
const { FORMATS, injectors } = require('./injectors.js');

/** @param {(encoded: import('../shared/injection/formats.js').Encoded) => string} spell */
const encoder = (spell) =>
  twins(
    /**
     * @param {string | string[]} files
     * @param {unknown} [allowed] Passed to `map`, an encoder gets an index here.
     */
    (files, allowed) => {
      const extensions = typeof allowed === 'string' ? [allowed] : Array.isArray(allowed) ? allowed : undefined;
      return encodeFiles(files, spell, FORMATS, extensions);
    },
  );

const [encodeToDataUrl, encodeToDataUrlSync] = encoder(asUrl);
const [encodeToDataSrc, encodeToDataSrcSync] = encoder(asSrc);
const [encodeToFontDataSrc, encodeToFontDataSrcSync] = encoder(asFontSrc);
const encoders = {
  encodeToDataUrl,
  encodeToDataUrlSync,
  encodeToDataSrc,
  encodeToDataSrcSync,
  encodeToFontDataSrc,
  encodeToFontDataSrcSync,
};
const { injectBase64, injectBase64Sync } = injectors({ fonts: true, images: true });
const font = { ...encoders, ...injectors({ fonts: true, images: false }) };
const image = { ...encoders, ...injectors({ fonts: false, images: true }) };

module.exports = {
  encodeToDataUrl,
  encodeToDataUrlSync,
  encodeToDataSrc,
  encodeToDataSrcSync,
  encodeToFontDataSrc,
  encodeToFontDataSrcSync,
  injectBase64,
  injectBase64Sync,
  font,
  image,
};
