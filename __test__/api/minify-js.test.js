'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { ductTape, minifyJs, minifyJsSync } = require('groundup-native');
const { built, chooser, page, script } = require('../support/site.js');

function resultOf(code) {
  const context = {};
  vm.runInNewContext(code, context);
  return JSON.stringify(context.result);
}

/** Each also has a variable that must still be renamed: a hazard switches off no more than it has to. */
const hazards = {
  with: 'function show(o) { var title = "local"; with (o) { return title } } result = show({ title: "object" })',
  'a function in a block':
    'function pick(on) { var h = "none"; if (on) { function h() {} } return function () { return typeof h } } result = pick(true)()',
  'a function in a switch': 'function f() { switch (1) { case 1: function g() { return 2 } } return g() } result = f()',
  'direct eval': 'function f() { var secret = 4; return eval("secret") } result = f()',
  'names of functions and classes':
    'result = (function () { class Shape {} function area() {} const sum = () => {}; return [Shape.name, area.name, sum.name] })()',
  'AngularJS injection':
    'var app = { controller: function (n, f) { result = /\\((.*?)\\)/.exec(f)[1].replace(/ /g, "") } }; app.controller("A", function (notes, unused) { notes.all() })',
  'RequireJS scanning':
    'function define(f) { result = /require\\(["\'](\\w+)/.exec(f)[1] } define(function (require) { return require("dep") })',
  "Prototype's $super": 'result = /\\((.*?)\\)/.exec(window = function ($super) { $super() })[1]',
};
for (const [name, code] of Object.entries(hazards)) {
  test(`minifyJs keeps the meaning of ${name}`, () => {
    const minified = minifyJsSync(
      `${code}; function other() { var longLocalName = Math.random(); return longLocalName + longLocalName }`,
    ).code;
    assert.equal(resultOf(minified), resultOf(code));
    assert.doesNotMatch(minified, /longLocalName/);
  });
}

test('a comment that is read as data stays', () => {
  const code = 'result = (function () {/* text */}).toString()';
  assert.equal(minifyJsSync(code).code, code);
});

test('top-level names stay in a classic script and go in a module', async () => {
  const code = 'var counter = Math.random(); use(counter, counter);';
  assert.equal((await minifyJs(code)).code, 'var counter=Math.random();use(counter,counter);');
  assert.doesNotMatch((await minifyJs(code, { module: true })).code, /counter/);
});

test('max drops function names', () => {
  const code = '(function () { function helper() { helper() } use(helper, helper) })()';
  assert.match(minifyJsSync(code).code, /helper/);
  assert.doesNotMatch(minifyJsSync(code, { minify: 'max' }).code, /helper/);
});

test('licence comments stay, even on code that goes', () => {
  const { code } = minifyJsSync(
    '/* Copyright A */\n(function () { /*! B */ var unused; /** @license C */ if (false) a(); /* plain */ b() })()',
  );
  assert.deepEqual(code.match(/\/\*.*?\*\//g), ['/* Copyright A */', '/*! B */', '/** @license C */']);
});

test('escapes stay escapes, and letters stay letters', () => {
  const source = '// é\nf("\\u00e9", "ü", "\\u{1F600}")';
  assert.equal(minifyJsSync(source).code, 'f("\\u00e9","ü","\\u{1F600}");');
  assert.equal(minifyJsSync(source, { minify: 'max' }).code, 'f(`\\u00e9`,`ü`,`\\ud83d\\ude00`);');
});

test('the default only renames and reprints, while max and the drop-ins compress', async () => {
  const source = '(function () { function named() {} var unused = 1 + 2; if (false) never(); use(named, true) })()';
  assert.equal(
    minifyJsSync(source).code,
    '(function(){function named(){}var e=1+2;if(false)never();use(named,true)})();',
  );
  assert.equal(minifyJsSync(source, { minify: 'max' }).code, '(function(){function e(){}use(e,!0)})();');
  assert.equal(await ductTape.js.minify(source), '(function(){function named(){}use(named,!0)})();');
});

test('the default brings no newer syntax into a script', () => {
  assert.equal(minifyJsSync(String.raw`use({ size: size }, 'a\n"b"')`).code, String.raw`use({size:size},'a\n"b"');`);
});

test("a server's placeholder keeps its spelling and its quotes", () => {
  const strings = ['"${user.role}"', "'${json}'", String.raw`"<a id='a' class=\"b\">\n${'${name}'}"`];
  for (const options of [{}, { minify: 'max' }, { targets: 'chrome 60' }]) {
    const { code } = minifyJsSync(`use(${strings.join(', ')}, a?.b)`, options);
    assert.ok(code.includes(strings.join()), code);
  }
});

test('a string cannot end the script element', () => {
  assert.equal(minifyJsSync('write("</SCRIPT>")').code, String.raw`write("<\/SCRIPT>");`);
});

test('lowering alone leaves a minified script minified, and a written one readable', async () => {
  const files = { 'a.min.js': 'async function f(a){if(a){return{...a?.b}}}', 'index.html': page(script('a.min.js')) };
  const code = (await built(files, { targets: 'chrome 54' })).read('a.min.js');
  assert.doesNotMatch(code, /\n|\?\.| = /);
  const readable = 'function f(a) {\n  return a?.b;\n}\n';
  assert.match(minifyJsSync(readable, { minify: false, targets: 'chrome 54' }).code, /\{\n\s+return a === null/);
});

test('a script that does not parse comes back with a located warning', () => {
  const { code, warnings } = minifyJsSync('a();\nvar = 1', { filename: 'a.js' });
  assert.equal(code, 'a();\nvar = 1');
  assert.deepEqual(
    warnings.map(({ code, file, line, column }) => [code, file, line, column]),
    [['syntax', 'a.js', 2, 5]],
  );
});

test('sourceMaps gives a map that names the file', () => {
  assert.deepEqual(JSON.parse(minifyJsSync('a( 1 )', { filename: 'js/a.js', sourceMaps: true }).map).sources, [
    'js/a.js',
  ]);
});

test('random programs compute the same', () => {
  const random = chooser(3);
  const value = (depth) =>
    depth === 0
      ? random.pick(['a', 'b', '1', '0', '"s"', 'null', 'typeof g', '[]'])
      : `(${value(depth - 1)} ${random.pick(['+', '&&', '||', '==', '<', '??', ','])} ${value(depth - 1)})`;
  const statement = (depth) =>
    random.pick([
      () => `log.push(${value(2)});`,
      () => `var ${random.pick(['a', 'b'])} = ${value(1)};`,
      ...(depth === 0
        ? []
        : [
            () => `if (${value(1)}) { ${statement(depth - 1)} } else { ${statement(depth - 1)} }`,
            () => `with ({ a: 7 }) { ${statement(depth - 1)} }`,
            () => `{ function g() {} ${statement(depth - 1)} }`,
            () => `(function (b) { ${statement(depth - 1)} })(${value(0)});`,
          ]),
    ])();
  for (let round = 0; round < 400; round += 1) {
    const code = `result = (function (a, b) { var log = []; ${statement(2)} ${statement(2)} ${statement(1)} return [log, a, b, typeof g] })(2, "x")`;
    assert.equal(resultOf(minifyJsSync(code).code), resultOf(code), code);
  }
});
