'use strict';
const { asGroundupError } = require('../native/errors.js');
const { Watcher } = require('../tools/watch/watcher.js');
const { projectFlags, subjectsOf } = require('./project.js');
const { count, painterFor, printDiagnostics, printFailure, withProgressBar } = require('../tools/common/terminal.js');

/**
 * A watcher that prints what it does: as text, or as one line of JSON for each event. It is not started yet.
 * @param {import('../tools/watch/watcher.js').Subject} subject
 * @param {boolean} [json]
 */
function talkingWatcher(subject, json) {
  const paint = painterFor(process.stdout);
  const load = async () => {
    const input = await subject.load();
    // The config file serves `build` too, and these are for that.
    return input.report || input.verify ? { ...input, report: false, verify: false } : input;
  };
  return new Watcher({ ...subject, load, showProgress: (files, build) => withProgressBar({ files }, build) })
    .on('build', (/** @type {import('../../index').Rebuild} */ result) => {
      if (json) return console.log(JSON.stringify(result));
      const { files, removed, warnings, time } = result;
      printDiagnostics('warning', warnings);
      const gone = removed.length ? `, removed ${removed.length}` : '';
      const clock = new Date().toTimeString().slice(0, 8);
      console.log(
        `${paint('dim', clock)} ${paint('green', 'Built')} ${count(files, 'file')}${gone} in ${Math.round(time)} ms`,
      );
    })
    .on('error', (error) =>
      json ? console.log(JSON.stringify({ error: asGroundupError(error) })) : printFailure(error),
    );
}

/** @type {import('./main.js').Command & { talkingWatcher: typeof talkingWatcher }} */
module.exports = {
  usage: 'watch [source | MAP...] --out DIR [flags]',
  summary:
    'Builds, and then rebuilds what depends on each change, until you press Ctrl-C. It takes the flags of build.',
  flags: projectFlags('watch'),
  talkingWatcher,

  async run(operands, { json, ...values }) {
    const watchers = subjectsOf('watch', operands, values).map((subject) => talkingWatcher(subject, json));
    try {
      await Promise.all(watchers.map((watcher) => watcher.start()));
    } catch (error) {
      await Promise.all(watchers.map((watcher) => watcher.close()));
      throw error;
    }
    if (!json) console.log('Watching for changes. Ctrl-C ends it.');
  },
};
