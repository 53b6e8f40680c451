import { CircuitRun } from './circuit';
import { LAYOUT, layOut, modeOf, type Layout } from './layout';
import type { Circuit, Duct, Pull } from './types';

/**
 * Joins a source, steps and a sink, or some of these, into a duct. One that has both ends starts at once.
 * @example const doubled = await pull([1, 2], $map((n) => n * 2), $drain({ sink: [] }));
 */
export const pull = function pull(...elements: unknown[]): Duct {
  const layout = layOut('pull', elements);
  const { source, plans, sink } = layout;
  const mode = modeOf(layout);
  const run = source !== undefined && sink ? new CircuitRun(source, plans, sink, mode === 'sync') : undefined;
  const duct = {
    ...shapeOf(layout),
    ...(run && awaitable(run.outcome)),
    transforms: [...layout.elements],
    mode,
    get buckets() {
      if (run) return run.runner.stages.map((stage) => stage.input.toList());
      return layout.elements.slice(source === undefined ? 0 : 1).map(() => []);
    },
  };
  return Object.defineProperty(duct, LAYOUT, { value: layout });
} as Pull;

function shapeOf({ elements, source, sink }: Layout): Pick<Duct, 'type' | 'is_empty' | 'is_single'> {
  if (elements.length === 0) return { is_empty: true };
  const type = source === undefined ? (sink ? 'sink' : 'through') : sink ? 'circuit' : 'source';
  return elements.length === 1 ? { type, is_single: true } : { type };
}

function awaitable(outcome: Promise<unknown>): Pick<Circuit<unknown>, 'then' | 'catch' | 'finally'> {
  return {
    then: outcome.then.bind(outcome),
    catch: outcome.catch.bind(outcome),
    finally: outcome.finally.bind(outcome),
  };
}
