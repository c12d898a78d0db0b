'use strict';
// Well-formed pages of processhtml blocks, and the files that they name.

const block = (header, ...lines) => [`<!-- build:${header} -->`, ...lines, '<!-- /build -->'].join('\n');

const FILES = {
  'a.js': 'var a = "$&";\n',
  'lib/b.js': 'b()\r\nc()',
  'a.css': 'a { b: c }\n',
  'lib/b.css': 'b {}',
  'part.html': '<p>é $1</p>\n  <p>two</p>\n',
  'lib/outer.html': `<nav>\r\n${block('include inner.html')}\n</nav>\n`,
  'lib/inner.html': '<i>inner</i>\n\n',
  'types.js': `module.exports = function (processor) {
    processor.registerBlockType('show-all', function (content, block, blockLine, blockContent, file) {
      const seen = JSON.stringify([block, blockContent, file, this.data, content.length]);
      return content.replace(blockLine, () => block.indent + seen + this.linefeed + block.indent + block.raw.length);
    });
  };`,
};

const SCRIPTS = ['<script src="a.js"></script>', "<script defer src='lib/b.js'></script>", '', '<!-- note -->'];
const SHEETS = ['<link rel="stylesheet" href="a.css">', '<link href="lib/b.css" rel="stylesheet" />', ''];
const TAGS = [
  '<img src="x/a.png" class="">',
  "<a HREF='b/c.html?d=e&amp;f'>é</a>",
  '<i class="a"><b class="b">',
  'text',
];
const HIDDEN = ['<!--[if IE]><script src="ie/a.js"></script><![endif]-->', '<!-- <img src="old/b.png"> -->'];
const TEMPLATE = ['<p><%= name %></p>', '  <%- html %>', '${environment}', '', '<% if (name) { %>$<% } %>', HIDDEN[0]];
const KINDS = [
  ['js', ['app.js', 'js/app.min.js?v=1&w=2', 'inline', 'inline a.js', '//cdn.example/a.js'], SCRIPTS],
  ['css', ['app.css', 'inline', 'inline scoped', 'inline scoped lib/b.css', 'inline a.css'], SHEETS],
  [
    '[src]',
    ['lib/', '/lib', '../b/', 'app.js', 'https://cdn.example/x/'],
    [...SCRIPTS.slice(0, 3), ...TAGS, ...HIDDEN],
  ],
  ['[href]', ['img/', '/', '#'], [...SHEETS.slice(0, 1), ...TAGS]],
  ['[class]', ['production'], TAGS],
  ['[data-x]', ['1'], TAGS],
  ['include', ['part.html', 'lib/outer.html', 'absent.html'], TAGS],
  ['template', [''], TEMPLATE],
  ['remove', [''], [...TAGS, ...HIDDEN]],
  ['show-all', ['', 'value', 'inline scoped x'], TAGS],
];

/** `choose` is a `chooser` of site.js. */
function randomPage({ pick, below }) {
  const lines = [];
  for (let left = 1 + below(6); left > 0; left -= 1) {
    const [type, values, body] = pick(KINDS);
    const [indent, gap] = [pick(['', '  ', '\t', '    ']), pick([' ', ' ', '', '  '])];
    const header = `build:${type}${pick(['', '', ':dev', ':dist', ':dev,dist'])} ${pick(values)}`.trim();
    const isOneComment = type === 'template' && below(2) === 0;
    const opener = `${indent}<!--${gap}${header}${isOneComment ? '' : ' -->'}`;
    const closer = `${isOneComment ? '' : `<!--${gap}`}/build${gap}-->${pick(['', '', ' '])}`;
    for (let plain = below(3); plain > 0; plain -= 1) lines.push(pick(['', '<div>', '  <p>$& é</p>', HIDDEN[0]]));
    if (!isOneComment && below(8) === 0) lines.push(`${opener}<!-- /build -->`);
    else lines.push(opener, ...Array.from({ length: below(4) }, () => indent + pick(body)), indent + closer);
  }
  return [...lines, pick(['', '</html>', '</html>\n'])].join(pick(['\n', '\n', '\r\n']));
}

const randomOptions = ({ pick }) => ({
  environment: pick(['', 'dev', 'dist', 'other', null]),
  strip: pick([false, false, true]),
  recursive: pick([false, true]),
  data: { name: 'a $& b', html: '<&>' },
});

module.exports = { FILES, block, randomOptions, randomPage };
