import { checkChoice, readSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { badItem } from './checks';
import { Elements } from './elements';

/** The settings of `$spread`. */
export interface SpreadSettings {
  /** Send `[index, element]` pairs. The index starts at 0 in each list. */
  indexed?: boolean;
}

/**
 * Sends the elements of each list.
 * @example pull([[1, 2], [3]], $spread(), $drain({ sink: [] })) // [1, 2, 3]
 */
export function $spread<T>(settings?: { indexed?: false }): Step<readonly T[], T>;
export function $spread<T>(settings: { indexed: true }): Step<readonly T[], [number, T]>;
export function $spread<T>(settings: SpreadSettings): Step<readonly T[], T | [number, T]>;
export function $spread(settings: SpreadSettings = {}): Step<readonly unknown[], unknown> {
  settings = readSettings('$spread', settings, ['indexed']);
  const { indexed = false } = settings;
  checkChoice('$spread', 'indexed', indexed, [true, false]);
  return defineStep('$spread', () => {
    const elements = new Elements(indexed);
    return {
      item(list, send) {
        if (!Array.isArray(list)) throw badItem('$spread', 'a list', list, 'Make it one first, with $map.');
        elements.addList(list, send);
      },
      more: elements.more,
    };
  });
}
