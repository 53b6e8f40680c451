const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const os = require('node:os');
const path = require('node:path');

/**
 * Gives a function that starts a server on loopback for one test. With a `certificate` it speaks HTTPS.
 * The server has its `url`, its open `sockets` and the `requests` that it got.
 */
function useServers() {
  const servers = [];
  afterEach(() => {
    for (const server of servers.splice(0)) server.close().closeAllConnections();
  });
  return async (handle, certificate) => {
    const server = certificate ? https.createServer(certificate) : http.createServer();
    const sockets = new Set();
    const requests = [];
    server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
    server.on('request', (request, response) => (requests.push(request), handle(request, response)));
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `${certificate ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
    return { url, sockets, requests, close: () => once(server.close(), 'close') };
  };
}

/** A handler that keeps each body as `request.body`, and answers when that is whole. */
const receiving =
  (answer = (response) => response.end()) =>
  (request, response) => {
    const chunks = [];
    Object.defineProperty(request, 'body', { get: () => Buffer.concat(chunks) });
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => answer(response));
  };

/** A handler that sends for as long as the client reads, and counts the bytes in `request.sent`. */
function endless(request, response) {
  const chunk = Buffer.alloc(64 * 1024, 'line\n');
  request.sent = 0;
  const pour = () => {
    do request.sent += chunk.length;
    while (response.write(chunk));
  };
  response.on('drain', pour);
  pour();
}

/** A new self-signed certificate for 127.0.0.1, with its key. */
function makeCertificate() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-'));
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test
    -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert`;
  try {
    execFileSync('openssl', command.split(/\s+/), { cwd: folder, stdio: 'pipe' });
    return Object.fromEntries(
      ['key', 'cert'].map((name) => [name, fs.readFileSync(path.join(folder, name))]),
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { endless, makeCertificate, receiving, useServers };
