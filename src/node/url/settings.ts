import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { badArgument, checkFunction } from '../../core/check';
import { hasMethod, isThenable } from '../../core/shapes';
import { checkMilliseconds, readRetry, type Retry, type RetryPolicy } from '../../transforms/calls/retry';
import { readProtocols, WHERE } from './address';
import type { Agents, Request } from './request';

/** What `on_response` is told of an answer. */
export interface UrlResponse {
  status: number;
  /** By their names in lower case. */
  headers: IncomingHttpHeaders;
  /** Where it came from, after redirects. */
  url: string;
}

/** The settings that the `url` kind has for HTTP. */
export interface HttpSettings {
  /** After a redirect to another origin, only those are sent that cannot be credentials, such as `accept`. */
  headers?: Record<string, string | number | readonly string[] | undefined> | Iterable<[string, string]>;
  /** In place of GET, PUT or POST. */
  method?: string;
  /** Milliseconds for which the server may be idle while the stream waits for it. By default there is no limit. */
  timeout?: number;
  /** Allows only some of 'http:', 'https:' and 'file:', also for redirects. A plain path counts as 'file:'. */
  protocols?: readonly string[];
  /** For a read: further tries after a network error, 408, 429 or 5xx. A cut body is resumed. By default none. */
  retry?: number | Retry;
  /** For a proxy or a private certificate: an agent of Node's, or what gives one for each request. */
  agent?: Agents;
  /** Gets each answer but a redirect that is followed, before its body. A promise is waited for. */
  on_response?: (response: UrlResponse) => unknown;
}

/** How requests are made: the settings, checked and with their defaults. */
export interface Manner extends Pick<HttpSettings, 'agent' | 'on_response'> {
  timeout: number;
  protocols: readonly string[];
  retry: RetryPolicy;
}

/** Checks the settings that are no part of a request itself. */
export function readManner({ timeout = 0, protocols, retry, agent, on_response }: HttpSettings): Manner {
  checkMilliseconds(WHERE, 'timeout', timeout);
  if (
    agent !== undefined &&
    agent !== false &&
    typeof agent !== 'function' &&
    !hasMethod(agent, 'addRequest')
  )
    throw badArgument(
      WHERE,
      'agent',
      'an Agent of node:http or node:https, or a function that gives one',
      agent,
    );
  if (on_response !== undefined) checkFunction(WHERE, 'on_response', on_response);
  return { timeout, protocols: readProtocols(protocols), retry: readRetry(WHERE, retry), agent, on_response };
}

/** Shows an answer to `on_response`. Calls `then` when that is through, and `fail` if either throws. */
export function announce(
  { on_response }: Manner,
  [request, response]: [Request, IncomingMessage],
  then: () => void,
  fail: (error: unknown) => void,
): void {
  try {
    // A copy, since ours are held against those of a later answer.
    const headers = { ...response.headers };
    const result = on_response?.({ status: response.statusCode ?? 0, headers, url: request.url.href });
    if (isThenable(result)) Promise.resolve(result).then(then).catch(fail);
    else then();
  } catch (error) {
    fail(error);
  }
}
