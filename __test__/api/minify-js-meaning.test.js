'use strict';
// A script computes the same after it is minified or lowered.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { ductTape, minifyJsSync } = require('groundup-native');
const { printed, program } = require('../support/programs.js');

const minifiers = {
  default: (code) => minifyJsSync(code).code,
  max: (code) => minifyJsSync(code, { minify: 'max' }).code,
  'drop-in': (code) => ductTape.js.minify(code),
};
const local = (code) => `(function () { ${code} })();`;
const attempt = (code) => `try { ${code}; out("passed"); } catch (error) { out(error); }`;
const API = 'var api = { who() { return this === api; } };';

/** What is kept: the scripts of a page, and what they print. */
const kinds = {
  'a top-level let that another script sets': [
    'let paused = false, user; function tick() { out(!paused, user ? user : 0); }',
    'paused = true; user = 7; tick();',
    'false 7',
  ],
  'the default of `key: key = value`': [
    `var top; ${local('let a, b; ({ a: a = 1, "b": b = 2, top: top = 3, far: far = 4 } = {}); out(a, b, top, far);')}`,
    '1 2 3 4',
  ],
  'escaped letters beyond U+FFFF in keys and names': [
    String.raw`var \u{1d49c} = { "\ud835\udc9c": 1 }; out(\u{1d49c}["\u{1d49c}"], /^\ud835\udc9c$/.test(Object.keys(\u{1d49c})));`,
    '1 true',
  ],
  'halves of surrogate pairs': [
    `out([${String.raw`"\ud83c",`.repeat(40)}][39].length, "\\ud83c".concat("\\udf89") === "\\u{1f389}");`,
    '1 true',
  ],
  'built-in functions that throw': [
    ['decodeURIComponent("%" + out.length + "%")', 'new Set([1].length)', 'new Uint8Array(1e20)'].map(attempt).join(''),
    'URIError|TypeError|RangeError',
  ],
  'probes for a global': [
    local(['window', 'var page = document', 'var own = self; out(typeof own)'].map(attempt).join('')),
    'ReferenceError|ReferenceError|ReferenceError',
  ],
  'other probes in a try': [
    local(
      `${['early', 'Object.create(null) == 1', 'class Odd extends out.length {}'].map(attempt).join('')} let early;`,
    ),
    'ReferenceError|TypeError|TypeError',
  ],
  'the directive of an arrow': [
    attempt('(() => { "use strict"; stray = 1; })()') +
      local(attempt('const set = () => { "use strict"; return stray = 1; }; set()')),
    'ReferenceError|ReferenceError',
  ],
  'a string that only looks like a directive': [local('("use strict"); out(this === undefined);'), 'false'],
  'methods of constant strings': [
    local(
      'const label = "Größe: 10"; out(label.indexOf(":"), "🎉party"["slice"](2), "#top".substring(1, undefined), "\\ufeffa".trim());',
    ),
    '5 "party" "top" "a"',
  ],
  'functions of constant numbers': ['out(Math.cbrt(-27), Number.isInteger(1e-20), parseFloat("1_0"));', '-3 false 1'],
  'numbers with a space after them': ['out(Number("42 "), +"42\\n", ("4" + " ") * 2, `1 ` == 1);', '42 42 8 true'],
  'BigInts beside strings': ['out("010" < 11n);', 'true'],
  'joined templates': ['out(`${out.length}$` + `{a}`, `${out.length}\\0` + "1");', '"0${a}" "0\\u00001"'],
  'computed keys that need their brackets': ['out({ [-1]() {} }, class { static [-1] = 2; }[-1]);', '{-1:function} 2'],
  'the start of a loop that never runs': ['for (let first = out(1); false; );', '1'],
  'a parameter that is declared again': ['(function (size) { var size = 2; out(arguments[0]); })(1);', '2'],
  'an outer variable in a catch pattern': [
    local('var fallback = out.length; try { throw {}; } catch ({ message = fallback }) { out(message); }'),
    '0',
  ],
  'the variable that a default parameter means': [
    local(
      'var size = 1; (function () { function get(value = size) { return value; } var size = 2; out(get()); })(); out(size);',
    ),
    '2|1',
  ],
  'an outer variable that a function in dead code declares too': [
    'var size = 1; (function () { if (false) { if (out(function () { var size; var size; }));  } out(size); })();',
    '1',
  ],
  'a var that shares its name with a caught error': [
    'var size = 1; (function () { try { throw 2; } catch (size) { var size; } out(size); })();',
    '(function (outer) { (function (size) { try { throw 2; } catch (size) { var size = 3; } out(outer); })(); })(9);',
    'undefined|9',
  ],
  'the constructors of another window': [
    '(function (window) { out(new window.Array().own); })({ Array: function () { this.own = 1; } });',
    '1',
  ],
  'the text of a regular expression': ['out(/a/ig + "");', '"/a/gi"'],
  'a variable called __proto__': [local('var __proto__ = 1; out(Object.keys({ __proto__ }));'), '{0:"__proto__"}'],
  'private names under direct eval': [
    'class Box { #size = 3; read() { return eval("this.#size"); } } out(new Box().read());',
    '3',
  ],
  'indirect eval': [local('var own = 1, run = eval; out(run("typeof own"), own++);'), '"undefined" 1'],
  'a detached method': [
    API + local('var unread; out((0, api?.who)(), (true && api?.who)(), (unread = api.who)(), (() => api.who)()());'),
    API + local('var tag = api.who; out(tag``);'),
    'false false false false|false',
  ],
  'a closing script tag in a tagged template': ['out(String.raw`</script>${1}</SCRIPT>`);', '"</script>1</SCRIPT>"'],
};
for (const [name, parts] of Object.entries(kinds)) {
  test(`minifying keeps ${name}`, async () => {
    const [scripts, right] = [parts.slice(0, -1), parts.at(-1)];
    assert.equal(printed(...scripts), right);
    for (const [level, minify] of Object.entries(minifiers)) {
      const minified = await Promise.all(scripts.map(minify));
      assert.equal(printed(...minified), right, `${level}: ${minified}`);
    }
  });
}

