import { planOf } from '../../core/step/define';
import type { Plan } from '../../core/step/protocol';
import { $map } from '../../transforms/basic/map';
import { $split as $splitStep, type SplitSettings } from '../../transforms/formats/split';
import { asBuffer } from '../bytes/as-buffer';
import { streamOf, type Stream } from '../shell';
import { openSteps } from '../workers/steps';

/**
 * Turns chunks of text or bytes into lines, without their ends. Empty lines are kept.
 * @example process.stdin.pipe($split())
 */
export function $split(settings: SplitSettings & { encoding: 'buffer' }): Stream<string | Uint8Array, Buffer>;
export function $split(settings?: SplitSettings): Stream<string | Uint8Array, string>;
export function $split(settings?: SplitSettings): Stream<string | Uint8Array, unknown> {
  return streamOf(openSteps(splitPlans(settings), { name: '$split' }));
}

/** The pure step knows no Buffer, so a second one makes Buffers of its lines of bytes. */
export function splitPlans(settings?: SplitSettings): Plan[] {
  const steps = [
    $splitStep(settings),
    ...(settings?.encoding?.toLowerCase() === 'buffer' ? [$map(asBuffer)] : []),
  ];
  return steps.map((step) => planOf('$split', step));
}
