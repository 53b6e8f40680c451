import { defineStep } from '../../../core/step/define';
import type { Hooks, Step } from '../../../core/step/protocol';
import { withEnding } from '../ending';
import { Groups, readSorted, type GroupSettings } from './groups';
import { identityOf, keptKey } from './identity';
import { keyReader, type KeyReader } from './reader';
import { KeyTable } from './table';

/** How the items of one key become one value. */
export interface Fold {
  start(key: unknown): unknown;
  add(value: unknown, item: unknown): unknown;
}

/** Makes a step that sends `[key, value]` for each key, in the order of first sight. */
export function defineFold(name: string, key: unknown, fold: Fold, settings: GroupSettings): Step<unknown> {
  const keyOf = keyReader(name, key);
  const open = readSorted(name, settings) ? foldSorted : foldAll;
  return defineStep(name, () => open(name, keyOf, fold));
}

function foldAll(name: string, keyOf: KeyReader, { start, add }: Fold): Hooks<unknown, unknown> {
  const table = new KeyTable();
  const keys: unknown[] = [];
  const values: unknown[] = [];
  const take = (item: unknown) => {
    const key = keyOf(item);
    const identity = identityOf(name, key);
    let number = table.find(identity);
    if (number === undefined) {
      number = table.size;
      const kept = table.add(identity);
      keys.push(identity === key ? kept : keptKey(key));
      values.push(start(keys[number]));
    }
    values[number] = add(values[number], item);
  };
  function* pairs() {
    for (let number = 0; number < keys.length; number++) yield [keys[number], values[number]];
  }
  return withEnding<unknown, unknown>(take, pairs);
}

function foldSorted(name: string, keyOf: KeyReader, { start, add }: Fold): Hooks<unknown, unknown> {
  const groups = new Groups(name);
  let pair: [key: unknown, value: unknown] | undefined;
  return {
    item(item, send) {
      if (groups.enter(keyOf(item)) || !pair) {
        if (pair) send(pair);
        pair = [groups.key, start(groups.key)];
      }
      pair[1] = add(pair[1], item);
    },
    stop: (send) => void (pair && send(pair)),
  };
}
