import { planOf } from '../../core/step/define';
import { $map } from '../../transforms/basic/map';
import { $split as $splitStep, type SplitSettings } from '../../transforms/formats/split';
import type { Station } from '../shell/station';
import { streamOf } from '../shell/stream';
import type { Stream } from '../shell/types';
import { openSteps } from '../workers/steps';
import { asBuffer } from './encode';

/**
 * Turns chunks of text or bytes into lines, without their ends. Empty lines are kept.
 * @example process.stdin.pipe($split())
 */
export function $split(settings: SplitSettings & { encoding: 'buffer' }): Stream<string | Uint8Array, Buffer>;
export function $split(settings?: SplitSettings): Stream<string | Uint8Array, string>;
export function $split(settings?: SplitSettings): Stream<string | Uint8Array, unknown> {
  return streamOf(openSplit(settings));
}

/** The pure step as a stream. It knows no Buffer, so lines of bytes are made Buffers here. */
export function openSplit(settings?: SplitSettings): Station {
  const steps = [
    $splitStep(settings),
    ...(settings?.encoding?.toLowerCase() === 'buffer' ? [$map(asBuffer)] : []),
  ];
  return openSteps(
    steps.map((step) => planOf('$split', step)),
    { name: '$split' },
  );
}
