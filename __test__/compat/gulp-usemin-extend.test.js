'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const usemin = require('groundup-native/compat/gulp-usemin-extend');
const { pageIn, revved, testUnderGulp, through, withMap } = require('../support/pipelines.js');
const { block, folderWith, script, sheet } = require('../support/site.js');

const site = folderWith({ 'a.js': 'a()', 'b.js': 'b()', 'a.css': 'a{}', 'part.html': '<p>' });
const built = (html, options) => through(usemin(options), pageIn(site, html));
const sheets = block('css o.css', sheet('a.css', 'media="screen and (color)"'));

test('needs no options, keeps a whole media query, and links no source map', async () => {
  const link = '<link rel="stylesheet" href="o.css" media="screen and (color)"/>';
  assert.deepEqual((await built(sheets)).texts, { 'o.css': 'a{}', 'p.html': link });
  assert.deepEqual((await built(sheets, { css: [withMap] })).texts, {
    'o.css': 'a{}',
    'o.css.map': 'a{}',
    'p.html': link,
  });
});

test('takes markers and source tags of its own, page after page', async () => {
  const options = {
    startReg: /\{# pack:(\w+)(?:\((.+?)\))? (\/static\/(\S+)) #\}/gim,
    endReg: /\{# end #\}/,
    jsReg: /\{% js (\S+) %\}/g,
    cssReg: /\{% css "(.+?)" %\}/g,
  };
  const html = `{# pack:js /static/o.js #}{% js 'a.js' %}<!-- {% js gone.js %} -->{% js b.js %}{# end #}
    {# pack:css /static/o.css #}{% css "a.css" %}{# end #}${sheets}`;
  const page = `${script('/static/o.js')}\n    <link rel="stylesheet" href="/static/o.css"/>${sheets}`;
  const { texts } = await through(usemin(options), pageIn(site, html), pageIn(site, html, 'q.html'));
  assert.deepEqual(texts, { 'o.js': 'a()\nb()', 'o.css': 'a{}', 'p.html': page, 'q.html': page });
});

test('lets hooks write the tags, from the final names', async () => {
  const options = { js: [revved], jsHtml: (url) => `[${url}]`, cssHtml: (url) => `(${url})`, jsAttributes: { a: 1 } };
  assert.equal(
    (await built(block('js /j/o.js', script('a.js')) + sheets, options)).texts['p.html'],
    '[/j/o-1a.js](o.css)',
  );
  const { errors, files } = await built(sheets, { cssHtml: () => assert.fail('the hook broke') });
  assert.deepEqual([errors[0].message, files], ['the hook broke', []]);
});

test('lacks the two later options of gulp-usemin', async () => {
  const imports = block('htmlimport o.html', '<link rel="import" href="part.html">');
  const { texts } = await built(imports, { htmlImportAttributes: { a: 1 } });
  assert.equal(texts['p.html'], '<link rel="import" href="o.html"/>');
  const { errors } = await built(block('js o.js', script('gone.js')), { skipMissingResources: true });
  assert.match(errors[0].message, /^Path .*gone\.js not found!$/);
});

testUnderGulp('gulp-usemin-extend', 'plugin({ js: [slow] })');
