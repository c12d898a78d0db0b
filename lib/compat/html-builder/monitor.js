'use strict';
// Rebuilds a recipe after each change, and tells a server so.
const path = require('node:path');
const { printFailure } = require('../../tools/common/terminal.js');
const { requirePeer } = require('../../tools/common/peers.js');
const { drive } = require('../../native/twins.js');
const { Changes } = require('../../tools/watch/changes.js');
const { recipeFile } = require('./recipe.js');
const { buildRecipe, printBuildFailure } = require('./stages.js');

const WATCHED = new Set(['.htm', '.html', '.md', '.mdown', '.markdown', '.org', '.js', '.css']);
/** Servers know the monitor by this spelling. */
const GREETING = 'buildMonitor connec/ted';
const RETRY_MS = 1000;

/**
 * Stays connected to a WebSocket server.
 * @param {string} url
 * @returns {(message: string) => void} Sends, if the server is there.
 */
function connectTo(url) {
  const WebSocket = requirePeer('ws', 'telling a server to reload');
  /** @type {import('ws').WebSocket} */
  let socket;
  const connect = () => {
    socket = new WebSocket(url, { handshakeTimeout: 5 * RETRY_MS });
    socket.on('open', () => {
      socket.send(GREETING);
      console.log(`Connected to ${url}`);
    });
    socket.on('message', (data) => console.log(`Server: ${data}`));
    // Every error is followed by `close`.
    socket.on('error', () => {}).on('close', () => setTimeout(connect, RETRY_MS));
  };
  connect();
  return (message) => void (socket.readyState === socket.OPEN && socket.send(message));
}

/**
 * Resolves after the first build, and goes on until the process ends.
 * @param {{ recipe?: string, dir?: string, scripts?: string, css?: string, socket?: string }} options
 */
async function monitor({ recipe, dir = 'build', scripts = 'www/scripts', css = 'www/css', socket }) {
  const file = recipeFile(recipe);
  const send = socket ? connectTo(socket) : undefined;
  /** @type {Set<string>} */
  const outputs = new Set();
  let [isWaiting, queue] = [false, Promise.resolve()];

  async function buildOnce() {
    isWaiting = false;
    try {
      const { reload } = await drive(buildRecipe(file, outputs));
      console.log(`Built ${path.relative('.', file)}`);
      send?.(reload?.msg || 'reload');
    } catch (failure) {
      printBuildFailure(failure);
    }
  }

  function rebuild() {
    if (!isWaiting) queue = queue.then(buildOnce);
    isWaiting = true;
    return queue;
  }

  const changes = new Changes({
    onChange: (paths) => void (paths.some((name) => name === file || WATCHED.has(path.extname(name))) && rebuild()),
    onError: printFailure,
    isIgnored: (name) => outputs.has(name),
  });
  const folders = [dir, scripts, css].map((folder) => path.resolve(folder));
  for (const folder of folders) changes.add(folder, true);
  changes.add(path.dirname(file), true);
  console.log(`Watching ${folders.join(', ')}`);
  await rebuild();
}

exports.monitor = monitor;
