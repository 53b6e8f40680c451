import { checkSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Modifiers } from '../../core/step/modifiers';
import type { Step } from '../../core/step/protocol';
import { modified } from '../../core/step/remit';

/** The values that `$surround` sends. A key that is present counts, whatever its value. */
export type SurroundSettings<Extra> = Omit<Modifiers<never, Extra>, 'leapfrog'>;

/**
 * Sends the given values among the items; `first` and `last` also when there are none.
 * @example pull('ab', $surround({ first: '[', between: ',', last: ']' }), $drain({ sink: [] })) // [ a , b ]
 */
export function $surround<T, Extra = never>(settings: SurroundSettings<Extra>): Step<T, T | NoInfer<Extra>> {
  checkSettings('$surround', settings, ['first', 'before', 'between', 'after', 'last']);
  const step = defineStep('$surround', () => modified(settings, (item, send) => send(item)));
  return step as Step<T, T | Extra>;
}
