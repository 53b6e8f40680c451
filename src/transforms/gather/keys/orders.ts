import { kindOf } from '../sorting/compare';

/** Negative if `a` comes first, positive if `b` does, and zero if this order cannot tell them apart. */
export type KeyOrder = (a: unknown, b: unknown) => number;

const plainly = <T>(a: T, b: T) => (a < b ? -1 : a > b ? 1 : 0);

/** The ways in which texts are commonly sorted: by `$sort`, by bytes, as numbers, as `k9, k10`, by a locale. */
const TEXT_ORDERS: ((a: string, b: string) => number)[] = [
  plainly,
  byCodePoints,
  (a, b) => plainly(numberIn(a), numberIn(b)),
  (a, b) => a.length - b.length || plainly(a, b),
  (a, b) => a.localeCompare(b),
];

/** Orders of keys of all types. In input that keeps rising or falling in any one of them, no key comes twice. */
export const KEY_ORDERS: readonly KeyOrder[] = TEXT_ORDERS.map((ofTexts) => {
  const order: KeyOrder = (a, b) => {
    if (typeof a === 'string' && typeof b === 'string') return ofTexts(a, b);
    // Keys without an order, such as null, come before the others.
    const [kind, otherKind] = [kindOf(a) ?? '', kindOf(b) ?? ''];
    if (kind !== otherKind || kind === '') return plainly(kind, otherKind);
    if (!Array.isArray(a) || !Array.isArray(b)) return plainly(a, b);
    for (let index = 0; index < a.length && index < b.length; index++) {
      const result = order(a[index], b[index]);
      if (result !== 0) return result;
    }
    return a.length - b.length;
  };
  return order;
});

function numberIn(text: string): number {
  const number = Number(text);
  return Number.isNaN(number) ? -Infinity : number;
}

function byCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  // Surrogates stand for the highest code points.
  const rank = (code: number) => (isNaN(code) ? -1 : code >= 0xd800 && code < 0xe000 ? code + 0x10000 : code);
  return rank(a.charCodeAt(at)) - rank(b.charCodeAt(at));
}
