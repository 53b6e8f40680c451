import type { Collector, Sink } from '../../core/duct/sink';
import type { GeneratorOptions } from '../../core/duct/source';
import type { Duct, SinkDuct, SourceDuct, ThroughDuct, Weak } from '../../core/duct/types';
import type { Send } from '../../core/step/protocol';
import type { WebReadable, WebWritable } from '../foreign/web';
import type { ForeignReadable, ForeignWritable, Giving, MaybeIterable, NotOurs, Stream } from '../shell';
import type { Longer, Silent } from '../steps/arity';

/** What can stand anywhere in a pipeline. Where nothing is known of `In`, any input type will do. */
export type Stage<In = unknown, Out = unknown> = GeneratorStage<In, Out> | OtherStage<In, Out>;

type OtherStage<In, Out> =
  | Stream<In, Out>
  | Silent<[source: AsyncIterable<In>, options: GeneratorOptions], AsyncIterable<Out>>
  | Longer<[source: never], [item: In, send: Send<Out>], void>
  | ThroughDuct<In, Out>
  | EngineSink<In>
  | (ForeignWritable & MaybeIterable<Out>)
  | { writable: WebWritable; readable: WebReadable & MaybeIterable<Out> }
  | WebWritable
  | (unknown extends In ? Unchecked<Out> : never);

/** A sink of the engine, alone or below steps. What it collects is left out, or `pull` would infer it. */
export type EngineSink<In> =
  | Sink<In, In[]>
  | { sink: true | Collector<In> }
  | (Duct & { type: 'sink' } & {
      [Items in keyof SinkDuct<In, unknown> & symbol]?: { input: (item: In) => void };
    });

/** What can stand only first. */
export type Origin<Out = unknown> =
  | ForeignReadable<Out>
  | (WebReadable & MaybeIterable<Out>)
  | SourceDuct<Out>
  | ((Iterable<Out> | AsyncIterable<Out>) & object & NotOurs)
  | Silent<[options: GeneratorOptions], Iterable<Out> | AsyncIterable<Out>>;

/** What can stand in a pipeline. */
export type Member<In = unknown, Out = unknown> = Stage<In, Out> | Origin<Out>;

/** One stage, or a list of them in a row, that takes items of type `In`. */
export type Branch<In, Out = unknown> = Stage<In, Out> | readonly [Stage<In>, ...Stage[]];

/** Refuses a list that is written out, so that a signature that checks its members has the last word. */
export type OpenEnded<List extends readonly unknown[]> = number extends List['length'] ? List : never;

/** Members in a row, each checked against the one above it as far as the twelfth. */
// prettier-ignore
export type Members<In, A, B, C, D, E, F, G, H, I, J, K, L, Or = never> = [
  a: [Or] extends [never] ? Member<In, A> : First<In, A>, b?: Next<A, B, Or>, c?: Next<B, C, Or>, d?: Next<C, D, Or>, e?: Next<D, E, Or>,
  f?: Next<E, F, Or>, g?: Next<F, G, Or>, h?: Next<G, H, Or>, i?: Next<H, I, Or>, j?: Next<I, J, Or>,
  k?: Next<J, K, Or>, l?: Next<K, L, Or>,
];

/** The second signature keeps a step in the same place from taking `AsyncIterable` for its item type. */
type GeneratorStage<In, Out> = { (source: AsyncIterable<In>): AsyncIterable<Out>; (): never };

/** In `run` nothing stands above the first member, so a generator function there gets the options of a source. */
type First<In, Out> =
  | { (options: GeneratorOptions): Iterable<Out> | AsyncIterable<Out>; (): never }
  | OtherStage<In, Out>
  | Origin<Out>;

type Next<In, Out, Or> = Stage<Weak<In>, Out> | Or;

type Unchecked<Out> =
  | Giving<Out>
  | Silent<[source: never, options: GeneratorOptions], AsyncIterable<Out>>
  | Silent<[item: never, send: Send<Out>], void>
  | ThroughDuct<never, Out>
  | EngineSink<never>;
