import type { AnyStream, ForeignWritable, Giving, Item } from '../shell';
import type { DROP, PASS } from './routes';
import type { Branch } from './types';

/** Where an item goes: to a track, past them all, nowhere, or ahead to a stream further down. */
export type TrackKey = string | number | typeof PASS | typeof DROP | AnyStream | ForeignWritable;

/** What the function of a `$select` decides for an item. */
export interface Dispatch<Data = unknown> {
  key: TrackKey | readonly TrackKey[];
  /** Replaces the item. */
  data?: Data;
}

/** The tracks of a `$select`. `Out` is not inferred, which leaves each track its own output type. */
export type Tracks<In, Out> = Readonly<Record<string, Track<In, Out>>> | readonly Track<In, Out>[];

/** What the tracks get: `data` where there is one, or else the item. */
export type Carried<In, Verdict> = [Verdict] extends [never] ? In : DataOf<In, Verdict>;

/** What comes out of the tracks, and what passes them. */
export type Merged<In, Verdict extends Dispatch, Given> =
  | OutputOf<Given extends readonly (infer One)[] ? One : Given[keyof Given]>
  | (typeof PASS extends KeysOf<Verdict['key']> ? Carried<In, Verdict> : never);

type Track<In, Out> = Branch<NoInfer<In>, NoInfer<Out>>;
type DataOf<In, Verdict> = Verdict extends { data: infer Data }
  ? Replaced<In, Data>
  : Verdict extends { key: unknown; data?: infer Data }
    ? In | ('data' extends keyof Verdict ? Replaced<In, Data> : never)
    : In;
type Replaced<In, Data> = Data extends undefined ? In : Item<Data>;
type KeysOf<Key> = Key extends readonly (infer One)[] ? One : Key;
type OutputOf<One> = One extends Giving<infer Out> | readonly [...unknown[], Giving<infer Out>]
  ? Out
  : unknown;
