'use strict';
const { createHash } = require('node:crypto');
const path = require('node:path');
const { Claims } = require('../compat/shared/claims.js');
const { planPage } = require('../compat/shared/css-plan.js');
const { checked, forMerging } = require('../tools/tasks/collect-css/schema.js');
const { mediaTypes } = require('../native/media.js');
const { GroundupError } = require('../native/errors.js');
const { drive } = require('../native/twins.js');
const { fileTransform, newFile } = require('../compat/shared/vinyl/transform.js');

/** @typedef {import('vinyl').BufferFile} BufferFile */

/** Anything else may be a page, since templates have many extensions. */
const ASSET_TYPE = /^(image|font|audio|video)\/|\/(css|javascript|json|pdf|wasm|zip|vnd\.ms-fontobject)$/;

/** @param {string} text */
const digestOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;

/**
 * Passes on each page, followed by its merged sheets. A sheet whose name another has taken becomes `style-2.css`.
 * @param {import('../../types/collect-css').MergeCssOptions} [options]
 */
function collectCSS(options = {}) {
  const settings = checked(options, forMerging);
  const claims = new Claims();
  /** @type {Set<string>} */
  const emitted = new Set();

  /**
   * @param {BufferFile} file
   * @returns {import('../native/twins.js').Steps<BufferFile[]>}
   */
  function* collect(file) {
    const own = path.resolve(file.cwd, file.path);
    const type = (yield* mediaTypes(own)).byName ?? '';
    if (type === 'text/css' && !claims.take(file.relative, own, digestOf(file.contents.toString()))) {
      const message = `${file.relative} would overwrite the merged sheet of that name. Choose another with "cssFile".`;
      throw new GroundupError({ code: 'output-conflict', message, file: own });
    }
    if (ASSET_TYPE.test(type)) return [file];
    // Files with different bases meet in `dest`, so it is their relative paths that must differ.
    const [base, claim] = [path.resolve(file.cwd, file.base), claims.for(own)];
    const plan = yield* planPage(file.contents, { ...settings, baseDir: path.dirname(own) }, (wanted, digest) =>
      path.resolve(base, claim(path.relative(base, wanted), digest)),
    );
    for (const { message } of plan.warnings) console.warn(`${file.relative}: ${message}`);
    file.contents = plan.bytes;
    const files = [file];
    for (const [sheet, text] of plan.sheets) {
      const relative = path.relative(base, sheet);
      if (emitted.has(relative)) continue;
      emitted.add(relative);
      files.push(newFile(file, { cwd: file.cwd, base, path: sheet, contents: Buffer.from(text) }));
    }
    return files;
  }

  return fileTransform('groundup-native', (file) => drive(collect(file)));
}

exports.collectCSS = collectCSS;
