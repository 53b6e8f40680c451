import { planFrom } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { streamOf, type Stream } from '../shell';
import { openSteps } from '../workers/steps';

/** Turns a factory of pure steps into a factory of streams. */
export function lift<Args extends readonly unknown[], In, Out>(
  factory: (...args: Args) => Step<In, Out>,
): (...args: Args) => Stream<In, Out> {
  const lifted = (...args: Args) => streamOf<In, Out>(openSteps([planFrom(factory, args)]));
  return Object.defineProperty(lifted, 'name', { value: factory.name });
}
