'use strict';
// The options of the functions that build, check, inline and minify. Their checks, defaults, flags and help all come
// from here, and tests hold the types and the manual to it.
const { isRecord, rules, validate } = require('../common/validate.js');

/**
 * @typedef {import('../common/validate.js').Rule} Rule
 * @typedef {'build' | 'watch' | 'check' | 'verify' | 'inline' | Minifier | 'gulp.useref' | 'gulp.minify'} Taker
 * @typedef {'minifyHtml' | 'minifyCss' | 'minifyJs'} Minifier
 * @typedef {'build' | 'watch' | 'serve' | 'check' | 'verify' | 'inline'} Command
 * @typedef {keyof typeof GROUPS} Group
 * @typedef {import('../../../index').CheckOptions & import('../../../index').VerifyOptions &
 *   import('../../../index').InlineOptions & import('../../../index').MinifyJsOptions} AnyOptions
 */

/**
 * @typedef {object} Option
 * @property {keyof AnyOptions} name It has a second entry where it means something else to another function.
 * @property {Rule} rule
 * @property {unknown} [default]
 * @property {Taker[]} takenBy
 * @property {true} [crosses] The core has a field of this name, which gets the value as it is.
 * @property {Command[]} [commands] Those that have its flags.
 * @property {Group} [group]
 * @property {Record<string, import('../common/flags.js').Flag>} [flags] The first is for the option as a whole, and the
 *   others for its parts. In a line of help, `{default}` stands for the default.
 * @property {'number' | 'numberOrWord' | 'file' | 'namedTexts' | 'namedFolders' | 'levels' | 'parts' | 'choices' | 'switch'} [reads] How the
 *   command line makes a value of the flags' texts. Without it, the text is the value.
 */

/** A command's help lists its flags under these headings, in this order. */
const GROUPS = {
  checks: 'Checks',
  comparing: 'Comparing',
  site: 'The site',
  saving: 'Making it smaller',
  proof: 'Checking the result',
  hosting: 'Caching and hosting',
  contents: 'Filling in pages',
  urls: 'Finding files',
  downloads: 'Remote files',
  removing: 'Removing files',
};

/** @type {Taker[]} */
const FOLDERS = ['build', 'watch', 'check', 'verify'];
/** @type {Taker[]} */
const PAGES = [...FOLDERS, 'gulp.useref'];
/** @type {Taker[]} */
const MINIFIERS = ['minifyHtml', 'minifyCss', 'minifyJs'];
/** @type {Command[]} */
const BUILDING = ['build', 'watch', 'serve', 'check'];

/**
 * @param {string} expected
 * @param {Rule} rule
 * @param {Rule} other
 * @returns {Rule}
 */
const either = (expected, rule, other) => ({
  expected,
  accepts: (value) => rule.accepts(value) || other.accepts(value),
});

/**
 * @param {string} word
 * @returns {Rule}
 */
const flagOr = (word) => ({
  expected: `true, false or "${word}"`,
  accepts: (value) => typeof value === 'boolean' || value === word,
});

/**
 * What `rule` accepts, or an object of `parts`, of which a wrong one is refused by its own name.
 * @param {string} name
 * @param {{ expected: string, rule: Rule, parts: Record<string, Rule> }} shape
 * @returns {Rule & { parts: Record<string, Rule> }}
 */
const withParts = (name, { expected, rule, parts }) => ({
  expected,
  parts,
  accepts(value) {
    if (isRecord(value)) validate(value, parts, `${name}.`);
    return isRecord(value) || rule.accepts(value);
  },
});

const LEVEL = /^(max|true|false)$/;

/** @satisfies {Partial<Option>} */
const minify = {
  name: 'minify',
  rule: withParts('minify', {
    expected: 'true, false, "max", or an object with one of those for html, css and js',
    rule: flagOr('max'),
    parts: { html: flagOr('max'), css: flagOr('max'), js: flagOr('max') },
  }),
  group: 'saving',
  flags: {
    minify: { optional: LEVEL, help: '"--minify max" adds the risky savings; --no-minify turns it off' },
    'minify-html': { optional: LEVEL, help: 'The same, for pages only' },
    'minify-css': { optional: LEVEL, help: 'The same, for stylesheets only' },
    'minify-js': { optional: LEVEL, help: 'The same, for scripts only' },
  },
  reads: 'levels',
};

