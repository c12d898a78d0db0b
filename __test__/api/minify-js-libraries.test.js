'use strict';
// Real libraries give the same answers after they are minified.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const vm = require('node:vm');
const { minifyJsSync } = require('groundup-native');
const { outside } = require('../../scripts/outside.js');

const packages = outside({ acorn: '8.14.0', he: '1.2.0', lodash: '4.17.21', marked: '12.0.2', moment: '2.30.1' });
const read = (name) => fs.readFileSync(packages.file(name), 'utf8');

/** Each is given the globals that its library has set. */
const exercises = {
  'he/he.js': ({ he }) => {
    const text = Array.from({ length: 0x3000 }, (_, index) => String.fromCodePoint(0xa0 + index, 0x1d400 + index)).join(
      '',
    );
    const encoded = he.encode(text, { useNamedReferences: true });
    return [encoded, he.decode(encoded), he.decode('&Ascr; &amp &notit; &#x80; &#xD800;'), he.escape('<a href="`">')];
  },
  'lodash/lodash.js': ({ _ }) => [
    _.template('<% _.each(all, function (one) { %><b><%- one %></b>${ one }<% }) %>')({ all: ['<é>', 2] }),
    ['Größe über ALLES', 'déjà-vu 🎉 x2'].flatMap((text) => [
      _.camelCase(text),
      _.deburr(text),
      _.truncate(text, { length: 12 }),
    ]),
    _(_.range(300))
      .filter((one) => one % 7)
      .map((one) => one * 1.5)
      .groupBy((one) => one % 4)
      .mapValues(_.sum)
      .value(),
    _.merge(_.cloneDeep({ a: [{ b: 1 }] }), _.set({}, 'a[1].c', _.toNumber(' 0b11 '))),
    [_.isNative(Math.max), _.isPlainObject({}), _.curry((a, b, c) => [a, b, c])(1)(_, 3)(2), _.round(4060, -2)],
  ],
  'moment/moment.js': ({ moment }) => {
    const day = moment.utc('2024-02-29T13:05:09.120+02:00');
    return [
      day.format('dddd, MMMM Do YYYY, h:mm:ss.SSS a [week] W Q'),
      day.clone().add(1, 'year').endOf('month').from(day),
      moment.duration('P1Y2M3DT4H').asHours(),
      moment.utc('31/02/2020', 'DD/MM/YYYY', true).isValid(),
    ];
  },
  'marked/lib/marked.umd.js': ({ marked }) =>
    ['marked/README.md', 'he/README.md', 'acorn/README.md'].map((name) => marked.parse(read(name))),
  'acorn/dist/acorn.js': ({ acorn }) => [
    acorn.parse(read('marked/lib/marked.esm.js'), { ecmaVersion: 'latest', sourceType: 'module', locations: true }),
    acorn.parse('var größe = /\\p{L}/u, 𝒜', { ecmaVersion: 'latest' }),
  ],
};

for (const [file, exercise] of Object.entries(exercises)) {
  const answers = (code) => {
    const globals = {};
    vm.runInNewContext(code, globals);
    return JSON.stringify(exercise(globals));
  };
  for (const minify of [true, 'max']) {
    test(`${file} works with minify: ${minify}`, () => {
      const source = read(file);
      const { code, warnings } = minifyJsSync(source, { minify });
      assert.deepEqual(warnings, []);
      assert.ok(code.length < source.length);
      assert.ok(answers(code) === answers(source), 'the answers differ');
    });
  }
}
