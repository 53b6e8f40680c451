import type { IncomingMessage } from 'node:http';
import { fault, reword, type SteamductError } from '../../core/errors';
import { shownUrl, WHERE } from './address';
import { isRedirect, targetOf } from './redirect';
import type { Request } from './request';

const FIXES: [RegExp, string][] = [
  [/^ECONNREFUSED$/, 'Check the host and the port, and that the server runs.'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "Check the host's name and the network."],
  [/^ECONNRESET$/, 'The server closed the connection.'],
  [/^EPIPE$/, 'The server hung up during the upload. Check the credentials, and its limit on size.'],
  [/^EPROTO$|WRONG_VERSION/, "The server may speak 'http:' on this port."],
  [
    /SELF_SIGNED|^UNABLE_TO_/,
    'To trust its certificate, give an agent with it as `ca`, or name it in NODE_EXTRA_CA_CERTS.',
  ],
];

/** Whether the status is 2xx. */
export function isSuccess({ statusCode = 0 }: IncomingMessage): boolean {
  return statusCode >= 200 && statusCode < 300;
}

/** The error for a status outside 2xx. */
export function badStatus(request: Request, response: IncomingMessage): SteamductError {
  const { statusCode: status = 0, statusMessage } = response;
  const answer = `${status} ${statusMessage}`.trim();
  return fault(
    'ERR_HTTP_STATUS',
    WHERE,
    `${nameOf(request)} was answered with ${answer}. ${fixFor(request, response)}`,
    { status },
  );
}

/** The error for a connection that ended in the middle of a body. `what` says how far that had come. */
export function bodyCut(request: Request, what: string, cause?: unknown): SteamductError {
  const message = `${nameOf(request)} was cut short: the connection ended ${what}. Try again, or for a read set 'retry'.`;
  return fault('ERR_BODY_CUT', WHERE, message, cause ? { cause } : undefined);
}

/** The error for an answer that holds other bytes than were asked for. */
export function badRange(request: Request, { statusCode: status, headers }: IncomingMessage): SteamductError {
  const { range, 'if-range': condition } = request.headers;
  const asked = range === undefined ? 'all of it' : `the range '${range}'`;
  const got = headers['content-range']
    ? `the part '${headers['content-range']}'`
    : status === 206
      ? 'a part'
      : 'all of it';
  const problem = `${nameOf(request)} asked for ${asked}, but was answered with ${status} and ${got}.`;
  // That is how a server says that `If-Range` no longer holds.
  if (condition !== undefined && status !== 206 && !headers['content-range'])
    return fault('ERR_RESOURCE_CHANGED', WHERE, `${problem} It has changed. Read it from its start.`, {
      status,
    });
  const fix =
    range === undefined ? 'Check the server, and any cache before it.' : "Read all of it, without 'range'.";
  return fault('ERR_BAD_RANGE', WHERE, `${problem} ${fix}`, { status });
}

/** The error for a body whose rest would be of another version. */
export function resourceChanged(request: Request, count: number, difference: string): SteamductError {
  const problem = `${nameOf(request)} cannot be resumed after ${count} bytes: ${difference}.`;
  return fault('ERR_RESOURCE_CHANGED', WHERE, `${problem} Read it again from its start.`);
}

/** The error for a server that has been silent for too long. */
export function timedOut(request: Request, timeout: number): SteamductError {
  const fix = "Try again, or raise the setting 'timeout'.";
  return fault(
    'ERR_TIMEOUT',
    WHERE,
    `${nameOf(request)} timed out: the server was idle for ${timeout} ms. ${fix}`,
  );
}

/** Adds the request and the fix to an error of the network. It stays the same object. */
export function withRequest(error: NodeJS.ErrnoException, request: Request): Error {
  const fix = FIXES.find(([codes]) => codes.test(error.code ?? ''))?.[1] ?? '';
  // For a host with several addresses, Node's own message is empty.
  const message =
    `${error.message?.trim() || error.code}. ${WHERE}: ${nameOf(request)} failed. ${fix}`.trim();
  if (error.message) reword(error, message);
  else error.message = message;
  return error;
}

function nameOf({ method, url }: Request): string {
  return `${method} '${shownUrl(url)}'`;
}

function fixFor(request: Request, response: IncomingMessage): string {
  const { statusCode = 0 } = response;
  if (isRedirect(response)) {
    const target = targetOf(request, response);
    const place = target?.protocol.startsWith('http') ? `'${shownUrl(target)}'` : 'the final URL';
    return `A streamed body cannot be sent twice, so an upload follows no redirect. Write to ${place}.`;
  }
  if (statusCode === 401 || statusCode === 403) return 'Check the credentials.';
  if (statusCode === 416)
    return "The 'range' begins at or past its end. A file that is resumed may be whole already.";
  if (statusCode === 411) return "Give the body's size in the header 'content-length'.";
  return statusCode === 408 || statusCode === 429 || statusCode >= 500
    ? 'Try again later.'
    : 'Check the URL, the method and the headers.';
}
