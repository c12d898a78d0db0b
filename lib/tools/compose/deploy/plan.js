'use strict';
// Compares a local folder with a remote one. It changes nothing.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { Writable } = require('node:stream');
const { realPath } = require('../../common/paths.js');
const { filesUnder } = require('../../common/files.js');
const { exceeded } = require('../../common/limits.js');
const { slashed } = require('../../common/urls.js');
const { GroundupError } = require('../../../native/errors.js');
const { CONFIG_FILE } = require('../config-file.js');
const { MAPPINGS_FILE } = require('../mappings-file.js');
const { warning } = require('../problems.js');

/**
 * @typedef {import('./settings.js').Settings} Settings
 * @typedef {{ name: string, kind: 'file' | 'folder' | 'link', size: number, modified?: number }} Entry
 *
 * @typedef {object} Remote
 * @property {(folder: string) => Promise<Entry[] | null>} list Null for a folder that does not exist.
 * @property {(file: string) => Promise<number>} modified 0 when the server does not tell.
 * @property {(file: string, sink: Writable) => Promise<unknown>} download
 * @property {(local: string, file: string, replaced?: string) => Promise<unknown>} upload
 * @property {(from: string, to: string) => Promise<unknown>} rename
 * @property {(folder: string) => Promise<unknown>} makeFolder With those above it.
 * @property {(file: string) => Promise<unknown>} remove
 * @property {(folder: string) => Promise<unknown>} removeFolder
 * @property {() => Promise<void>} close
 */

const FOLDER_DEPTH = 64;
const PAGE = /\.(html?|xhtml|shtml|php)$/i;

/** @param {string} name The folders that hold it, outermost first. */
const foldersOf = (name) => [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));

/** @type {(ignores: (name: string) => boolean, name: string) => boolean} */
const isIgnored = (ignores, name) => [...foldersOf(name), name].some(ignores);

/**
 * The files to mirror, pages last, so that no page is live before what it loads.
 * @param {Settings} settings
 */
function localFiles({ folder, ignoresLocal, ignoresRemote, keyFile }) {
  const key = keyFile && realPath(keyFile);
  const names = filesUnder(folder)
    .filter((file) => !key || realPath(file) !== key)
    .map((file) => slashed(path.relative(folder, file)))
    .filter((name) => ![CONFIG_FILE, MAPPINGS_FILE].includes(path.posix.basename(name)))
    .filter((name) => !isIgnored(ignoresLocal, name) && !isIgnored(ignoresRemote, name));
  const unfit = names.find((name) => /\p{Cc}/u.test(name));
  if (unfit) throw new GroundupError({ code: 'deploy', message: `${JSON.stringify(unfit)} has a control character` });
  return [...names.filter((name) => !PAGE.test(name)), ...names.filter((name) => PAGE.test(name))];
}

/**
 * Each folder comes before what it holds. Ignored folders are not entered, and links only where files go.
 * @param {Remote} remote
 * @param {Settings} settings
 * @param {Set<string>} needed
 */
async function remoteEntries(remote, { target, ignoresRemote }, needed) {
  /** @type {Map<string, Entry>} */
  const entries = new Map();
  const folders = [''];
  for (const folder of folders) {
    if (foldersOf(folder).length > FOLDER_DEPTH) throw exceeded('the depth of remote folders', FOLDER_DEPTH);
    const listed = (await remote.list(path.posix.join(target, folder))) ?? [];
    for (const entry of listed.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (/^\.{0,2}$|[/\\\p{Cc}]/u.test(entry.name)) continue;
      const name = path.posix.join(folder, entry.name);
      entries.set(name, entry);
      if (entry.kind === 'folder' ? !ignoresRemote(name) : entry.kind === 'link' && needed.has(name))
        folders.push(name);
    }
  }
  return entries;
}

/**
 * @param {Remote} remote
 * @param {string} local
 * @param {string} file
 */
async function hasSameBytes(remote, local, file) {
  const [ours, theirs] = [createHash('sha256'), createHash('sha256')];
  for await (const chunk of fs.createReadStream(local)) ours.update(chunk);
  const sink = new Writable({
    write(chunk, _, done) {
      theirs.update(chunk);
      done();
    },
  });
  await remote.download(file, sink);
  return ours.digest().equals(theirs.digest());
}

/**
 * @param {Remote} remote
 * @param {Settings} settings
 * @param {string[]} names The local files.
 * @param {(name: string) => boolean} isForced
 */
async function planMirror(remote, settings, names, isForced) {
  const needed = new Set(names.flatMap(foldersOf));
  const entries = await remoteEntries(remote, settings, needed);
  const clash =
    names.find((name) => entries.get(name)?.kind === 'folder') ??
    [...needed].find((name) => entries.get(name)?.kind === 'file');
  if (clash)
    throw new GroundupError({ code: 'deploy', message: `${clash} is a file on one side, a folder on the other` });

  const uploads = [];
  const warnings = [];
  for (const name of names) {
    const entry = entries.get(name);
    if (!entry || isForced(name)) {
      uploads.push(name);
      continue;
    }
    const [local, file] = [path.join(settings.folder, name), path.posix.join(settings.target, name)];
    const { size, mtimeMs } = fs.statSync(local);
    if (mtimeMs >= (entry.modified ?? (await remote.modified(file)))) {
      // A new hash in a URL changes a page and not its size.
      if (size !== entry.size || !(await hasSameBytes(remote, local, file))) uploads.push(name);
    } else if (size !== entry.size) {
      warnings.push(warning('not-overwritten', `${name} is newer on the server`, name, 'Use --force to replace it.'));
    }
  }

  const [wanted, links] = [new Set(names), [...entries.keys()].filter((name) => entries.get(name)?.kind === 'link')];
  const stays = (/** @type {string} */ name) =>
    wanted.has(name) ||
    needed.has(name) ||
    links.some((link) => `${name}/`.startsWith(`${link}/`)) ||
    isIgnored(settings.ignoresRemote, name) ||
    isIgnored(settings.ignoresLocal, name);
  const occupied = new Set([...entries.keys()].filter(stays).flatMap((name) => [name, ...foldersOf(name)]));
  /** @param {Entry['kind']} kind */
  const stale = (kind) => [...entries.keys()].filter((name) => entries.get(name)?.kind === kind && !occupied.has(name));
  return { entries, uploads, staleFiles: stale('file'), staleFolders: stale('folder').reverse(), warnings };
}

module.exports = { localFiles, planMirror };