/** @satisfies {Partial<Option>} */
const inline = {
  name: 'inline',
  rule: {
    expected: '"all", a number of bytes, or "marked"',
    accepts: (value) =>
      value === 'all' || value === 'marked' || value === false || (Number.isSafeInteger(value) && value >= 0),
  },
  group: 'saving',
  flags: { inline: { value: 'WHAT', help: 'What to embed: all, marked, or files up to a number of bytes' } },
  reads: 'numberOrWord',
};

/**
 * @param {string} name
 * @param {Record<string, Rule>} parts
 */
const flagOrSettings = (name, parts) =>
  withParts(name, { expected: `true, false, or an object with ${Object.keys(parts)}`, rule: rules.flag, parts });

/** @satisfies {Partial<Option>} */
const optimize = {
  name: 'optimize',
  rule: withParts('optimize', {
    expected: 'true, false, or an object of its parts',
    rule: rules.flag,
    parts: {
      photos: flagOrSettings('optimize.photos', {
        quality: {
          expected: 'a number from 30 to 95',
          accepts: (value) => Number.isFinite(value) && value >= 30 && value <= 95,
        },
      }),
      fonts: flagOrSettings('optimize.fonts', { keep: rules.texts }),
      unusedCss: flagOrSettings('optimize.unusedCss', {
        keep: {
          expected: 'a name or a regular expression, or an array of those',
          accepts: (value) => [value].flat().every((name) => rules.text.accepts(name) || name instanceof RegExp),
        },
      }),
      compress: rules.flag,
      lazy: rules.flag,
      firstPaint: rules.flag,
      exclude: rules.texts,
      trust: rules.texts,
    },
  }),
  default: false,
  group: 'saving',
  flags: {
    optimize: { help: 'All the six parts below. Each works by itself too, and --no-optimize-photos leaves one out' },
    'optimize-photos': { help: 'Encode photos again, as WebP where they can be' },
    'optimize-fonts': { help: 'Cut fonts down to the characters in use' },
    'optimize-unused-css': { help: 'Leave out the rules that nothing can match' },
    'optimize-compress': { help: 'Write .br and .gz twins, and rules for Apache' },
    'optimize-lazy': { help: 'Load images below the first screen when needed' },
    'optimize-first-paint': { help: 'Paint the page before its sheets have loaded' },
  },
  reads: 'choices',
};

/**
 * Of two options, the earlier comes first in its group's help, and is the hint for a name that is as near to both.
 * @satisfies {(Option & ({ crosses?: undefined } | { name: keyof import('../../native/jobs').Jobs['build']['options'] }))[]}
 */
