import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { withoutPasswords } from '../../core/secrets';
import { listed, show } from '../../core/show';
import { beginsOnDisk, isHostlike } from './hostlike';

/** The function that the messages of the `url` kind name. */
export const WHERE = 'new_stream (url)';

const PROTOCOLS = ['http:', 'https:', 'file:'];
/** A single letter is a drive of Windows. */
const SCHEME = /^\s*[a-z][a-z\d+.-]+:/i;

/** The seed of the `url` kind as a URL with an allowed protocol, or as a plain path. */
export function readAddress(seed: unknown, protocols: readonly string[]): URL | string {
  const text = (seed as { href?: unknown } | undefined)?.href ?? seed;
  if (typeof text !== 'string' || text === '')
    throw badArgument('new_stream', 'url', 'a URL or a path', seed);
  const isPath = !SCHEME.test(text);
  if (isHostlike(text) && !(isPath && protocols.includes('file:') && beginsOnDisk(WHERE, text))) {
    const fix = "Begin it with 'https://' or 'http://'. For a local file of that name, begin it with './'.";
    throw fault(
      'ERR_BAD_PROTOCOL',
      WHERE,
      `the scheme is missing in ${show(withoutPasswords(text).replace(/\?.*/s, '?…'))}. ${fix}`,
    );
  }
  if (!isPath && !URL.canParse(text)) {
    throw badArgument(
      'new_stream',
      'url',
      'a valid URL',
      text.replace(/(:\/*).*@/s, '$1').replace(/\?.*/s, '?…'),
    );
  }
  const url = isPath ? undefined : new URL(text);
  const protocol = url?.protocol ?? 'file:';
  if (protocols.includes(protocol)) return url ?? text;
  const problem = `${isPath ? "a path counts as 'file:', which" : `the protocol '${protocol}'`} is not allowed.`;
  throw fault('ERR_BAD_PROTOCOL', WHERE, `${problem} Allowed: ${listed(protocols)}.`);
}

/** Checks the `protocols` setting, and gives each with its colon. */
export function readProtocols(given: unknown = PROTOCOLS): string[] {
  const protocols = (Array.isArray(given) ? given : []).map((name) =>
    String(name).toLowerCase().replace(/:?$/, ':'),
  );
  if (protocols.length > 0 && protocols.every((name) => PROTOCOLS.includes(name))) return protocols;
  throw badArgument(WHERE, 'protocols', `a list of one or more of ${listed(PROTOCOLS)}`, given);
}

/** A URL for names and messages: without user and password, and without its query, which may hold a token. */
export function shownUrl({ origin, pathname, search }: URL): string {
  return `${origin}${pathname}${search && '?…'}`;
}
