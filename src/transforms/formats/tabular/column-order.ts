// JavaScript lists a key such as '2024' before all others, whatever the order of the file. Nothing that survives
// `{ ...row }` is hidden from a comparison, so a copy cannot carry the order. The names of the last such tables
// are kept here, and a writer knows a copy by its keys. This affects only the order of columns, never a value.

type Order = readonly string[];

/** A row that was not copied has its order under this hidden key. */
const ORDER = Symbol.for('steamduct.column-order');
const MOST_ORDERS = 64;
const ORDERS = Symbol.for('steamduct.column-orders');
// eslint-disable-next-line no-restricted-globals -- The entry points and the threads' program are separate bundles.
const orders = ((globalThis as { [ORDERS]?: Order[] })[ORDERS] ??= []);

/** Whether an object would lose the order of these names. */
export function losesOrder(names: Order): boolean {
  return names.some(isIndex);
}

/** The orders that are kept, the newest first. */
export function keptOrders(): readonly Order[] {
  return orders;
}

/** Keeps a table's order, and gives what marks a row as one of that table. */
export function keepOrder(names: Order): (row: object) => void {
  // A copy, since names that were cut from a chunk would keep it in memory.
  const text = JSON.stringify(names);
  const known = orders.findIndex((other) => other.length === names.length && JSON.stringify(other) === text);
  const order: Order = known < 0 ? JSON.parse(text) : orders.splice(known, 1)[0];
  if (orders.unshift(order) > MOST_ORDERS) orders.pop();
  const hidden = { value: order };
  return (row) => void Object.defineProperty(row, ORDER, hidden);
}

/** Whether a symbol is the mark of `keepOrder`. A copy of the row can do without it. */
export function isOrderMark(symbol: symbol): boolean {
  return symbol === ORDER;
}

/** An object's keys, with those that are whole numbers where the table that it came from had them. */
export function orderedKeys(row: object): string[] {
  const keys = Object.keys(row);
  const order = losesOrder(keys) && ((row as { [ORDER]?: Order })[ORDER] ?? closestOrder(keys));
  if (!order) return keys;
  const [own, known] = [new Set(keys), new Set(order)];
  /** The numbers that follow each other name, or stand first. */
  const followers = new Map<string | undefined, string[]>([[undefined, []]]);
  let last: string | undefined;
  for (const name of order.filter((name) => own.has(name))) {
    if (isIndex(name)) followers.get(last)?.push(name);
    else followers.set((last = name), []);
  }
  return [
    ...(followers.get(undefined) ?? []),
    ...keys.filter((key) => !isIndex(key)).flatMap((key) => [key, ...(followers.get(key) ?? [])]),
    ...keys.filter((key) => isIndex(key) && !known.has(key)),
  ];
}

/** The table that shares the most names with a copy of a row, if that is most of the copy's or of its own. */
function closestOrder(keys: Order): Order | undefined {
  const own = new Set(keys);
  let best: Order | undefined;
  let bestScore = 0;
  for (const order of orders) {
    const shared = order.filter((name) => own.has(name));
    const isRelated = shared.length === order.length || 2 * shared.length > keys.length;
    const score = shared.length + shared.length / (order.length + 1);
    if (isRelated && losesOrder(shared) && score > bestScore) [best, bestScore] = [order, score];
  }
  return best;
}

function isIndex(name: string): boolean {
  return /^(0|[1-9]\d{0,9})$/.test(name) && Number(name) < 2 ** 32 - 1;
}
