'use strict';
const { LiveServer } = require('../tools/serve/server.js');
const { usageError } = require('../tools/common/flags.js');
const { projectFlags, subjectsOf } = require('./project.js');
const { painterFor } = require('../tools/common/terminal.js');
const { talkingWatcher } = require('./watch.js');

/** @param {string | undefined} written */
function portFrom(written) {
  if (written === undefined) return undefined;
  if (!/^\d+$/.test(written) || Number(written) > 65535)
    throw usageError(`--port takes a number from 0 to 65535, not "${written}"`);
  return Number(written);
}

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'serve [source | MAP...] --out DIR [flags]',
  summary: 'Watches, and serves the target to a browser that keeps up with each change. It takes the flags of build.',
  flags: {
    port: {
      heading: 'The server',
      short: 'p',
      value: 'NUMBER',
      help: 'The port; 0 is any free one (default: the first free one from 8080)',
    },
    host: { value: 'ADDRESS', help: 'The address to listen on (default: 127.0.0.1)' },
    ...projectFlags('serve'),
  },

  async run(operands, { json, port, host, ...values }) {
    const address = { port: portFrom(port), host };
    const watchers = subjectsOf('serve', operands, values).map((subject) => talkingWatcher(subject, json));
    try {
      await Promise.all(watchers.map((watcher) => watcher.start()));
      const url = await new LiveServer(watchers, address).listen();
      console.log(
        json
          ? JSON.stringify({ url })
          : `Serving at ${painterFor(process.stdout)('cyan', url)} until you press Ctrl-C.`,
      );
    } catch (error) {
      await Promise.all(watchers.map((watcher) => watcher.close()));
      throw error;
    }
  },
};
