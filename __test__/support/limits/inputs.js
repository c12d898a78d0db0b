'use strict';
// Generated sites that are past a limit, or that take long if work grows faster than the input.

const DEEP = 20_000;
const MANY = 30_000;
const nest = (open, middle, close, depth = DEEP) => open.repeat(depth) + middle + close.repeat(depth);
const many = (piece) => piece.repeat(MANY);
const numbered = (piece, count = MANY) => Array.from({ length: count }, (_, n) => piece(n)).join('');

const scripts = {
  parentheses: () => `x=${nest('(', '1', ')')}`,
  arrays: () => `x=${nest('[', '1', ']')}`,
  objects: () => `x=${nest('{a:', '1', '}')}`,
  functions: () => nest('function f(){', '', '}'),
  'template literals': () => `x=${nest('`${', '1', '}`')}`,
  'groups of a regular expression': () => `x=/${nest('(', 'a', ')', 300_000)}/`,
  'classes of a regular expression': () => `x=/${nest('[', 'a', ']', 300_000)}/v`,
  'groups given to RegExp': () => `new RegExp("${nest('(', 'a', ')', 300_000)}")`,
  'brackets after a regular expression with a quote': () => `if(a)/'/.test(b);x=${nest('[', '1', ']', 300_000)}//'`,
  'brackets after a division': () => `x=a++/${nest('(', '1', ')', 300_000)}/2`,
  sums: () => `x=${many('a+')}a`,
  negations: () => `x=${many('!')}a`,
  assignments: () => `${many('a=')}1`,
  arrows: () => `x=${many('a=>')}1`,
  members: () => `x=a${many('.b')}`,
  calls: () => `a${many('()')}`,
  'tagged templates': () => `a${many('``')}`,
  ternaries: () => `x=${many('a?b:')}c`,
  labels: () => `${numbered((n) => `l${n}:`)};`,
  'else if': () => `${many('if(a)b();else ')}c()`,
  'else if with blocks': () => `${many('if(a){b()}else ')}{}`,
  loops: () => `${many('for(;;)')};`,
  new: () => `${many('new ')}a`,
  'open comments': () => many('/* '),
  'open arrow parameters': () => `x=${nest('(a=', '1', ')', 900)}`,
  'open __inline': () => many('__inline("'),
};

const sheets = {
  rules: () => nest('a{', 'color:red', '}'),
  '@media': () => nest('@media print{', 'a{color:red}', '}'),
  calc: () => `a{width:${nest('calc(', '1px', ')')}}`,
  'custom property': () => `a{--x:${nest('[', '1', ']')}}`,
  ':is': () => `${nest(':is(', 'a', ')')}{color:red}`,
  'open rules': () => many('a{'),
  'brackets after a URL with a quote': () => `a{b:url(x\\'y)}${nest('a{', '', '}')}`,
  'long selector': () => `${many('a>')}a{color:red}`,
  'long sum': () => `a{width:calc(${many('1px + 1em + ')}1px)}`,
  'selector lists that double': () => nest('a,b{', 'color:red', '}', 40),
  'parent selectors that double': () => `a{${nest('& &{', 'color:red', '}', 40)}}`,
  'open comments': () => many('/* '),
  'open url': () => `a{b:${many('url(')}`,
  'open @import': () => many('@import '),
};

