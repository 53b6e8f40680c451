const { once } = require('node:events');
const http = require('node:http');

/** Gives a function that starts a server on loopback for one test, and resolves with its URL. */
function useServers() {
  const servers = [];
  afterEach(() => {
    for (const server of servers.splice(0)) server.close().closeAllConnections();
  });
  return async (handler) => {
    const server = http.createServer(handler).listen(0, '127.0.0.1');
    servers.push(server);
    await once(server, 'listening');
    return `http://127.0.0.1:${server.address().port}/`;
  };
}

/** The response to a GET, unread. */
async function get(url) {
  const [response] = await once(http.get(url, { agent: false }), 'response');
  return response;
}

module.exports = { get, useServers };
