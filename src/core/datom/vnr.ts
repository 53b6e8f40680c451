import { badArgument, checkChoice, readSettings } from '../check';

/** A vectorial number: a list of numbers, which leaves room between any two neighbours. */
export type Vnr = readonly number[];

/** The settings of `new VNR.Vnr`. */
export interface VnrSettings {
  /** The comparison by which `sort` goes. Default `'fair'`. */
  ordering?: 'fair' | 'partial' | 'total';
  /** Whether arguments are checked. Default true. */
  validate?: boolean;
}

const ORDERS = {
  partial: (a: Vnr, b: Vnr) => compare(a, b, Math.max),
  fair: (a: Vnr, b: Vnr) => compare(a, b, Math.max) || Math.sign(a.length - b.length),
  total: (a: Vnr, b: Vnr) => compare(a, b, Math.min) || Math.sign(a.length - b.length),
};

/** The functions for vectorial numbers, under settings of your choice. Each works on its own. */
export class Vectorials {
  readonly #check: typeof checked;
  readonly #order: (a: Vnr, b: Vnr) => number;

  constructor(settings?: VnrSettings | null) {
    const { ordering = 'fair', validate = true } = readSettings('VNR.Vnr', settings, [
      'ordering',
      'validate',
    ]);
    checkChoice('VNR.Vnr', 'ordering', ordering, Object.keys(ORDERS));
    checkChoice('VNR.Vnr', 'validate', validate, [true, false]);
    this.#check = validate ? checked : (_name, vnr) => vnr as number[];
    this.#order = ORDERS[ordering];
  }

  /** The class of this object. */
  readonly Vnr = Vectorials;
  /** A copy of `source`, or `[0]`. */
  readonly new_vnr = (source: Vnr = [0]): number[] => [...this.#check('new_vnr', source)];
  /** The number with one more level. */
  readonly deepen = (vnr: Vnr, n = 0): number[] => this.#check('deepen', [...this.#check('deepen', vnr), n]);
  /** The next number on the same level. */
  readonly advance = (vnr: Vnr): number[] => moved(this.#check('advance', vnr), 1);
  /** The previous number on the same level. */
  readonly recede = (vnr: Vnr): number[] => moved(this.#check('recede', vnr), -1);
  /** Gives -1, 0 or 1, with the shorter number padded by zeros: `[1, -1]` < `[1]` = `[1, 0]` < `[1, 1]`. */
  readonly cmp_partial = this.#comparison('partial');
  /** Another name for `cmp_partial`. */
  readonly cmp = this.cmp_partial;
  /** As `cmp_partial`, and of equals the shorter first: `[1, -1]` < `[1]` < `[1, 0]`. */
  readonly cmp_fair = this.#comparison('fair');
  /** Gives -1, 0 or 1, with a prefix first: `[1]` < `[1, -1]` < `[1, 0]`. */
  readonly cmp_total = this.#comparison('total');

  /** A sorted copy of a list of numbers, or of datoms by `$vnr`. */
  readonly sort = <T extends Vnr | { readonly $vnr: Vnr }>(items: readonly T[]): T[] => {
    if (!Array.isArray(items)) throw badArgument('VNR.sort', 'the items', 'a list', items);
    return Array.from(items, (item) => ({ item, vnr: this.#check('sort', item?.$vnr ?? item) }))
      .sort((a, b) => this.#order(a.vnr, b.vnr))
      .map(({ item }) => item);
  };

  #comparison(ordering: keyof typeof ORDERS): (a: Vnr, b: Vnr) => number {
    const name = `cmp_${ordering}`;
    return (a, b) => ORDERS[ordering](this.#check(name, a), this.#check(name, b));
  }
}

/**
 * Vectorial numbers let a step insert datoms between others without renumbering. No function changes its input.
 * @example VNR.advance(VNR.deepen([7])) // [7, 1], which sorts between [7] and [8]
 */
export const VNR = Object.freeze(new Vectorials());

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
