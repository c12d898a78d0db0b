'use strict';
// Generates scripts that report what they compute, and runs them.
const vm = require('node:vm');
const { chooser } = require('./site.js');

function show(value, depth = 0) {
  if (typeof value === 'function') return 'function';
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  // Messages quote the names of variables.
  if (Object.prototype.toString.call(value) === '[object Error]') return value.name;
  if (depth > 2) return 'object';
  return `{${Object.entries(value).map(([key, one]) => `${key}:${show(one, depth + 1)}`)}}`;
}

/** What the scripts pass to `out`, run one after the other in a context without a DOM. */
function printed(...scripts) {
  const lines = [];
  const out = (...values) => void lines.push(values.map((value) => show(value)).join(' '));
  const elsewhere = (text) => vm.runInNewContext(text, { out });
  const context = vm.createContext({ out, elsewhere }, { microtaskMode: 'afterEvaluate' });
  try {
    for (const script of scripts) vm.runInContext(script, context);
  } catch (error) {
    lines.push(`throws ${error.name}`);
  }
  return lines.join('|');
}

/** Few, so that they shadow each other. Some are those that renaming gives out. */
const NAMES = ['e', 't', 'width', 'label', 'größe', '\\u{1d49c}'];
const KEYS = ['width', 'label', '"width"', '"größe"', '"\\ud835\\udc9c"', '0', '[-1]', '["label"]'];
const STRINGS = String.raw`""|" "|"42 "|" 0x1f"|'1_0'|"Größe: 10"|"🎉party"|"\ud83c"|"\u00e9\0"|"50%"|"$"|"{a}"|"</script>"|'a"\n'|"\ufeffİ"`;
const CONSTANTS = [
  ...STRINGS.split('|'),
  ...'0 1 2 (-1) (-27) 0.5 (-0) 1e21 NaN undefined null true [] [1] `$` `{`'.split(' '),
];
const OPERATORS = '+ + - * % < >= == != === && || ?? , | >>>'.split(' ');
const METHODS = 'indexOf lastIndexOf slice substring charAt charCodeAt trim toLowerCase concat replace startsWith';
const FUNCTIONS = `Math.cbrt Math.round Math.max Math.pow Number String Boolean parseInt parseFloat isNaN
  Number.isInteger decodeURIComponent encodeURI String.fromCharCode Array.of`;

