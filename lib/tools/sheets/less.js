'use strict';
// Compiles Less, from local files only.
const path = require('node:path');
const { GroundupError } = require('../../native/errors.js');
const { Expansion } = require('../common/limits.js');
const { decode } = require('../../native/text.js');
const { isRemote } = require('../common/urls.js');

/**
 * @typedef {(name: string) => string} Locate Gives the path to read for the name of an import.
 * @typedef {Less.Options & { locate?: Locate } & Record<string, unknown>} LessOptions
 * @typedef {{ css: string, map?: string, files: string[] }} Compiled `files` are the absolute paths of what it read.
 * @typedef {{ read: Set<string>, missing: Set<string>, isPastLimit?: boolean }} Seen
 */

const TOO_DEEP = 'the nesting of rules, mixins or imports is past the limit of what Less can follow';

/**
 * Takes the place of both of Less's own file managers, one of which downloads.
 * @param {any} less
 * @param {Seen} seen
 * @param {(error: Error) => void} giveUp
 * @param {Locate} locate
 */
function localFileManager(less, seen, giveUp, locate) {
  const { read, missing } = seen;
  const [disk, expansion] = [new less.FileManager(), new Expansion()];

  /** @type {(name: string, folder: string, options: any, environment: unknown) => any} */
  function loadFileSync(written, folder, options, environment) {
    const name = isRemote(written) ? written : locate(written);
    if (isRemote(name)) {
      if (options.mime === 'application/javascript')
        return { type: 'File', message: `the plugin ${name} is not local` };
      // With no content `data-uri()` keeps its URL, but an import would forget it.
      return { filename: name, contents: options.rawBuffer ? '' : '\n' };
    }
    const found = disk.loadFileSync(name, folder, { ...options, rawBuffer: true }, environment);
    if (found.error) {
      missing.add(path.resolve(folder, options.ext ? disk.tryAppendExtension(name, options.ext) : name));
      return found.error;
    }
    read.add(path.resolve(found.filename));
    if (options.rawBuffer) return found;
    try {
      // Less follows a cycle of `@import (multiple)` for ever.
      return { ...found, contents: expansion.enter(found.filename).grow(decode(found.contents, 'css').text) };
    } catch (/** @type {any} */ error) {
      seen.isPastLimit ||= error.code === 'limit';
      return { type: 'File', message: error.message, failure: Object.assign(error, { filename: found.filename }) };
    }
  }

  /** @type {typeof loadFileSync} */
  async function loadFile(...args) {
    const found = seen.isPastLimit ? undefined : loadFileSync(...args);
    if (seen.isPastLimit) {
      if (found) giveUp(found.failure);
      // Left waiting, Less stops. Told of the failure, it would work through every import that it has queued.
      return new Promise(() => {});
    }
    if (!found.filename) throw found;
    return found;
  }

  return Object.assign(new less.FileManager(), { loadFile, loadFileSync });
}

/**
 * Turns each remote import, which has loaded as empty, into one for the browser to follow.
 * @param {any} less
 */
function remoteImportKeeper({ tree, visitors }) {
  const keeper = {
    isPreEvalVisitor: true,
    isReplacing: true,
    run: (/** @type {unknown} */ root) => new visitors.Visitor(keeper).visit(root),
    /** @param {any} node */
    visitImport(node) {
      if (!isRemote(node.importedFilename ?? '')) return node;
      const [index, file] = [node.getIndex(), node.fileInfo()];
      const quote = node.path.quote ?? node.path.value?.quote ?? '"';
      const url = new tree.URL(new tree.Quoted(quote, node.importedFilename, false, index, file), index, file);
      const options = { less: false, reference: node.options.reference };
      return new tree.Import(url, node.features, options, index, file, node.visibilityInfo());
    },
  };
  return keeper;
}

/**
 * @param {string} text
 * @param {LessOptions} options
 * @param {(error: unknown, compiled?: Compiled) => void} done
 */
function render(text, { locate = (name) => name, ...options }, done) {
  const less = require('less');
  /** @type {Seen} */
  const seen = { read: new Set(), missing: new Set() };
  const fail = (/** @type {object} */ error) => done(Object.assign(error, { files: [...seen.read, ...seen.missing] }));
  const plugin = {
    /** @type {(less: unknown, manager: any) => void} */
    install(_, manager) {
      manager.addFileManager(localFileManager(less, seen, fail, locate));
      manager.addVisitor(remoteImportKeeper(less));
    },
  };
  // Less asks the last file manager first, so the caller's plugins still win. It writes to `sourceMap`.
  const plugins = [plugin, ...(options.plugins ?? [])];
  const sourceMap = typeof options.sourceMap === 'object' ? { ...options.sourceMap } : options.sourceMap;
  less.render(text, { ...options, plugins, sourceMap }, (error, output) => {
    if (!output) {
      // Less reports a full stack as a syntax error, which has no message if a mixin filled it.
      if (!error.message || error.message.includes('call stack size')) {
        Object.assign(error, { code: 'limit', message: TOO_DEEP });
      } else if (seen.isPastLimit) Object.assign(error, { code: 'limit' });
      return fail(error);
    }
    const imported = output.imports.filter((name) => !isRemote(name)).map((name) => path.resolve(name));
    done(null, { css: output.css, map: output.map, files: [...new Set([...seen.read, ...imported])] });
  });
}

/**
 * A remote `@import` stays as a CSS import. It fails with Less's own error, whose `files` are those that were read
 * or looked for.
 * @param {string} text
 * @param {LessOptions} [options] Less's own. Imports start from `filename`.
 * @returns {Promise<Compiled>}
 */
function compileLess(text, options = {}) {
  return new Promise((resolve, reject) => {
    render(text, options, (error, compiled) => (compiled ? resolve(compiled) : reject(error)));
  });
}

/**
 * @param {string} text
 * @param {LessOptions} [options]
 * @returns {Compiled}
 */
function compileLessSync(text, options = {}) {
  /** @type {{ error?: unknown, compiled?: Compiled }} */
  const outcome = {};
  render(text, { ...options, syncImport: true }, (error, compiled) => Object.assign(outcome, { error, compiled }));
  if (outcome.compiled) return outcome.compiled;
  if (outcome.error) throw outcome.error;
  // Less never answers when imports fill the stack.
  if (!options.plugins?.length) throw new GroundupError({ code: 'limit', message: TOO_DEEP });
  throw new GroundupError({ code: 'invalid-option', message: 'a synchronous call cannot wait for a Less plugin' });
}

/**
 * The code and message of the diagnostic for a failed compilation.
 * @param {{ code?: string, type?: string, message: string }} error
 */
const problemOf = ({ code, type, message }) => ({
  code: code === 'limit' ? code : type === 'File' ? 'missing-file' : 'syntax',
  message,
});

module.exports = { compileLess, compileLessSync, problemOf };
