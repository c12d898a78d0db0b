'use strict';
// Mirrors a folder to a server.
const path = require('node:path');
const { GroundupError } = require('../../../native/errors.js');
const { warning } = require('../problems.js');
const { localFiles, planMirror } = require('./plan.js');
const { matcher, settingsFrom } = require('./settings.js');

/**
 * @typedef {import('./plan.js').Remote} Remote
 * @typedef {{ dry: boolean, force: string, deletes: boolean }} Request
 */

/**
 * The same in every run, so that the next one takes over what a broken one left.
 * @param {string} file
 * @param {'new' | 'old'} stage
 */
const stagedName = (file, stage) =>
  path.posix.join(path.posix.dirname(file), `.groundup-${stage}-${path.posix.basename(file)}`);

/**
 * Visitors never get half a file.
 * @param {Remote} remote
 * @param {string} local
 * @param {string} file
 * @param {boolean} exists
 */
async function publish(remote, local, file, exists) {
  const [fresh, old] = [stagedName(file, 'new'), stagedName(file, 'old')];
  try {
    await remote.upload(local, fresh, exists ? file : undefined);
    await remote.rename(fresh, file).catch(async (error) => {
      if (!exists) throw error;
      // Some servers do not rename onto a file. The old one steps aside, and comes back after a failure.
      await remote.remove(old).catch(() => {});
      await remote.rename(file, old);
      await remote.rename(fresh, file).catch(async (failure) => {
        await remote.rename(old, file);
        throw failure;
      });
      await remote.remove(old);
    });
  } catch (error) {
    await remote.remove(fresh).catch(() => {});
    throw error;
  }
}

/**
 * @param {string} cwd
 * @param {import('../config-file.js').ConfigFile} config
 * @param {Request} request
 * @param {(line: string) => void} say
 */
async function deploy(cwd, config, { dry, force, deletes }, say) {
  const settings = settingsFrom(cwd, config);
  const [names, isForced] = [localFiles(settings), matcher(force, '--force')];
  if (deletes && !names.length)
    throw new GroundupError({ code: 'deploy', message: 'ftp.DistPath has no files, so --delete would empty the site' });
  const there = (/** @type {string} */ name) => path.posix.join(settings.target, name);
  let step = `connect to ${settings.host}:${settings.port}`;
  /** @type {Remote | undefined} */
  let remote;
  try {
    remote = await (settings.protocol === 'sftp:' ? require('./sftp.js') : require('./ftp.js')).connect(settings);
    step = `read ${settings.target}`;
    const { entries, uploads, staleFiles, staleFolders, warnings } = await planMirror(
      remote,
      settings,
      names,
      isForced,
    );
    if (settings.protocol === 'ftp:')
      warnings.push(warning('unencrypted', 'ftp:// sends the password in the clear', undefined, 'Prefer ftps://.'));

    const folders = new Set([...entries.keys()].flatMap((name) => [name, path.posix.dirname(name)]));
    for (const name of uploads) {
      step = `upload ${name}`;
      const folder = path.posix.dirname(name);
      if (!dry && !folders.has(folder)) await remote.makeFolder(there(folder));
      folders.add(folder);
      if (!dry) await publish(remote, path.join(settings.folder, name), there(name), entries.has(name));
      say(`${dry ? 'Would upload' : 'Uploaded'} ${name}`);
    }

    const reused = new Set(uploads.flatMap((name) => [stagedName(name, 'new'), stagedName(name, 'old')]));
    const stale = [...staleFiles.filter((name) => !reused.has(name)), ...staleFolders.map((name) => `${name}/`)];
    const [deleted, kept] = deletes ? [stale, []] : [[], stale];
    for (const name of deleted) {
      step = `delete ${name}`;
      if (!dry) await (name.endsWith('/') ? remote.removeFolder(there(name.slice(0, -1))) : remote.remove(there(name)));
      say(`${dry ? 'Would delete' : 'Deleted'} ${name}`);
    }
    if (!uploads.length && !deleted.length) say('Nothing to upload.');
    if (kept.length) say(`Only on the server: ${kept.length}. --delete removes them.`);
    return { dry, uploaded: uploads, deleted, kept, warnings };
  } catch (error) {
    if (error instanceof GroundupError) throw error;
    // A server may repeat what it was sent.
    const [message, { password }] = [String(/** @type {Error} */ (error).message), settings.login];
    const reason = password ? message.replaceAll(password, '***') : message;
    throw new GroundupError({ code: 'deploy', message: `cannot ${step}: ${reason}` });
  } finally {
    await remote?.close();
  }
}

exports.deploy = deploy;
