import { platform } from '#platform';
import { planOf } from '../../core/step/define';
import type { Hooks, Plan, Send } from '../../core/step/protocol';
import { $tabulate, type TabulateSettings } from '../../transforms';
import { streamOf, type Stream } from '../shell';
import { openSteps } from '../workers/steps';

/**
 * Prints the items on stdout as the table that `$tabulate` draws, and passes them on.
 * @example await run(rows, $show_table({ keys: ['city', 'total'] }))
 */
export function $show_table<T extends object>(settings?: TabulateSettings | null): Stream<T, T> {
  const table = planOf('$show_table', $tabulate(settings ?? {})) as Plan & { mode: 'sync' };
  const print = Object.assign((line: unknown) => platform.print('stdout', line as string), {
    end() {},
    is_cut_off: false,
  }) satisfies Send<unknown>;
  const open: typeof table.open = (_send, host): Hooks<unknown, unknown> => {
    const hooks = table.open(print, host);
    const printRest = () => {
      while (hooks.more?.(print));
    };
    return {
      item(item, send) {
        hooks.item(item, print);
        printRest();
        send(item);
      },
      stop() {
        hooks.stop?.(print);
        printRest();
      },
    };
  };
  return streamOf(openSteps([{ name: '$show_table', mode: 'sync', open }]));
}
