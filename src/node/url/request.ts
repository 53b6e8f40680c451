import { platform } from '#platform';
import type { Agent, ClientRequest } from 'node:http';
import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject, tagOf } from '../../core/shapes';
import { shownUrl, WHERE } from './address';

/** What is asked of a server. The names of the headers are in lower case. */
export interface Request {
  url: URL;
  method: string;
  headers: Record<string, string | string[]>;
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Checks the settings of a request. */
export function readRequest(url: URL, method: unknown, headers: unknown = {}): Request {
  if (typeof method !== 'string' || !TOKEN.test(method)) {
    throw badArgument(WHERE, 'method', "an HTTP method, such as 'PATCH'", method);
  }
  return withCredentials({ url, method: method.toUpperCase(), headers: readHeaders(headers) });
}

/** Moves a user and password from the URL to a header, where the rules of redirects hold for them. */
export function withCredentials({ url, method, headers }: Request): Request {
  if (!url.username && !url.password) return { url, method, headers };
  // A URL keeps these two in ASCII, so each escape is one byte. A lone % stands for itself.
  const pair = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const bare = Object.assign(new URL(url), { username: '', password: '' });
  return { url: bare, method, headers: { authorization: `Basic ${btoa(pair)}`, ...headers } };
}

/** An agent of Node's, or what gives one for each request. */
export type Agents = Agent | false | ((url: URL) => Agent | false | undefined);

/** Starts a request, by default on Node's global agent. Not `fetch`, which keeps a whole upload in memory. */
export function send(
  { url, method, headers }: Request,
  { agent: agents }: { agent?: Agents },
): ClientRequest {
  const agent = typeof agents === 'function' ? agents(new URL(url)) : agents;
  try {
    return platform
      .load(WHERE, url.protocol === 'https:' ? 'https' : 'http')
      .request(url.href, { method, headers, agent });
  } catch (cause) {
    // Going on without the agent would go round a proxy.
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_INVALID_PROTOCOL') throw cause;
    const fix = 'Give one for that protocol, or a function that chooses: agent: (url) => ….';
    throw fault('ERR_BAD_PROTOCOL', WHERE, `the agent cannot reach '${shownUrl(url)}'. ${fix}`, { cause });
  }
}

/** No message shows a value, which may be a secret. */
function readHeaders(given: unknown): Request['headers'] {
  const isIterable = tagOf(given) === 'Headers' || tagOf(given) === 'Map';
  if (!isIterable && !isPlainObject(given)) {
    throw fault('ERR_BAD_ARGUMENT', WHERE, "headers must be an object, such as { accept: 'text/csv' }.");
  }
  const entries = isIterable ? [...(given as Iterable<[string, unknown]>)] : Object.entries(given as object);
  const headers: Request['headers'] = {};
  for (const [name, value] of entries) {
    if (value === undefined) continue;
    if (!TOKEN.test(name))
      throw badArgument(WHERE, 'the name of a header', 'one word', name.replace(/:.*/s, ':…'));
    if (![value].flat().every(isHeaderValue)) {
      const fix = 'Give a number, or a string in Latin-1 without line breaks.';
      throw fault(
        'ERR_BAD_ARGUMENT',
        WHERE,
        `the header '${name}' has a value that HTTP does not allow. ${fix}`,
      );
    }
    headers[name.toLowerCase()] = Array.isArray(value) ? value.map(String) : String(value);
  }
  return headers;
}

function isHeaderValue(value: unknown): boolean {
  return typeof value === 'string' ? HEADER_VALUE.test(value) : Number.isFinite(value);
}
