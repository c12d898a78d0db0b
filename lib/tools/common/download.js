'use strict';
const { GroundupError } = require('../../native/errors.js');

/**
 * @typedef {{ timeout?: number, maxBytes?: number }} DownloadLimits
 * @typedef {{ bytes: Buffer, url: string, type: string | null }} Download `url` is where the redirects ended.
 */

/**
 * Fails with the code `download`. For an HTTP error, the error's `status` is set.
 * @param {string} url
 * @param {DownloadLimits} [limits] The time is in milliseconds, for the whole reply.
 * @returns {Promise<Download>}
 */
async function download(url, { timeout = 30_000, maxBytes = 64 << 20 } = {}) {
  const failure = (/** @type {string} */ reason) =>
    new GroundupError({ code: 'download', message: `cannot fetch ${url}: ${reason}` });
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeout);
  try {
    const reply = await fetch(url, { signal: controller.signal });
    if (!reply.ok) throw Object.assign(failure(`the server answered ${reply.status}`), { status: reply.status });
    const chunks = [];
    let size = 0;
    for await (const chunk of /** @type {AsyncIterable<Uint8Array> | null} */ (reply.body) ?? []) {
      size += chunk.length;
      if (size > maxBytes) throw failure(`the reply is larger than ${maxBytes} bytes`);
      chunks.push(chunk);
    }
    return { bytes: Buffer.concat(chunks), url: reply.url, type: reply.headers.get('content-type') };
  } catch (/** @type {any} */ error) {
    if (error instanceof GroundupError) throw error;
    throw failure(controller.signal.aborted ? `it took more than ${timeout} ms` : (error.cause ?? error).message);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

exports.download = download;
