import type { IncomingHttpHeaders } from 'node:http';

/** Which version of a resource an answer holds, as far as it tells. */
export interface Version {
  headers: IncomingHttpHeaders;
  size: number | undefined;
  /** A tag or a date means something only for one address. */
  url: URL;
}

/** The header that vouches for each byte of a version, and so may go into `If-Range`. RFC 9110, 13.1.5. */
export function validatorOf({ headers }: Version): 'etag' | 'last-modified' | undefined {
  if (headers.etag !== undefined) return /^W\//i.test(headers.etag) ? undefined : 'etag';
  // Within the second of its date, it may have changed again.
  const age = Date.parse(headers.date ?? '') - Date.parse(headers['last-modified'] ?? '');
  return age >= 1000 ? 'last-modified' : undefined;
}

/** What shows that a later answer holds another version, if anything does. A part need not repeat the validator. */
export function differenceOf(old: Version, now: Version, isPart: boolean): string | undefined {
  const name = old.headers.etag === undefined ? 'last-modified' : 'etag';
  const [before, after] = [old.headers[name], now.headers[name]];
  const isProof = validatorOf(old) !== undefined;
  if (before !== undefined && before !== after && (after !== undefined || (isProof && !isPart)))
    return `its ${name} has changed`;
  if (old.size !== undefined && now.size !== undefined && old.size !== now.size)
    return `its size has changed from ${old.size} to ${now.size} bytes`;
  if (old.headers['content-encoding'] !== now.headers['content-encoding'])
    return 'its content-encoding has changed';
  const hasMoved = old.url.origin !== now.url.origin || old.url.pathname !== now.url.pathname;
  return isProof && hasMoved ? 'it now redirects elsewhere' : undefined;
}
