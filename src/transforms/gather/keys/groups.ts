import { checkChoice, readSettings } from '../../../core/check';
import { fault } from '../../../core/errors';
import { show } from '../../../core/show';
import { identityOf, keptKey } from './identity';
import { KEY_ORDERS } from './orders';
import { KeyTable } from './table';

/** The settings of `$unique`, `$count_by` and `$reduce_by`. */
export interface GroupSettings {
  /** The items come sorted by their key, so that memory is constant. A key that comes again is an error. */
  sorted?: boolean;
}

/** Checks the settings, and gives `sorted`. */
export function readSorted(where: string, settings: GroupSettings): boolean {
  const { sorted = false } = readSettings(where, settings, ['sorted']);
  checkChoice(where, 'sorted', sorted, [true, false]);
  return sorted;
}

/** The first keys may come in any order, since they are remembered: so many characters, 100 or more for each. */
const REMEMBERED = 1_000_000;

/** Tells where the key changes in sorted input, and makes sure in constant memory that none comes again. */
export class Groups {
  /** The key of the present group. */
  key: unknown = undefined;
  private identity: unknown = undefined;
  private isEmpty = true;
  private room = REMEMBERED;
  private readonly first = new KeyTable();
  /** The orders, and their directions, that the keys have kept to so far. */
  private orders = KEY_ORDERS.flatMap((order) => [1, -1].map((sign) => ({ order, sign })));

  constructor(private readonly where: string) {}

  /** Whether this key begins a new group. */
  enter(key: unknown): boolean {
    const identity = identityOf(this.where, key);
    if (!this.isEmpty && (identity === this.identity || Object.is(identity, this.identity))) return false;
    this.room -= Math.max(100, typeof identity === 'string' ? identity.length : 0);
    if (!this.isEmpty) this.check(key, identity);
    if (this.room >= 0) this.first.add(identity);
    this.isEmpty = false;
    this.key = keptKey(key);
    this.identity = identity;
    return true;
  }

  private check(key: unknown, identity: unknown): void {
    const { orders } = this;
    for (let at = orders.length - 1; at >= 0; at--) {
      if (orders[at].sign * orders[at].order(this.key, key) >= 0) orders.splice(at, 1);
    }
    if (orders.length > 0) return;
    const isBack = this.first.find(identity) !== undefined;
    if (!isBack && this.room >= 0) return;
    const problem = isBack
      ? `the key ${show(key)} comes again after ${show(this.key)}`
      : `the keys up to ${show(key)} are in no known order, and too many to tell whether one comes again`;
    const fix = 'Put a $sort with the same key above it, or leave out { sorted: true }.';
    throw fault('ERR_NOT_SORTED', this.where, `${problem}. ${fix}`);
  }
}
