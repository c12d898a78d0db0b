'use strict';
// A server on loopback whose sheets wait until the test lets them go.
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');

const TYPES = { '.css': 'text/css', '.js': 'text/javascript', '.html': 'text/html' };

/** `asked` lists the paths of the requests. With `fallback`, that page answers for every missing file. */
async function slowServer(context, folder, { headers, fallback } = {}) {
  const asked = [];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const server = http.createServer(async (request, response) => {
    const name = request.url.split('?')[0];
    if (name !== '/favicon.ico') asked.push(name);
    if (name.endsWith('.css')) await released;
    const file = [name, fallback ?? name].map((one) => path.join(folder, one)).find((one) => fs.existsSync(one));
    const type = TYPES[path.extname(file ?? '')] ?? 'image/png';
    response.writeHead(file ? 200 : 404, { 'content-type': type, ...headers }).end(file && fs.readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, asked, release };
}

module.exports = { slowServer };
