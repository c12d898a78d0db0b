'use strict';
// The linters, on the site's own files: not on libraries, and not on what is minified.
const { isUtf8 } = require('node:buffer');
const { execFile } = require('node:child_process');
const path = require('node:path');
const { readBytes, readText } = require('./common/files.js');
const { requirePeer, resolvePeer } = require('./common/peers.js');
const { scanCss, textOf } = require('../native/scan.js');
const { errorAt } = require('../native/text.js');
const { displayName } = require('./common/urls.js');
const { GroundupError } = require('../native/errors.js');
const { drive } = require('../native/twins.js');

/** @typedef {import('../../index').Diagnostic} Diagnostic */

const FOREIGN = /(^|\/)(vendors?|libs|node_modules|bower_components|third[-_]party)\/|[.-]min\./i;
/** A command line has a limit. */
const FILES_AT_ONCE = 100;
/** The top-level names of a classic script are for the page's other scripts, and a starter's script is empty. */
const ALLOWED = ['no-unused-vars', 'unicorn/no-empty-file'];
const WITH_DESCRIPTORS = ['@font-face', '@font-palette-values', '@counter-style', '@property', '@view-transition'];
/** `@page` takes properties too. */
const PAGE_DESCRIPTORS = ['size', 'marks', 'bleed', 'page-orientation'];
/** Substitutions, relative colours, prefixes and hacks. */
const BEYOND_GRAMMARS =
  /\b(var|env|constant|attr|if|calc-size)\(|--[\w-]+\(|\(\s*from\s|(^|[\s,(])-[a-z]+-|\\9|progid:/i;

/**
 * @param {string[]} files
 * @returns {Promise<any[]>}
 */
function runOxlint(files) {
  const purpose = 'linting scripts';
  const bin = path.join(
    path.dirname(resolvePeer('oxlint/package.json', purpose)),
    requirePeer('oxlint/package.json', purpose).bin.oxlint,
  );
  const args = [bin, '--format=json', '--no-ignore', ...ALLOWED.map((rule) => `--allow=${rule}`), ...files];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { maxBuffer: 1 << 28 }, (_, output, errors) => {
      try {
        resolve(JSON.parse(output).diagnostics);
      } catch {
        reject(new GroundupError({ code: 'io', message: `oxlint failed: ${(errors || output).trim()}` }));
      }
    });
  });
}

/** @param {string[]} files */
async function lintScripts(files) {
  const findings = [];
  for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
    for (const { message, code, help, filename, labels } of await runOxlint(
      files.slice(start, start + FILES_AT_ONCE),
    )) {
      if (!filename) throw new GroundupError({ code: 'io', message: `oxlint failed: ${message}` });
      const bytes = readBytes(filename);
      const place = {
        text: bytes.toString(),
        offset: bytes.toString('utf8', 0, labels[0]?.span.offset ?? 0).length,
        file: displayName(filename),
      };
      findings.push(
        errorAt({ code: 'lint', message: code ? `${message} (${code})` : message, hint: help }, place).toJSON(),
      );
    }
  }
  return findings;
}

/**
 * What is wrong with one declaration. Prefixed names, hacks and variables are beyond the grammars.
 * @param {string} written
 * @param {string | undefined} atRule The at-rule that it is a descriptor of, if it is one.
 */
function faultOf(written, atRule) {
  const { lexer } = require('css-tree');
  const colon = written.indexOf(':');
  const name = written.slice(0, colon).trim().toLowerCase();
  const value = written
    .slice(colon + 1)
    .replace(/(!\s*important\s*)?;?$/i, '')
    .trim();
  if (!/^[a-z][a-z-]*$/.test(name)) return undefined;
  const { error } = atRule
    ? /** @type {any} */ (lexer).matchAtruleDescriptor(atRule, name, value)
    : lexer.matchProperty(name, value);
  if (error?.name === 'SyntaxReferenceError') return `there is no property "${name}"`;
  const isExotic = BEYOND_GRAMMARS.test(value) || /** @type {any} */ (lexer.checkPropertyName(name) && !atRule);
  return error?.name === 'SyntaxMatchError' && !isExotic
    ? `"${value.slice(0, 60)}" is not a valid value of ${name}`
    : undefined;
}

/** @param {string} file */
async function lintSheet(file) {
  const { text } = readText(file, 'css');
  /** @type {string[]} */
  const blocks = [];
  const findings = [];
  for (const { role, name, depth, range } of (await drive(scanCss(text, { statements: true }))).statements) {
    if (role === 'open') blocks[depth] = name;
    const holder = blocks[depth - 1];
    if (role !== 'declaration' || holder?.startsWith('@-') || blocks.slice(0, depth).includes('@font-feature-values'))
      continue;
    const hasDescriptors = WITH_DESCRIPTORS.includes(holder) || (holder === '@page' && PAGE_DESCRIPTORS.includes(name));
    const message = faultOf(textOf(text, range), hasDescriptors ? holder.slice(1) : undefined);
    if (message)
      findings.push(
        errorAt({ code: 'lint', message }, { text, offset: range.start, file: displayName(file) }).toJSON(),
      );
  }
  return findings;
}

/**
 * @param {string[]} files Absolute.
 * @param {string} source
 * @returns {Promise<import('../../index').CheckResult>}
 */
async function lint(files, source) {
  const own = files.filter((file) => !FOREIGN.test(path.relative(source, file).replaceAll(path.sep, '/')));
  const [scripts, sheets] = [/\.m?js$/i, /\.css$/i].map((kind) => own.filter((file) => kind.test(file)));
  const legacy = scripts.filter((file) => !isUtf8(readBytes(file)));
  const notes = legacy.map(displayName).map((file) => {
    const message = `${file} is not linted, since oxlint reads only UTF-8`;
    return new GroundupError({ code: 'lint', message, file }).toJSON();
  });
  const readable = scripts.filter((file) => !legacy.includes(file));
  return { findings: (await Promise.all([lintScripts(readable), ...sheets.map(lintSheet)])).flat(), notes };
}

exports.lint = lint;
