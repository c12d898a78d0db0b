'use strict';
// Which file of a crate uses which, as far as its paths tell. Methods name no path, so they do not count.
const path = require('node:path').posix;

/**
 * @typedef {{ name: string, path: string[], isPublic: boolean }} Import
 * @typedef {{ imports: Import[], paths: string[][], types: Set<string>, tests: string[] }} Module
 */

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|[bc]?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'|(?<code>\w+|::|\S)/gu;

/**
 * The words and signs of a file, without comments, literals and its module of tests.
 * @param {string} code
 */
function tokensOf(code) {
  const product = code.replace(/^#\[cfg\(test\)\]\r?\nmod \w+ \{$[^]*?^\}$/gm, '');
  return [...product.matchAll(TOKEN)].flatMap((match) => match.groups?.code ?? []);
}

/**
 * Takes the tree of a `use` off the end of `stack`.
 * @param {string[]} stack
 * @param {string[]} prefix
 * @returns {{ name: string, path: string[] }[]}
 */
function takeTree(stack, prefix) {
  const word = stack.pop() ?? '';
  if (word === '{') {
    const leaves = [];
    while (stack.at(-1) !== '}') {
      leaves.push(...takeTree(stack, prefix));
      if (stack.at(-1) === ',') stack.pop();
    }
    stack.pop();
    return leaves;
  }
  // It starts with the name of another crate.
  if (word === '::') return takeTree(stack, [word]);
  const whole = word === 'self' && prefix.length > 0 ? prefix : [...prefix, word];
  if (stack.at(-1) === '::') {
    stack.pop();
    return takeTree(stack, whole);
  }
  return [{ name: stack.at(-1) === 'as' ? stack.splice(-2)[0] : whole[whole.length - 1], path: whole }];
}

/**
 * @param {string} code
 * @returns {Module}
 */
function parse(code) {
  const tests = code.match(/(?<=^#\[cfg\(test\)\]\r?\nmod )\w+(?=;)/gm) ?? [];
  /** @type {Module} */
  const module = { imports: [], paths: [], types: new Set(), tests };
  const stack = tokensOf(code).reverse();
  for (let before = '', word; (word = stack.pop()); before = word) {
    if (word === 'use' && stack.at(-1) !== '<') {
      const isPublic = before === 'pub' || before === ')';
      module.imports.push(...takeTree(stack, []).map((leaf) => ({ ...leaf, isPublic })));
    } else if (['struct', 'enum', 'trait', 'type'].includes(before)) {
      module.types.add(word);
    } else if (before !== '.' && before !== 'mod') {
      const segments = [word];
      while (stack.at(-1) === '::') segments.push(stack.splice(-2)[0]);
      module.paths.push(segments);
    }
  }
  return module;
}

/**
 * Each use of an item in another module, tests aside. Modules are named by their paths, such as `html/select`.
 * @param {Record<string, string>} files The code of each file, by its path from the crate's `src`.
 */
function uses(files) {
  const nameOf = (/** @type {string} */ file) => path.normalize(file.replace(/(^lib|\/mod)?\.rs$/, ''));
  const modules = new Map(Object.entries(files).map(([file, code]) => [nameOf(file), parse(code)]));

  /**
   * @param {string} at
   * @param {string[]} segments
   * @returns {{ to: string, item?: string }}
   */
  function follow(at, [first, ...rest]) {
    if (first === undefined) return { to: at };
    const known = { crate: '.', self: at, super: path.dirname(at) }[first];
    if (typeof known === 'string') return follow(known, rest);
    // A function may share the name of its module, and ends a path.
    const imported = modules.get(at)?.imports.find((one) => one.name === first);
    const child = path.join(at, first);
    if (modules.has(child) && !(imported && rest.length === 0)) return follow(child, rest);
    if (imported && (imported.path[0] !== first || modules.has(child))) return follow(at, [...imported.path, ...rest]);
    return { to: at, item: first };
  }

  const isTest = (/** @type {string} */ name) => modules.get(path.dirname(name))?.tests.includes(path.basename(name));

  return [...modules].flatMap(([from, { imports, paths }]) => {
    if (isTest(from)) return [];
    // To pass a name on is not to use it.
    const named = imports.filter((one) => !one.isPublic).map((one) => one.path);
    const inCode = paths.filter((one) => one.length > 1 || imports.some(({ name }) => name === one[0]));
    return [...named, ...inCode]
      .map((segments) => follow(from, segments))
      .filter(({ to }) => to !== from)
      .map(({ to, item = '' }) => ({ from, to, item, isType: modules.get(to)?.types.has(item) }));
  });
}

/**
 * The circles among the entries of each folder, as `a -> b -> a`. A folder within it counts as one entry.
 * A module may use a type of a `mod.rs` above it: that is how Rust spreads one type over several files.
 * @param {Record<string, string>} files
 */
function circles(files) {
  /** @type {Map<string, Set<string>>} */
  const edges = new Map();
  for (const { from, to, item, isType } of uses(files)) {
    if ((isType || item === '') && from.startsWith(`${to}/`)) continue;
    const [user, used] = [from, to].map((name) => [...name.split('/'), 'mod']);
    const depth = user.findIndex((part, index) => part !== used[index]) + 1;
    const [tail, head] = [user, used].map((parts) => parts.slice(0, depth).join('/'));
    edges.set(tail, (edges.get(tail) ?? new Set()).add(head));
  }

  const found = [];
  for (const start of [...edges.keys()].sort()) {
    // Breadth first, for the shortest way back. Each circle is told from its first name.
    const ways = new Map([[start, [start]]]);
    for (const [last, way] of ways) {
      for (const next of edges.get(last) ?? []) {
        if (next === start) found.push([...way, start].join(' -> '));
        if (next > start && !ways.has(next)) ways.set(next, [...way, next]);
      }
    }
  }
  return found;
}

module.exports = { circles };
