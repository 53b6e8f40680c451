// TypeScript carries only one signature of a factory through `lift`, and knows nothing of `NULL`.
// These are the full signatures of the transforms that this concerns.
import type { Send } from '../../core/step/protocol';
import type { Fields } from '../../transforms/formats/reading/fields';
import type { Chunk } from '../../transforms/formats/reading/piecewise';
import type * as steps from '../../transforms/with-core';
import type { Joiner, ParseCsvSettings, SortSettings, SplitTsvSettings } from '../../transforms/with-core';
import type { Item, Stream } from '../shell/types';
import type { Silent } from '../steps/arity';

/** The signature of `$map`. */
export type MapFactory = <In, Out>(fn: (item: In) => Out) => Stream<In, Item<Out>>;

/** The signatures of `$filter`. */
export interface FilterFactory {
  <T, Kept extends T>(fn: (item: T) => item is Kept): Stream<T, Kept>;
  <Seen, T = Seen>(fn: Looking<T, Seen>): Stream<T>;
}

/** The signature of `$watch`. */
export type WatchFactory = <Seen, T = Seen>(fn: Looking<T, Seen>) => Stream<T>;

/** A function that takes more than the items from above, such as `Boolean`, does not widen their type. */
type Looking<T, Seen> = ((item: NoInfer<T>) => unknown) | Silent<[item: Seen], never>;

/** The signatures of `$reduce`. */
export interface ReduceFactory {
  <T>(fn: (value: T, item: T) => T): Stream<T>;
  <T, Value>(fn: (value: Value, item: T) => Value, initial: Value): Stream<T, Item<Value>>;
}

/** The signatures of `$count`. */
export interface CountFactory {
  <T>(): Stream<T, T | number>;
  <T, Extra = never>(
    on_end: (count: number, send: Send<T | Extra>) => unknown,
  ): Stream<T, T | Item<NoInfer<Extra>>>;
}

/** The signatures of `$spread`. */
export interface SpreadFactory {
  <T>(settings?: { indexed?: false }): Stream<readonly T[], Item<T>>;
  <T>(settings: { indexed: true }): Stream<readonly T[], [number, T]>;
  <T>(settings: steps.SpreadSettings): Stream<readonly T[], Item<T> | [number, T]>;
}

/** The signature of `$surround`. */
export type SurroundFactory = <T, Extra = never>(
  settings: steps.SurroundSettings<Extra>,
) => Stream<T, T | Item<NoInfer<Extra>>>;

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

/** The signatures of `$sort`. */
export interface SortFactory {
  <T, Name extends keyof T>(settings: SortSettings<T, T[Name]> & { key: Name }): Stream<T>;
  <T, Key = T>(settings?: SortSettings<T, Key>): Stream<T>;
}

/** The signatures of `$decode`. */
export interface DecodeFactory {
  (encoding?: string, settings?: Pick<steps.DecodingSettings, 'invalid'>): Stream<Chunk, string>;
  (settings: steps.DecodingSettings): Stream<Chunk, string>;
}

/** The signatures of `$parse_csv`. */
export interface ParseCsvFactory {
  (settings: ParseCsvSettings & { headers: false }): Stream<Chunk, string[]>;
  <Name extends string>(
    settings: ParseCsvSettings & { headers: readonly Name[] },
  ): Stream<Chunk, Record<Name, string>>;
  (settings?: ParseCsvSettings & { headers?: true }): Stream<Chunk, Fields>;
  (settings?: ParseCsvSettings): Stream<Chunk, Fields | string[]>;
}

/** The signatures of `$split_tsv`. */
export interface SplitTsvFactory {
  (settings: SplitTsvSettings & { names: NonNullable<SplitTsvSettings['names']> }): Stream<Chunk, Fields>;
  (settings?: SplitTsvSettings & { names?: undefined }): Stream<Chunk, string[]>;
  (settings?: SplitTsvSettings): Stream<Chunk, Fields | string[]>;
}

/** The signature of `$parse_json_lines`. */
export type ParseJsonLinesFactory = <Value = unknown>(
  settings?: steps.ParseJsonLinesSettings,
) => Stream<Chunk, Item<Value>>;