/** A classic script. No variable is read ahead of its declaration, and no function is turned into text. */
function program(seed) {
  const { below, pick } = chooser(seed * 7919);
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const choose = (makers) => pick(makers)();
  const without = (names, name) => names.filter((other) => other !== name);
  let count = 0;

  function value(names, depth = 2) {
    const leaf = () => (names.length > 0 && below(2) ? pick(names) : pick(CONSTANTS));
    if (depth <= 0) return leaf();
    const part = () => value(names, depth - 1 - below(2));
    return choose([
      leaf,
      () => `(${part()} ${pick(OPERATORS)} ${part()})`,
      () => `(${part()} ${pick(OPERATORS)} ${part()})`,
      () => `(${pick(['+', '-', '!', '~', 'typeof ', 'void '])}${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => `${pick(STRINGS.split('|'))}.${pick(METHODS.split(' '))}(${some(2, part)})`,
      () => `${pick(FUNCTIONS.split(/\s+/))}(${some(2, part)})`,
      () => `\`${pick(['', 'é', '$', '\\0'])}\${${part()}}${pick(['', '{', '1', ' '])}\``,
      () => `String.raw\`</script>\\é\${${part()}}\``,
      () => `({ ${some(2, () => `${pick(KEYS)}: ${part()}`)} })`,
      () => `[${some(2, part)}]${pick(['', '[0]', '.length'])}`,
      () => `(${part()})?.${pick(['width', 'length', '[0]', '["\\ud835\\udc9c"]'])}`,
      () => `(out(${part()}), ${part()})`,
      () => `(() => ${part()})()`,
      () => `(${pick(['', '0, ', '1 && ', 'null ?? '])}api${pick(['.', '?.'])}who)()`,
      () => (names.length > 0 ? `(${pick(names)} ${pick(['=', '+=', '||='])} ${part()})` : leaf()),
    ]);
  }

  function pattern(name, names) {
    const fallback = () => pick(['', ` = ${value(names, 1)}`]);
    return choose([
      () => `{ ${name}${fallback()} }`,
      () => `{ ${name}: ${name}${fallback()} }`,
      () => `{ ${pick(KEYS)}: ${name}${fallback()} }`,
      () => `[${name}${fallback()}]`,
    ]);
  }

  function statement(names, depth) {
    const name = pick(NAMES);
    const [outer, inner] = [without(names, name), [...names, name]];
    const body = (visible = names) =>
      [...some(2, () => statement(visible, depth - 1)), `out(${value(visible)});`].join(' ');
    const source = (visible) => pick([`[${some(1, () => value(visible, 1))}]`, '"ab"']);
    const strict = () => pick(['', '"use strict";', '("use strict");']);
    const fresh = `local${(count += 1)}`;
    const simple = [
      () => `out(${value(names)});`,
      () => `try { out(${value(names, 3)}); } catch (error) { out(error); }`,
      () =>
        `try { ${pick(['window', 'document', `decodeURIComponent(${value(names, 0)})`, 'Symbol() < 1'])}; } catch { out("threw"); }`,
      () => `(() => { ${strict()} out(function () { return this === undefined; }()); })();`,
      () => (names.length > 0 ? `(${pattern(pick(names), names)} = ${source(names)});` : ';'),
    ];
    if (depth <= 0) return choose(simple);
    return choose([
      ...simple,
      () => `{ let ${name} = ${value(outer)}; ${body(inner)} }`,
      () => `{ let ${pattern(name, outer)} = ${source(outer)}; ${body(inner)} }`,
      () => `{ const ${fresh} = ${value(names)}; out(${value(names, 1)} ${pick(OPERATORS)} ${fresh}); }`,
      () => `var ${fresh} = ${value(names)}; ${body([...names, fresh])}`,
      () => `if (${value(names)}) { ${body()} } else { ${body()} }`,
      () =>
        `for (let ${name} = ${value(outer)}, ${fresh} = 0; ${pick(['false', `${fresh} < 2`])}; ${fresh}++) { ${body(inner)} }`,
      () =>
        `switch (${value(names, 1)}) { case ${value(names, 0)}: ${body()} ${pick(['', 'break;'])} default: ${body()} }`,
      () =>
        `try { ${body()} throw ${source(names)}; } catch (${pattern(name, outer)}) { ${body(inner)} } finally { ${body()} }`,
      () => `try { throw ${value(names, 0)} + 1; } catch (${name}) { ${body(inner)} }`,
      () => `(function (${name}) { ${strict()} ${body(inner)} out(arguments[0]); })(${value(names)});`,
      () => `(function (${name}) { var ${name} = ${value(names)}; out(arguments[0]); })(1);`,
      () => `((${pattern(name, outer)}) => { ${body(inner)} })(${source(names)});`,
      () => `(function (${fresh} = ${value(names, 1)}) { var ${name} = 5; ${body([...inner, fresh])} })();`,
      () =>
        `(function () { function early(${fresh} = ${name}) { ${body([...inner, fresh])} } var ${name} = 6; early(); })();`,
      () =>
        `(function (${pick(['', name])}) { try { throw 1; } catch (${name}) { var ${name}${pick(['', ' = 2'])}; ${body(inner)} } ${body(inner)} })();`,
      () => `(function ${name}() { ${pick(['let', 'var'])} ${name} = 3; ${body(inner)} })();`,
      () =>
        `for (const ${pattern(fresh, names)} of [${source(names)}]) { if (${value(names)}) continue; ${body([...names, fresh])} }`,
      () =>
        `(async () => { const { ${name}, ...${fresh} } = await ${source(outer)}; out(${name}, ${fresh}); })().catch(out);`,
      () => `out((function () { if (${value(names)}) return ${value(names)}; ${body()} })());`,
      () => `{ class Box { #own = ${value(names)}; static ${pick(KEYS)} = ${value(names)};
        ${pick(KEYS)}() {} read(${name}) { ${body(inner)} return this.#own; } }
        out(new (class extends Box { read() { return [super.read(${value(names, 1)})]; } })().read(), { ...Box }); }`,
    ]);
  }

  const parts = [0, 1, 2].map(() => `try { ${statement(['width', 'label'], 3)} } catch (error) { out(error); }`);
  const start = `var api = { who() { return this === api; } }; let width = ${value([], 0)};`;
  const guarded = (code) => `attempt(function (label) { ${code} out(width, label); });`;
  const attempt = 'function attempt(job) { try { job(3); } catch (error) { out(error); } }';
  return [attempt, start, guarded(parts.join('\n')), guarded(statement(['width', 'label'], 3))].join('\n');
}

module.exports = { printed, program };
