'use strict';
// `groundup serve` as a process.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const path = require('node:path');
const readline = require('node:readline');
const { root } = require('./site.js');

/** Resolves when the server has printed its URL. It ends with the test. */
async function serving(context, cwd, args = ['--port', '0']) {
  const child = spawn(process.execPath, [path.join(root, 'bin', 'groundup.js'), 'serve', '--json', ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const stop = () => (child.kill(), ended);
  context.after(stop);
  const lines = [];
  const url = await new Promise((resolve, reject) => {
    readline.createInterface(child.stdout).on('line', (line) => {
      lines.push(line);
      if (line.startsWith('{"url"')) resolve(JSON.parse(line).url);
    });
    ended.then(() => reject(new Error(lines.join('\n'))));
  });

  /** Sends the path as it is written, which `fetch` would not. */
  async function ask(pathname, options = {}) {
    const [response] = await once(http.request(url, { path: pathname, agent: false, ...options }).end(), 'response');
    const bytes = Buffer.concat(await response.toArray());
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
  }
  return { url, ask, stop };
}

module.exports = { serving };