const JOB = 'async function job() { out({ ...sizes }[1]); }';
const SEND = 'function send(text) { elsewhere("const sizes = " + JSON.stringify(sizes) + ";" + text); }';
const waysToText = {
  addition: `${JOB} send("(" + job + ")()");`,
  toString: `${JOB} send(job.toString() + ";job()");`,
  'a template': `${JOB} send(\`(\${job})()\`);`,
  String: `const job = ${JOB}; send(["(", ")()"].join(String(job)));`,
  concat: `${JOB} send("(".concat(job, ")()"));`,
  'a list': `${JOB} function start() { job(); } send([job, start].map((part) => part.toString()).join(";") + ";start()");`,
  'a parameter': `function run(task) { send("(" + task + ")()"); } run(${JOB});`,
  'a parameter of a method': `class Pool { run(task) { send(\`(\${task})()\`); } } new Pool().run(${JOB});`,
  'a property': `const tasks = { first: ${JOB}, run() { send("(" + this.first + ")()"); } }; tasks.run();`,
  'a class': 'class Job { size = sizes[1]; } send("out(new (" + Job + ")().size)");',
};
for (const [way, code] of Object.entries(waysToText)) {
  test(`a function still runs after it is turned into text by ${way}`, async () => {
    const source = local(
      `const sizes = [4, 5]; ${SEND} ${code} var otherLocal = out?.length; out(otherLocal, otherLocal);`,
    );
    assert.equal(printed(source), '5|0 0');
    for (const minify of Object.values(minifiers)) {
      assert.equal(printed(await minify(source)), '5|0 0');
      assert.doesNotMatch(await minify(source), /otherLocal/);
    }
    for (const minify of [false, true, 'max']) {
      const lowered = minifyJsSync(source, { minify, targets: 'chrome 54' });
      assert.equal(printed(lowered.code), '5|0 0', lowered.code);
      assert.doesNotMatch(lowered.code, /\?\./);
      assert.deepEqual(
        lowered.warnings.map((warning) => warning.code),
        ['not-lowered'],
      );
    }
  });
}

test('a function that is turned into text is lowered if it needs no helper', () => {
  const source = 'function job(given) { out(given.size?.length ?? 2 ** 3); } elsewhere("(" + job + ")({})");';
  const { code, warnings } = minifyJsSync(source, { targets: 'chrome 51' });
  assert.deepEqual([printed(code), warnings], ['8', []]);
  assert.doesNotMatch(code, /\?\.|\?\?|\*\*/);
});

test('a function that a tag receives is no text', () => {
  const { code, warnings } = minifyJsSync('html`<a @click=${async () => {}}>`', { targets: 'chrome 54' });
  assert.deepEqual(warnings, []);
  assert.doesNotMatch(code, /async ?\(/);
});

test('lowering keeps the `this` of an optional method in parentheses', () => {
  assert.equal(printed(minifyJsSync(`${API} out((api?.who)());`, { targets: 'chrome 60' }).code), 'true');
});

test('generated programs compute the same', () => {
  for (let seed = 1; seed <= Number(process.env.PROGRAMS ?? 300); seed += 1) {
    const source = program(seed);
    const right = printed(source);
    for (const minify of [true, 'max']) {
      const { code, warnings } = minifyJsSync(source, { minify });
      assert.deepEqual([printed(code), warnings], [right, []], `seed ${seed}, minify: ${minify}\n${source}\n${code}`);
    }
  }
});
