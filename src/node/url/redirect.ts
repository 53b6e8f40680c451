import type { IncomingMessage } from 'node:http';
import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { shownUrl, WHERE } from './address';
import { withCredentials, type Request } from './request';

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** All that another origin gets. Any other header may be a credential, as `x-api-key` is. */
const HARMLESS = /^(accept(-\w+)?|user-agent|range|if-[\w-]+|cache-control)$/;

/** Whether an answer sends the client elsewhere. */
export function isRedirect({ statusCode = 0, headers }: IncomingMessage): boolean {
  return REDIRECTS.includes(statusCode) && headers.location !== undefined;
}

/** The request that follows a redirect, of which `count` came before. Throws if it may not be followed. */
export function follow(
  request: Request,
  response: IncomingMessage,
  { count, protocols }: { count: number; protocols: readonly string[] },
): Request {
  const { statusCode: status } = response;
  const refuse = (code: 'ERR_BAD_REDIRECT' | 'ERR_BAD_PROTOCOL', problem: string) =>
    fault(code, WHERE, `'${shownUrl(request.url)}' redirects ${problem}`, { status });
  const url = targetOf(request, response);
  if (!url) throw refuse('ERR_BAD_REDIRECT', 'to something that is not a URL. Give the final URL.');
  // A server must never get to choose a file of this machine.
  const allowed = protocols.filter((protocol) => protocol !== 'file:');
  if (!allowed.includes(url.protocol)) {
    throw refuse(
      'ERR_BAD_PROTOCOL',
      `to the protocol '${url.protocol}'. Allowed for a redirect: ${listed(allowed)}.`,
    );
  }
  if (count >= MOST_REDIRECTS) {
    throw refuse(
      'ERR_BAD_REDIRECT',
      `again, after ${count} redirects. The server may want a cookie or a login.`,
    );
  }
  const becomesGet =
    status === 303 ? request.method !== 'HEAD' : Number(status) < 303 && request.method === 'POST';
  const kept = Object.entries(request.headers).filter(
    ([name]) => url.origin === request.url.origin || HARMLESS.test(name),
  );
  return withCredentials({
    url,
    method: becomesGet ? 'GET' : request.method,
    headers: Object.fromEntries(kept),
  });
}

/** Where a redirect leads, if that is a URL. */
export function targetOf({ url }: Request, { headers }: IncomingMessage): URL | undefined {
  // Node reads a header as Latin-1, but servers that leave a path unescaped send UTF-8.
  const location = String(headers.location).replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return URL.canParse(location, url.href) ? new URL(location, url) : undefined;
}
