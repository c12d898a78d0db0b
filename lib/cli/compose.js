'use strict';

/** @param {string[]} args */
const runRaw = (args) => require('../tools/compose/session.js').runCompose(args);

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'compose [ref|map|build|config|deploy|help ...] [flags]',
  summary:
    'Puts pages together from parts of other pages, and deploys them. With no command it opens a prompt. "groundup compose help" describes the commands.',
  flags: {
    yes: { short: 'y', help: 'Answer yes to every question' },
    no: { short: 'n', help: 'Answer no to every question' },
  },
  run: runRaw,
  runRaw,
};
