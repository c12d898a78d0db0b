'use strict';
const path = require('node:path');
const { minifyCss, minifyHtml, minifyJs } = require('../api/minify.js');
const { validateOptions } = require('../tools/options/table.js');
const { decode } = require('../native/text.js');
const { slashed } = require('../tools/common/urls.js');
const { report } = require('../compat/shared/vinyl/pages.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');

/** @type {Record<string, ['html' | 'css' | 'other', typeof minifyJs] | undefined>} */
const MINIFIERS = {
  '.html': ['html', minifyHtml],
  '.htm': ['html', minifyHtml],
  '.css': ['css', minifyCss],
  '.js': ['other', minifyJs],
  '.mjs': ['other', minifyJs],
};

/** @param {import('../../types/gulp').MinifyOptions} [options] */
function minify(options = {}) {
  validateOptions('gulp.minify', options);
  const { module, ...shared } = options;
  return fileTransform('groundup-native', async (file) => {
    const [language, run] = MINIFIERS[path.extname(file.path).toLowerCase()] ?? [];
    if (!run) return file;
    const filename = slashed(file.relative);
    const own = {
      ...(run !== minifyHtml && { sourceMaps: Boolean(file.sourceMap) }),
      ...(run === minifyJs && { module }),
    };
    const { code, map, warnings } = await run(file.contents, { ...shared, ...own, filename });
    report(file, warnings);
    file.contents = decode(file.contents, language).encode(code);
    // A page has no map, and the one that `src` began would get a comment written into it.
    if (run === minifyHtml) delete file.sourceMap;
    if (map)
      file.sourceMap = require('./source-maps.js').compose(
        { ...JSON.parse(map), file: filename },
        () => file.sourceMap,
      );
    return file;
  });
}

exports.minify = minify;
