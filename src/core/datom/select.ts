import { fault } from '../errors';
import { listed, show } from '../show';
import { isDatom, isSigil, SIGILS } from './keys';

/** A selector, read and checked. */
export interface Selector {
  readonly fits: (key: string) => boolean;
  /** Whether a datom must be stamped or must not be. Undefined where either will do. */
  readonly isStamped: boolean | undefined;
}

/** What each ending of a selector asks of the stamp. */
const STAMPS = new Map([
  ['', false],
  ['#stamped', undefined],
  ['#stamped:*', undefined],
  ['#stamped:true', true],
  ['#stamped:false', false],
]);
const MOST_CACHED = 1000;
const cache = new Map<unknown, Selector>();

/** Whether `d` is a datom that one of the selectors matches. All are checked, whatever `d` is. */
export function matchesAny(where: string, d: unknown, selectors: readonly unknown[]): boolean {
  if (selectors.length === 0) throw badSelector(where, undefined);
  let isMatch = false;
  for (const selector of selectors) if (matches(d, readSelector(where, selector))) isMatch = true;
  return isMatch;
}

/** Whether `d` is a datom that the selector matches. */
export function matches(d: unknown, { fits, isStamped }: Selector): boolean {
  if (typeof d !== 'object' || d === null) return false;
  const { $key, $stamped } = d as Record<string, unknown>;
  return typeof $key === 'string' && fits($key) && isStamped !== !$stamped && isDatom(d);
}

/** Reads a selector, and refuses one that no key could match. */
export function readSelector(where: string, text: unknown): Selector {
  let selector = cache.get(text);
  if (selector === undefined) {
    selector = parse(where, text);
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(text, selector);
  }
  return selector;
}

function parse(where: string, text: unknown): Selector {
  if (typeof text !== 'string') throw badSelector(where, text);
  const ending = /#stamped(:[^#]*)?$/.exec(text)?.[0] ?? '';
  if (!STAMPS.has(ending)) {
    const fix = `End it in one of ${listed([...STAMPS.keys()].slice(1))}.`;
    throw fault('ERR_BAD_SELECTOR', where, `${show(text)} is not a selector. ${fix}`);
  }
  const pattern = text.slice(0, text.length - ending.length);
  const canMatch = pattern[0] === '*' || (pattern.length > 1 && (pattern[0] === '?' || isSigil(pattern[0])));
  if (!canMatch) throw badSelector(where, text);
  return { fits: testFor(pattern), isStamped: STAMPS.get(ending) };
}

function testFor(pattern: string): Selector['fits'] {
  const firstWildcard = pattern.search(/[*?]/);
  if (firstWildcard === -1) return (key) => key === pattern;
  const prefix = pattern.slice(0, firstWildcard);
  if (pattern === `${prefix}*`) return (key) => key.startsWith(prefix);
  const points = Array.from(pattern, (char) => char.codePointAt(0) as number);
  return (key) => fitsWildcards(points, key);
}

const STAR = 0x2a;
const QUESTION_MARK = 0x3f;

/** On a mismatch only the latest `*` takes more, so the time is at most the product of the two lengths. */
function fitsWildcards(pattern: number[], key: string): boolean {
  let next = 0;
  let afterStar = -1;
  let starEnd = 0;
  for (let at = 0; at < key.length;) {
    if (pattern[next] === STAR) {
      afterStar = ++next;
      starEnd = at;
    } else if (pattern[next] === QUESTION_MARK || pattern[next] === key.codePointAt(at)) {
      next++;
      at += widthAt(key, at);
    } else if (afterStar !== -1) {
      next = afterStar;
      at = starEnd += widthAt(key, starEnd);
    } else return false;
  }
  while (pattern[next] === STAR) next++;
  return next === pattern.length;
}

function widthAt(text: string, index: number): number {
  return (text.codePointAt(index) as number) > 0xffff ? 2 : 1;
}

function badSelector(where: string, text: unknown): Error {
  const fix = `Write a sigil (one of ${SIGILS}) and a name, in which * and ? are wildcards, such as '^number' or '<*'.`;
  return fault('ERR_BAD_SELECTOR', where, `${show(text)} is not a selector. ${fix}`);
}
