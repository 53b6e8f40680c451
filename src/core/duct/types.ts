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

/** What an element takes counts for inference only where the one above does not tell what it gives. */
export type Weak<T> = [T] extends [unknown] ? T : never;

/** So a misfit is reported at the element that takes the items, and not at the one that gives them. */
type After<In, Out, Results> = Next<Weak<In>, Out, Results>;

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
    a: First & (Source<A> | Next<In, A, R>), b?: After<A, B, R>, c?: After<B, C, R>, d?: After<C, D, R>,
    e?: After<D, E, R>, f?: After<E, F, R>, g?: After<F, G, R>, h?: After<G, H, R>, i?: After<H, I, R>,
    j?: After<I, J, R>, k?: After<J, K, R>, ...rest: After<K, K, R>[]
  ): Joined<First, In, K, R>;
}
