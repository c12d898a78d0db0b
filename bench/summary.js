'use strict';
// The README's picture: what the command line prints for a real theme, drawn as a terminal shows it.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { usualEnvironment } = require('./figures.js');
const { themes } = require('./themes.js');

const ARGS = ['build', 'site', '--out', 'dist', '--optimize'];
const [MARGIN, LINE, LETTER] = [18, 19, 8.45];
/** @type {Record<string, string>} By the terminal's codes. */
const STYLES = { 1: 'font-weight="bold" fill="#fff"', 2: 'fill="#9aa6b4"', 32: 'fill="#5fd39a"' };

function printed() {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
  try {
    fs.cpSync(themes[1].source, path.join(cwd, 'site'), { recursive: true });
    const env = { ...usualEnvironment, NO_COLOR: undefined, FORCE_COLOR: '1' };
    return execFileSync(process.execPath, [require.resolve('../bin/groundup.js'), ...ARGS], { cwd, env }).toString();
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/** @param {string} line Its stretches of text, each with the code of its style. */
const stretchesOf = (line) =>
  `0m${line}`.split('\x1b[').map((part) => ({ code: parseInt(part), text: part.slice(part.indexOf('m') + 1) }));

function summaryPicture() {
  const lines = [`$ groundup ${ARGS.join(' ')}`, '', ...printed().trimEnd().split('\n')].map(stretchesOf);
  const columns = Math.max(...lines.map((line) => line.map(({ text }) => text).join('').length));
  const [width, height] = [Math.ceil(2 * MARGIN + columns * LETTER), 2 * MARGIN + lines.length * LINE];
  const rows = lines.map((line, index) => {
    const spans = line.map(({ code, text }) => {
      const escaped = text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
      return STYLES[code] ? `<tspan ${STYLES[code]}>${escaped}</tspan>` : escaped;
    });
    return `<text x="${MARGIN}" y="${MARGIN + 14 + index * LINE}" xml:space="preserve">${spans.join('')}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="14" fill="#dde3ea">
<rect width="100%" height="100%" rx="8" fill="#1c2430"/>
${rows.join('\n')}
</svg>
`;
}

exports.summaryPicture = summaryPicture;
