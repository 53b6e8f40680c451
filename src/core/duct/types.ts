import type { Step } from '../step/protocol';
import type { Sink } from './sink';
import type { Values } from './source';

declare const items: unique symbol;

/** What every duct tells about itself. */
export interface Duct {
  readonly type?: 'source' | 'through' | 'sink' | 'circuit';
  readonly is_empty?: true;
  readonly is_single?: true;
  /** The flat list of its elements. */
  readonly transforms: readonly unknown[];
  readonly mode: 'sync' | 'async';
  /** One list per element after the source, with the items that now wait before it. */
  readonly buckets: unknown[][];
}

/** A source followed by any number of steps. */
export interface SourceDuct<Out> extends Duct {
  readonly type: 'source';
  readonly [items]?: { output: Out };
}

/** A row of steps. */
export interface ThroughDuct<In, Out = In> extends Duct {
  readonly type?: 'through';
  readonly [items]?: { input: (item: In) => void; output: Out };
}

/** Any number of steps followed by a sink. */
export interface SinkDuct<In, Results> extends Duct {
  readonly type: 'sink';
  readonly [items]?: { input: (item: In) => void; results: Results };
}

/** A duct that runs. Awaiting it gives the collected results. */
export interface Circuit<Results> extends Duct, Pick<Promise<Results>, 'then' | 'catch' | 'finally'> {
  readonly type: 'circuit';
}

/** What can stand first in a duct and give it items. */
export type Source<Out> = Values<Out> | SourceDuct<Out>;

/** What can stand in the middle of a duct. */
export type Through<In, Out = In> = Step<In, Out> | ThroughDuct<In, Out>;

/** What can follow another element. `Results` stays `never` unless a sink stands somewhere. */
type Next<In, Out, Results> = Through<In, Out> | Sink<In, Results> | SinkDuct<In, Results>;

type FromSource<Out, Results> = [Results] extends [never] ? SourceDuct<Out> : Circuit<Results>;
type FromThrough<In, Out, Results> = [Results] extends [never] ? ThroughDuct<In, Out> : SinkDuct<In, Results>;

type Joined<First, In, Out, Results> = [First] extends [Source<unknown>]
  ? FromSource<Out, Results>
  : FromThrough<In, Out, Results>;

/**
 * The item type may change at each of the first ten steps. Nest ducts for more changes than that.
 * There is one signature for all shapes, since a callback keeps the parameter types of an overload that failed.
 */
// prettier-ignore
export interface Pull {
  <T>(): ThroughDuct<T>;
  <First, In, A = In, B = A, C = B, D = C, E = D, F = E, G = F, H = G, I = H, J = I, K = J, R = never>(
    a: First & (Source<A> | Next<In, A, R>), b?: Next<A, B, R>, c?: Next<B, C, R>, d?: Next<C, D, R>,
    e?: Next<D, E, R>, f?: Next<E, F, R>, g?: Next<F, G, R>, h?: Next<G, H, R>, i?: Next<H, I, R>,
    j?: Next<I, J, R>, k?: Next<J, K, R>, ...rest: Next<K, K, R>[]
  ): Joined<First, In, K, R>;
}
