'use strict';

/** @type {Record<string, import('../../tools/common/flags.js').Flag>} */
const watchFlags = {
  dir: { short: 'd', value: 'DIR', help: 'The partials to watch (default: build)' },
  scripts: { short: 'j', value: 'DIR', help: 'The scripts to watch (default: www/scripts)' },
  css: { short: 'c', value: 'DIR', help: 'The sheets to watch (default: www/css)' },
  socket: { short: 's', value: 'URL', help: 'A WebSocket server to send "reload" to after each build' },
};

exports.watchFlags = watchFlags;
