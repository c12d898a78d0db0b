'use strict';
// Where the server listens, and the names that it answers to.
const { once } = require('node:events');
const net = require('node:net');
const os = require('node:os');
const { GroundupError } = require('../../native/errors.js');

const FIRST_PORT = 8080;
const LAST_PORT = 8179;
/** Each address that means "all of them", with one that a browser can open. */
const WILDCARDS = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['::', '::1'],
]);

/**
 * @param {import('node:http').Server} server
 * @param {string} host
 * @param {number} [port] Without it, the first free one.
 * @returns {Promise<string>} The URL.
 */
async function listen(server, host, port) {
  for (let tried = port ?? FIRST_PORT; !server.listening; tried++) {
    try {
      await once(server.listen(tried, host), 'listening');
    } catch (/** @type {any} */ error) {
      const isTaken = error.code === 'EADDRINUSE';
      if (isTaken && port === undefined && tried < LAST_PORT) continue;
      throw new GroundupError({
        code: 'io',
        message: `cannot listen on port ${tried} of ${host}: ${isTaken ? 'it is in use' : error.message}`,
        hint: isTaken ? 'Choose another with --port, or any free one with --port 0.' : 'Check --host and --port.',
      });
    }
  }
  const name = WILDCARDS.get(host) ?? host;
  return `http://${net.isIPv6(name) ? `[${name}]` : name}:${/** @type {net.AddressInfo} */ (server.address()).port}/`;
}

/**
 * Any site can point a name of its own at this machine, and would then be allowed to read the answers.
 * @param {import('node:http').IncomingMessage} request
 * @param {string} host The address or name that the server listens on.
 */
function hasOwnHost(request, host) {
  const [, bracketed, plain] =
    /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(request.headers.host?.toLowerCase() ?? '') ?? [];
  const name = bracketed ?? plain;
  if (!name) return false;
  if (
    ['localhost', '127.0.0.1', '::1', host.toLowerCase(), request.socket.localAddress].includes(name) ||
    name.endsWith('.localhost')
  )
    return true;
  const machine = os.hostname().toLowerCase();
  return WILDCARDS.has(host) && (net.isIP(name) !== 0 || name === machine || name === `${machine}.local`);
}

module.exports = { hasOwnHost, listen };
