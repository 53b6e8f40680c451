// The few transforms whose signatures as streams say more than scripts/lift.js can derive from their steps.
import type { Probe } from '../../core/step/inference';
import type { Send } from '../../core/step/protocol';
import type { Joiner } from '../../transforms';
import type { Item, Stream } from '../shell';

/** The signatures of `$filter`. */
export interface FilterFactory {
  <T, Kept extends T>(fn: (item: T) => item is Kept): Stream<T, Kept>;
  <Seen, T = Seen>(fn: Looking<T, Seen>): Stream<T>;
}

/** The signature of `$watch`. */
export type WatchFactory = <Seen, T = Seen>(fn: Looking<T, Seen>) => Stream<T>;

/** A function that takes more than the items from above, such as `Boolean`, does not widen their type. */
type Looking<T, Seen> = ((item: NoInfer<T>) => unknown) & Probe<Seen, (item: Seen) => unknown>;

/** The signatures of `$count`. */
export interface CountFactory {
  <T>(): Stream<T, T | number>;
  <T, Extra = never>(
    on_end: (count: number, send: Send<T | Extra>) => unknown,
  ): Stream<T, T | Item<NoInfer<Extra>>>;
}

/** The signatures of `$intersperse`. */
export interface IntersperseFactory {
  <T, J = never>(mid?: Joiner<T, T, J>): Stream<T, T | NoInfer<J>>;
  <T, J = never>(ends: Joiner<T | null, T | null, J>, mid: Joiner<T, T, J>): Stream<T, T | NoInfer<J>>;
  <T, J = never>(
    start: Joiner<null, T, J>,
    mid: Joiner<T, T, J>,
    stop: Joiner<T, null, J>,
  ): Stream<T, T | NoInfer<J>>;
}
