import { badArgument } from '../check';

/** A vectorial number: a list of numbers, which leaves room between any two neighbours. */
export type Vnr = readonly number[];

/**
 * Vectorial numbers let a step insert datoms between others without renumbering. No function changes its input.
 * @example VNR.advance(VNR.deepen([7])) // [7, 1], which sorts between [7] and [8]
 */
export const VNR = Object.freeze({
  /** A copy of `source`, or `[0]`. */
  new_vnr: (source: Vnr = [0]): number[] => [...checked('new_vnr', source)],
  /** The number with one more level. */
  deepen: (vnr: Vnr, n = 0): number[] => checked('deepen', [...checked('deepen', vnr), n]),
  /** The next number on the same level. */
  advance: (vnr: Vnr): number[] => moved(checked('advance', vnr), 1),
  /** The previous number on the same level. */
  recede: (vnr: Vnr): number[] => moved(checked('recede', vnr), -1),
  sort,
  cmp_partial,
  cmp: cmp_partial,
  cmp_total,
});

/** A sorted copy of a list of numbers, or of datoms by `$vnr`: by `cmp_partial`, and of equals the shorter first. */
function sort<T extends Vnr | { readonly $vnr: Vnr }>(items: readonly T[]): T[] {
  if (!Array.isArray(items)) throw badArgument('VNR.sort', 'the items', 'a list', items);
  return Array.from(items, (item) => ({ item, vnr: checked('sort', item?.$vnr ?? item) }))
    .sort((a, b) => compare(a.vnr, b.vnr, Math.max) || a.vnr.length - b.vnr.length)
    .map(({ item }) => item);
}

/** Gives -1, 0 or 1, with the shorter number padded by zeros: `[1, -1]` < `[1]` = `[1, 0]` < `[1, 1]`. */
function cmp_partial(a: Vnr, b: Vnr): number {
  return compare(checked('cmp_partial', a), checked('cmp_partial', b), Math.max);
}

/** Gives -1, 0 or 1, with a prefix first: `[1]` < `[1, -1]` < `[1, 0]`. */
function cmp_total(a: Vnr, b: Vnr): number {
  return (
    compare(checked('cmp_total', a), checked('cmp_total', b), Math.min) || Math.sign(a.length - b.length)
  );
}

/** Compares as many levels as `pick` chooses of the two lengths. */
function compare(a: Vnr, b: Vnr, pick: (a: number, b: number) => number): number {
  const levels = pick(a.length, b.length);
  for (let level = 0; level < levels; level++) {
    const mine = a[level] ?? 0;
    const theirs = b[level] ?? 0;
    if (mine !== theirs) return mine < theirs ? -1 : 1;
  }
  return 0;
}

function moved(vnr: Vnr, by: number): number[] {
  return vnr.with(-1, vnr[vnr.length - 1] + by);
}

function checked(name: string, vnr: unknown): number[] {
  const isBad = (n: unknown) => typeof n !== 'number' || Number.isNaN(n);
  if (Array.isArray(vnr) && vnr.length > 0 && vnr.findIndex(isBad) === -1) return vnr;
  throw badArgument(`VNR.${name}`, 'a vectorial number', 'a list of one or more numbers', vnr);
}