const OPENERS = [
  ['<', '<a ', '<a b="', '</', '<!--', '<![CDATA[', '<script>', '<script><!--<script>', '<style>', '<textarea>'],
  ['<!--[if IE]>', '<!-- build:js a.js -->', '<!-- build:remove -->', '<!-- build:', '<!-- endbuild -->'],
  ['<!-- /build -->', '<!-- htmlmin:ignore -->', '<!--inline[', '<?php ', '<%', '<%=', '{{', '{{{', '{%', '{#'],
  ['${', '{{!--', '{{?a}}', '#import(', '#var(', '#namespace(', '&'],
].flat();
const pages = {
  ...Object.fromEntries(OPENERS.map((opener) => [`open ${opener}`, () => `<p>${many(opener)}`])),
  elements: () => nest('<div>', 'x', '</div>'),
  formatting: () => many('<b><p>'),
  'stray end tags': () => many('<span>') + many('</i>'),
  tables: () => nest('<table><tr><td>', 'x', '</table>'),
  svg: () => `<svg>${nest('<g>', '', '</g>')}</svg>`,
  template: () => nest('<template>', 'x', '</template>'),
  noscript: () => nest('<noscript>', 'x', '</noscript>'),
  'client templates': () => nest('<script type="text/html">', 'x', '</script>'),
  'conditional comments': () => nest('<!--[if IE]>', 'x', '<![endif]-->'),
  blocks: () => nest('<!-- build:remove -->', 'x', '<!-- endbuild -->'),
  sections: () => nest('{{?a}}', '<p>', '{{/a}}'),
  translations: () => nest('{{#a.', '<p>', '}}'),
  'missing files': () => many('<img src=x.png>'),
  attributes: () => `<p ${numbered((n) => `a${n}=1 `)}>`,
  spaces: () => `${' '.repeat(MANY * 5)}x<!-- build:remove -->${' '.repeat(MANY * 5)}x<!-- endbuild -->`,
  'JSON data': () => `<script type="application/ld+json">${nest('[', '', ']')}</script>`,
  'import map': () => `<script type="importmap">${nest('{"a":', '1', '}')}</script>`,
  'inline script': () => `<script>${scripts.arrays()}</script>`,
  'event handler': () => `<p onclick="${scripts.arrays()}">`,
  'style attribute': () => `<p style="width:${nest('calc(', '1px', ')')}">`,
  'media attribute': () => `<style media="${nest('(', 'color', ')')}">a{color:red}</style>`,
};

const script = (name, more = '') => `<script inline src="${name}?__inline"${more}></script>`;
const sheet = (name, rel = 'stylesheet') => `<link inline rel="${rel}" href="${name}?__inline">`;
const USERS = {
  js: script('a.js'),
  mjs: script('a.mjs', ' type="module"'),
  css: sheet('a.css'),
  less: sheet('a.less', 'stylesheet/less'),
  svg: '<img inline src="a.svg?__inline">',
};

/** A site whose file `a.TYPE` is the input. `index.html` uses it, or is a copy of it. */
const site = (type, files) => ({ 'index.html': USERS[type] ?? files['a.html'] ?? '', ...files });

/** Each file pulls in the next, `times` over. */
function chain(type, refer, times, length) {
  const name = (n) => `${n === 0 ? 'a' : n}.${type}`;
  const files = Array.from({ length }, (_, n) => [
    name(n),
    refer(name(n + 1)).repeat(times) + (type === 'html' ? '<p>' : ''),
  ]);
  return { ...Object.fromEntries(files), [name(length)]: '' };
}

const INCLUDES = [
  ['css', '@import', (name) => `@import "${name}";`],
  ['css', 'marked @import', (name) => `@import "${name}?__inline";`],
  ['less', '@import', (name) => `@import (multiple) "${name}";`],
  ['mjs', 'import', (name) => `import "./${name}";`],
  ['js', '__inline', (name) => `__inline("${name}");`],
  ['html', '#import', (name) => `#import(./${name})`],
  ['html', 'build:include', (name) => `<!-- build:include ${name} --><!-- /build -->`],
  ['html', 'link', (name) => sheet(name, 'import')],
  ['html', 'partial', (name) => `{{.:'${name.replace('.html', '')}'}}`],
];

const single = (type, table) =>
  Object.entries(table).map(([name, text]) => ({ type, name, files: () => site(type, { [`a.${type}`]: text() }) }));

/** @type {{ type: string, name: string, files: () => Record<string, string> }[]} */
exports.inputs = [
  ...single('js', scripts),
  ...single('css', sheets),
  ...single('html', pages),
  ...single('svg', { groups: pages.svg, 'open comments': () => `<svg>${many('<!--')}` }),
  ...single('json', { arrays: () => nest('[', '', ']'), objects: () => nest('{"a":', '1', '}') }),
  ...single('less', { rules: sheets.rules, calc: sheets.calc, 'endless mixin': () => '.m(@n){.m(@n + 1);}a{.m(1);}' }),
  ...single('selector', { ':not': () => nest(':not(', 'a', ')'), descendants: () => many('p ') }),
  ...INCLUDES.flatMap(([type, name, refer]) => [
    { type, name: `${name} doubles`, files: () => site(type, chain(type, refer, 2, 30)) },
    { type, name: `${name} is deep`, files: () => site(type, chain(type, refer, 1, 70)) },
    {
      type,
      name: `${name} cycles`,
      files: () =>
        site(
          type,
          chain(type, () => refer(`a.${type}`), 2, 1),
        ),
    },
  ]),
];
