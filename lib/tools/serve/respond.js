'use strict';
const { isUtf8 } = require('node:buffer');
const fs = require('node:fs');
const { pipeline } = require('node:stream');

/** @typedef {import('node:http').ServerResponse} Response */

/** Browsers would read these in a legacy encoding. Scripts and sheets take the page's, as they do when published. */
const NEEDS_CHARSET = /^text\/(?!css|javascript|html|xml)/;
const MOST_BYTES_TO_INSPECT = 1 << 20;

/**
 * Node leaves the body out for HEAD.
 * @param {Response} response
 * @param {number} status
 * @param {string | Buffer} body
 * @param {string} [type]
 */
function send(response, status, body, type = 'text/plain; charset=utf-8') {
  response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body);
}

/**
 * Anything but one well-formed range is answered with the whole file.
 * @param {import('node:http').IncomingHttpHeaders} headers
 * @param {number} size
 */
function rangeOf(headers, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(headers.range ?? '') ?? [];
  if (headers['if-range'] || (!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  if (!first) return { start: Math.max(0, size - Number(last)), end: size - 1 };
  return { start: Number(first), end: Math.min(last ? Number(last) : size, size - 1) };
}

/**
 * @param {Response} response
 * @param {import('./locate.js').Found} found
 */
function sendFile(response, { file, type }) {
  // The size is that of the open file, since a build may replace it at any moment.
  const fd = fs.openSync(file, 'r');
  const { size } = fs.fstatSync(fd);
  const range = rangeOf(response.req.headers, size);
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const hasBody = start <= end && response.req.method !== 'HEAD';
  const isUnicode = NEEDS_CHARSET.test(type) && size <= MOST_BYTES_TO_INSPECT && isUtf8(fs.readFileSync(fd));
  if (!hasBody) fs.closeSync(fd);
  if (range && start > end)
    return send(response.setHeader('content-range', `bytes */${size}`), 416, 'The range is outside the file.\n');
  response.writeHead(range ? 206 : 200, {
    'content-type': isUnicode ? `${type}; charset=utf-8` : type,
    'content-length': end - start + 1,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${start}-${end}/${size}` }),
  });
  // Players hang up all the time, and `pipeline` closes both ends then.
  if (hasBody) pipeline(fs.createReadStream(file, { fd, start, end }), response, () => {});
  else response.end();
}

module.exports = { send, sendFile };
