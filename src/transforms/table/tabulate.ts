import { isBytes } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { orderedKeys } from '../formats/tabular/column-order';
import { badItem } from '../basic/checks';
import { readStyle, type TabulateSettings } from './settings';
import { Table } from './table';

/**
 * Sends lists or objects as the lines of a box-drawn table, without line ends. No items give no lines.
 * @example $tabulate({ keys: ['city', 'total'], widths: [20, 8], alignments: ['left', 'right'] })
 */
export function $tabulate<T extends object>(settings: TabulateSettings = {}): Step<T, string> {
  const style = readStyle(settings);
  // Where the keys are given, a table that cannot fit is refused at the call.
  const known = style.keys && new Table(style.keys, style);
  return defineStep('$tabulate', () => {
    let table: Table | undefined;
    return {
      item(item, send) {
        if (typeof item !== 'object' || item === null || isBytes(item)) {
          throw badItem(
            '$tabulate',
            'a list or an object',
            item,
            'Parse the items first, or wrap each in a list.',
          );
        }
        if (!table) {
          table = known ?? new Table(keysOf(item), style);
          for (const line of table.head()) send(line);
        }
        for (const line of table.row(item)) send(line);
      },
      stop(send) {
        if (table) send(table.rule('bottom'));
      },
    };
  });
}

function keysOf(item: object): PropertyKey[] {
  const keys = Array.isArray(item) ? [...item.keys()] : orderedKeys(item);
  if (keys.length > 0) return keys;
  throw badItem('$tabulate', 'a row with cells', item, 'The first names the columns, unless you give keys.');
}
