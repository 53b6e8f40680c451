import { isEchoOfClosing } from '../../shell';

/**
 * One async iterable after another, as a single one. Making streams for each would cost more than most of them do.
 * `following` gives the next, for as long as there is one at hand.
 */
export function laneOf(
  first: AsyncIterable<unknown>,
  following: () => AsyncIterable<unknown> | undefined,
  signal: AbortSignal,
): AsyncIterable<unknown> {
  let iterator: AsyncIterator<unknown> | undefined = first[Symbol.asyncIterator]();
  const lane: AsyncIterator<unknown> = {
    async next() {
      try {
        for (; iterator; iterator = following()?.[Symbol.asyncIterator]()) {
          const result = await iterator.next();
          if (!result.done) return result;
        }
      } catch (error) {
        iterator = undefined;
        if (!signal.aborted || !isEchoOfClosing(error)) throw error;
      }
      return { done: true, value: undefined };
    },
    async return() {
      await iterator?.return?.();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => lane };
}
