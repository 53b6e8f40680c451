import { fault } from '../../../core/errors';
import { isDate } from '../../../core/shapes';
import { show } from '../../../core/show';

/** The values of one kind have an order among them. */
export type Kind = 'number' | 'text' | 'boolean' | 'date' | 'list';

/** The order of `$sort`: negative if `a` comes first, positive if `b` does, and zero for a tie. */
export function compare(a: unknown, b: unknown): number {
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  if (checkComparable(a, b) === 'list') return compareLists(a as unknown[], b as unknown[]);
  // Unlike a subtraction, the two comparisons also serve infinities, bigints and texts.
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** Refuses two values that have no order among them, and otherwise gives the kind they share. */
export function checkComparable(a: unknown, b: unknown): Kind {
  const kind = checkedKind(a);
  if (kind === checkedKind(b)) return kind;
  const values = `the ${kind} ${show(a)} with the ${checkedKind(b)} ${show(b)}`;
  throw fault(
    'ERR_BAD_ITEM',
    '$sort',
    `cannot compare ${values}. Give a key that has one type, or a sorter.`,
  );
}

function compareLists(a: unknown[], b: unknown[]): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compare(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** The kind of a value that has an order. */
export function kindOf(value: unknown): Kind | undefined {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number' ? !Number.isNaN(value) : typeof value === 'bigint') return 'number';
  if (typeof value === 'boolean') return 'boolean';
  if (Array.isArray(value)) return 'list';
  return isDate(value) && !Number.isNaN(value.getTime()) ? 'date' : undefined;
}

function checkedKind(value: unknown): Kind {
  const kind = kindOf(value);
  if (kind) return kind;
  const fix = 'Give a key that is a number, a text, a date or a list of these, or give a sorter.';
  throw fault(
    'ERR_BAD_ITEM',
    '$sort',
    `${isDate(value) ? 'an invalid date' : show(value)} has no order. ${fix}`,
  );
}
