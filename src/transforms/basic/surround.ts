import { checkSettings, readSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import { PLACES, type Modifiers } from '../../core/step/modifiers';
import type { Step } from '../../core/step/protocol';
import { modified } from '../../core/step/remit';

/** The values that `$surround` sends. A key that is present counts, whatever its value. */
export type SurroundSettings<Extra> = Omit<Modifiers<never, Extra>, 'leapfrog'>;

/**
 * Sends the given values among the items; `first` and `last` also when there are none.
 * @example pull('ab', $surround({ first: '[', between: ',', last: ']' }), $drain({ sink: [] })) // [ a , b ]
 */
export function $surround<T, Extra = never>(settings: SurroundSettings<Extra>): Step<T, T | NoInfer<Extra>> {
  // Left out, it is a mistake. Null means no values, as it means the default elsewhere.
  if (settings === undefined) checkSettings('$surround', settings, PLACES);
  settings = readSettings('$surround', settings, PLACES, PLACES);
  const step = defineStep('$surround', () => modified(settings, (item, send) => send(item)));
  return step as Step<T, T | Extra>;
}