const TABLE = [
  // A folder as a whole.
  { name: 'source', rule: rules.text, takenBy: FOLDERS },
  {
    name: 'target',
    rule: rules.text,
    default: 'dist',
    takenBy: FOLDERS,
    commands: [...BUILDING, 'verify'],
    group: 'site',
    flags: { out: { short: 'o', value: 'DIR', help: 'The target folder (default: {default})' } },
  },
  {
    name: 'pages',
    rule: rules.texts,
    default: '**/*.{html,htm}',
    takenBy: FOLDERS,
    commands: [...BUILDING, 'verify'],
    group: 'site',
    flags: {
      pages: { value: 'GLOB', repeats: true, help: 'The files to treat as pages (repeatable; default: {default})' },
    },
  },
  {
    name: 'exclude',
    rule: rules.texts,
    takenBy: FOLDERS,
    commands: [...BUILDING, 'verify'],
    group: 'site',
    flags: { exclude: { value: 'GLOB', repeats: true, help: 'Files and folders to leave out (repeatable)' } },
  },
  {
    name: 'manifest',
    rule: rules.text,
    takenBy: FOLDERS,
    crosses: true,
    commands: BUILDING,
    group: 'hosting',
    flags: { manifest: { value: 'FILE', help: 'Write the map of names to this file in the target' } },
  },
  {
    name: 'prune',
    rule: rules.flag,
    default: false,
    takenBy: FOLDERS,
    crosses: true,
    commands: BUILDING,
    group: 'removing',
    flags: {
      prune: {
        help: 'Write only what the pages reach. Caution: a file whose name comes from a database or another site is left out too, so read the list that is printed',
      },
    },
  },
  {
    name: 'clean',
    rule: rules.flag,
    default: false,
    takenBy: FOLDERS,
    crosses: true,
    commands: BUILDING,
    group: 'removing',
    flags: {
      clean: {
        help: 'Remove from the target every file that this build does not write. Caution: that includes files which you put there yourself, and they cannot be brought back',
      },
    },
  },
  {
    name: 'verify',
    rule: withParts('verify', {
      expected: 'true, false, or an object of settings',
      rule: rules.flag,
      parts: {
        exclude: rules.texts,
        interact: rules.flag,
        all: rules.flag,
        pictures: rules.text,
        timeout: rules.count,
        onPage: rules.function,
      },
    }),
    default: false,
    takenBy: ['build', 'check', 'verify'],
    commands: ['build'],
    group: 'proof',
    flags: {
      verify: { help: 'Use the new site in Chromium, and put it in place only if it is the same as its source' },
    },
    reads: 'switch',
  },
  {
    name: 'strict',
    rule: rules.flag,
    default: false,
    takenBy: FOLDERS,
    crosses: true,
    commands: [...BUILDING, 'inline'],
    group: 'proof',
    flags: { strict: { help: 'Treat warnings as errors' } },
  },
  {
    name: 'report',
    rule: either('true, false or a file name', rules.flag, rules.text),
    default: false,
    takenBy: ['build', 'check', 'verify'],
    commands: ['build'],
    group: 'proof',
    flags: {
      report: {
        optional: /\.html?$/i,
        help: 'Write a size report to groundup-report.html, or to the .html file that follows',
      },
    },
  },
  {
    name: 'offline',
    rule: rules.flag,
    default: false,
    takenBy: FOLDERS,
    crosses: true,
    commands: BUILDING,
    group: 'hosting',
    flags: { offline: { help: 'Add a service worker that stores the site' } },
  },
  {
    name: 'cacheHeaders',
    rule: rules.flag,
    default: false,
    takenBy: FOLDERS,
    crosses: true,
    commands: BUILDING,
    group: 'hosting',
    flags: { 'cache-headers': { help: 'Write long-expiry rules for hashed files to .htaccess and _headers' } },
  },
  {
    name: 'layouts',
    rule: withParts('layouts', {
      expected: 'true, false, or an object with url',
      rule: rules.flag,
      parts: { url: rules.text },
    }),
    default: false,
    takenBy: FOLDERS,
    commands: [...BUILDING, 'verify'],
    group: 'contents',
    flags: { layouts: { help: 'Expand #template, #import and the other tags of compile-html' } },
  },
  {
    name: 'templates',
    rule: withParts('templates', {
      expected: 'true, false, or an object with partials and locale',
      rule: rules.flag,
      parts: {
        partials: rules.text,
        locale: {
          expected: 'an object or the path of a JSON file',
          accepts: (value) => isRecord(value) || rules.text.accepts(value),
        },
      },
    }),
    default: false,
    takenBy: FOLDERS,
    commands: BUILDING,
    group: 'contents',
    flags: {
      templates: { help: 'Render the pages as templates' },
      partials: { value: 'DIR', help: 'With --templates: the partials, from the source (default: partials)' },
      locale: { value: 'FILE', help: 'With --templates: a JSON file of translations' },
    },
    reads: 'parts',
  },

  // One page that becomes one file.
  {
    name: 'source',
    rule: rules.text,
    takenBy: ['inline'],
    commands: ['inline'],
    group: 'site',
    flags: {
      source: { value: 'DIR', help: "The site's root, for URLs that start with / (default: the page's folder)" },
    },
  },
  { name: 'filename', rule: rules.text, takenBy: ['inline'] },
  {
    name: 'remote',
    rule: rules.flag,
    default: false,
    takenBy: ['inline'],
    commands: ['inline'],
    group: 'downloads',
    flags: { remote: { help: 'Download and embed remote files too' } },
  },
  {
    name: 'timeout',
    rule: rules.count,
    default: 30_000,
    takenBy: ['inline'],
    commands: ['inline'],
    group: 'downloads',
    flags: { timeout: { value: 'MS', help: 'The time allowed for one download (default: {default})' } },
    reads: 'number',
  },
  {
    name: 'maxBytes',
    rule: rules.count,
    default: 64 << 20,
    takenBy: ['inline'],
    commands: ['inline'],
    group: 'downloads',
    flags: { 'max-bytes': { value: 'BYTES', help: 'The size allowed for one download (default: 64 MiB)' } },
    reads: 'number',
  },
  { ...optimize, takenBy: [...PAGES, 'inline'], commands: [...BUILDING, 'inline'] },
  { ...inline, default: 'all', takenBy: ['inline'], commands: ['inline'] },
  { ...minify, default: false, takenBy: ['inline'], commands: ['inline'] },

  // How pages and their files are transformed.
  { ...minify, default: true, takenBy: [...PAGES, ...MINIFIERS, 'gulp.minify'], commands: BUILDING },
  {
    name: 'bundle',
    rule: rules.flag,
    default: false,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'saving',
    flags: { bundle: { help: 'Join neighbouring tags without any markers' } },
  },
  {
    name: 'hash',
    rule: flagOr('names'),
    default: true,
    takenBy: PAGES,
    commands: BUILDING,
    group: 'hosting',
    flags: {
      hash: { optional: /^(names|true|false)$/, help: '"--hash names" renames every asset; --no-hash adds no hashes' },
    },
  },
  { ...inline, default: 'marked', takenBy: PAGES, commands: BUILDING },
  {
    name: 'sourceMaps',
    rule: rules.flag,
    default: false,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'hosting',
    flags: { 'source-maps': { help: 'Write source maps' } },
  },
  {
    name: 'targets',
    rule: rules.texts,
    takenBy: [...PAGES, 'inline', ...MINIFIERS, 'gulp.minify'],
    commands: [...BUILDING, 'inline'],
    group: 'saving',
    flags: { targets: { value: 'QUERY', help: 'Prefix and lower for a browserslist query' } },
  },
  {
    name: 'publicPath',
    rule: rules.text,
    takenBy: PAGES,
    crosses: true,
    commands: [...BUILDING, 'verify'],
    group: 'hosting',
    flags: { 'public-path': { value: 'URL', help: 'A prefix for the URLs of assets' } },
  },
  {
    name: 'base',
    rule: {
      expected: 'a path such as "/blog/", or a URL that ends in one',
      accepts: (value) => typeof value === 'string' && /^(https?:\/\/|[^.:?#][^:?#]*$)/.test(value),
    },
    takenBy: [...PAGES, 'inline'],
    crosses: true,
    commands: [...BUILDING, 'verify', 'inline'],
    group: 'urls',
    flags: { base: { value: 'PATH', help: 'The sub-path that the site is served under, such as /blog/' } },
  },
  {
    name: 'searchPaths',
    rule: rules.texts,
    takenBy: [...PAGES, 'inline'],
    commands: [...BUILDING, 'verify', 'inline'],
    group: 'urls',
    flags: {
      'search-paths': { value: 'DIR', repeats: true, help: 'Another folder to look for files in (repeatable)' },
    },
  },
  {
    name: 'prefixes',
    rule: rules.textsByName,
    takenBy: [...PAGES, 'inline'],
    crosses: true,
    commands: [...BUILDING, 'verify', 'inline'],
    group: 'urls',
    flags: { prefixes: { value: 'URL=DIR', repeats: true, help: 'Map a URL prefix to a folder (repeatable)' } },
    reads: 'namedFolders',
  },
  {
    name: 'images',
    rule: rules.flag,
    default: false,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'saving',
    flags: { images: { help: 'Make PNG, JPEG and SVG files smaller, without loss' } },
  },
  {
    name: 'dropConsole',
    rule: rules.flag,
    default: false,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'saving',
    flags: { 'drop-console': { help: 'Remove calls of console.log' } },
  },
  {
    name: 'cleanReferences',
    rule: rules.flag,
    default: false,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'saving',
    flags: { 'clean-references': { help: "Use libraries' .min twins, and drop a link to /favicon.ico" } },
  },
  {
    name: 'cache',
    rule: rules.text,
    takenBy: PAGES,
    crosses: true,
    commands: BUILDING,
    group: 'site',
    flags: { cache: { value: 'DIR', help: 'A folder that spares unchanged work between runs' } },
  },
  {
    name: 'environment',
    rule: rules.text,
    takenBy: [...PAGES, 'inline'],
    commands: [...BUILDING, 'inline'],
    group: 'contents',
    flags: { environment: { short: 'e', value: 'NAME', help: 'Run the blocks of this environment' } },
  },
  {
    name: 'data',
    rule: rules.data,
    takenBy: [...PAGES, 'inline'],
    commands: [...BUILDING, 'verify', 'inline'],
    group: 'contents',
    flags: { data: { value: 'FILE', help: 'A JSON or JavaScript file of data for templates' } },
    reads: 'file',
  },
  {
    name: 'replace',
    rule: {
      expected: 'an object of strings, arrays or { src, tpl }',
      accepts: (value) =>
        isRecord(value) &&
        Object.values(value).every((task) => typeof task === 'string' || (task && typeof task === 'object')),
    },
    takenBy: [...PAGES, 'inline'],
    commands: [...BUILDING, 'inline'],
    group: 'contents',
    flags: { replace: { value: 'NAME=TEXT', repeats: true, help: 'Fill a named block (repeatable)' } },
    reads: 'namedTexts',
  },

  // What check and verify add to a build's.
  {
    name: 'lint',
    rule: rules.flag,
    default: false,
    takenBy: ['check'],
    commands: ['check'],
    group: 'checks',
    flags: { lint: { help: "Also lint the site's own scripts and sheets" } },
  },
  {
    name: 'interact',
    rule: rules.flag,
    default: true,
    takenBy: ['verify'],
    commands: ['verify'],
    group: 'comparing',
    flags: { interact: { help: 'Scroll, hover, click and type. --no-interact only loads each page' } },
  },
  {
    name: 'all',
    rule: rules.flag,
    default: false,
    takenBy: ['verify'],
    commands: ['verify'],
    group: 'comparing',
    flags: { all: { help: 'Open every page and try its controls, also where other pages are just like it' } },
  },
  {
    name: 'pictures',
    rule: rules.text,
    takenBy: ['verify'],
    commands: ['verify'],
    group: 'comparing',
    flags: { pictures: { value: 'DIR', help: 'A folder for the screenshots (default: a temporary one)' } },
  },
  {
    name: 'timeout',
    rule: rules.count,
    default: 60_000,
    takenBy: ['verify'],
    commands: ['verify'],
    group: 'comparing',
    flags: {
      timeout: { value: 'MS', help: 'How long a page may take to load, or to answer one step (default: {default})' },
    },
    reads: 'number',
  },
  { name: 'onPage', rule: rules.function, takenBy: ['verify'] },

  // A text on its own.
  { name: 'filename', rule: rules.text, takenBy: MINIFIERS },
  { name: 'sourceMaps', rule: rules.flag, default: false, takenBy: ['minifyCss', 'minifyJs'], crosses: true },
  { name: 'module', rule: rules.flag, takenBy: ['minifyJs', 'gulp.minify'] },

  // A stream of files.
  { name: 'source', rule: rules.text, takenBy: ['gulp.useref'] },
  { name: 'manifest', rule: rules.text, takenBy: ['gulp.useref'] },
];

/** @typedef {Extract<(typeof TABLE)[number], { default: {} }>['name']} Defaulted */

const OPTIONS = /** @type {Option[]} */ (TABLE);

/**
 * @param {Option[]} options
 * @returns {Record<string, Rule>}
 */
const schemaOf = (options) => Object.fromEntries(options.map(({ name, rule }) => [name, rule]));

/** @type {Partial<Record<Taker, { options: Option[], schema: Record<string, Rule> }>>} */
const selections = {};

/** @param {Taker} taker */
function selectionOf(taker) {
  if (selections[taker]) return selections[taker];
  const options = OPTIONS.filter(({ takenBy }) => takenBy.includes(taker));
  return (selections[taker] = { options, schema: schemaOf(options) });
}

/** @param {Taker} taker */
const optionsOf = (taker) => selectionOf(taker).options;

/**
 * @param {Taker} taker
 * @param {unknown} given
 */
const validateOptions = (taker, given) => validate(given, selectionOf(taker).schema);

/**
 * Checks the options that a function adds to those of `build`.
 * @param {'check' | 'verify'} taker
 * @param {import('../../../index').BuildOptions} given
 * @returns {import('../../../index').BuildOptions} The others, which are the build's to check.
 */
function validateAdded(taker, given) {
  const schema = schemaOf(optionsOf(taker).filter(({ takenBy }) => !takenBy.includes('build')));
  if (!isRecord(given)) validate(given, schema);
  const [added, others] = [{}, { ...given }];
  for (const name of Object.keys(schema)) {
    Reflect.set(added, name, Reflect.get(given, name));
    Reflect.deleteProperty(others, name);
  }
  validate(added, schema);
  return others;
}

/**
 * The options that a function takes, each as it was given or else by its default.
 * @param {Taker} taker
 * @param {AnyOptions} given
 * @returns {AnyOptions & Required<Pick<AnyOptions, Defaulted>>}
 */
function withDefaults(taker, given) {
  /** @type {any} */
  const values = {};
  for (const { name, default: usual } of optionsOf(taker))
    values[name] = given[name] === undefined ? usual : given[name];
  return values;
}

module.exports = { GROUPS, OPTIONS, optionsOf, validateAdded, validateOptions, withDefaults };
