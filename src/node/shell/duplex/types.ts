/// <reference types="node" preserve="true" />
import type { Duplex, Readable } from 'node:stream';
import type { NULL } from '../../../core/symbols';

declare const items: unique symbol;

/**
 * A real Duplex that takes items of type `In` and gives items of type `Out`. A source's `In` is `never`.
 *
 * Node's own types ask for streams of text or bytes. The signatures with `this: never`, which no call can
 * choose, and the type parameters of `write` and `end` let a stream of other items stand there too.
 */
export interface Stream<in In = unknown, out Out = In> extends Duplex {
  /** Carries the item types. It does not exist at run time. */
  readonly [items]: { input: (item: In) => void; output: Out };

  /** Of a file read or write: the path as it was given, and the bytes that have passed. */
  readonly path?: string;
  readonly bytesRead?: number;
  readonly bytesWritten?: number;

  pipe<Next, T extends Out = Out>(destination: Stream<Out, Next>, options?: PipeOptions): Stream<T, Next>;
  pipe<Foreign extends ForeignWritable>(destination: Foreign, options?: PipeOptions): Foreign;

  write<T extends In>(item: T, callback?: Written): boolean;
  write<T extends In>(item: T, encoding: BufferEncoding, callback?: Written): boolean;
  end(callback?: () => void): this;
  end<T extends In>(item: T, callback?: () => void): this;
  end<T extends In>(item: T, encoding: BufferEncoding, callback?: () => void): this;

  read(this: never): never;
  read(size?: number): Out | null;
  [Symbol.asyncIterator]<Decoy>(this: never): Decoy;
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<Out>;
  iterator(options?: { destroyOnReturn?: boolean }): NodeJS.AsyncIterator<Out>;
  toArray(options?: { signal?: AbortSignal }): Promise<Out[]>;

  on: Listen<Out, this>;
  once: Listen<Out, this>;
  addListener: Listen<Out, this>;
  prependListener: Listen<Out, this>;
  prependOnceListener: Listen<Out, this>;
}

/** Any stream of ours. */
export type AnyStream = Stream<never, unknown>;

/** A value as it travels in a stream, where `NULL` stands in for null and undefined. */
export type Item<T> = T extends null | void ? typeof NULL : T;

/** The options of `.pipe()`. */
export interface PipeOptions {
  end?: boolean | undefined;
}

/** A stream of ours, by its output alone. */
export interface Giving<Out> {
  readonly [items]: { output: Out };
}

/** Keeps our streams out of a looser type, where their item types would go unchecked. */
export interface NotOurs {
  readonly [items]?: undefined;
}

/** A writable stream of any other library, by its shape. It tells nothing of what it takes. */
export interface ForeignWritable extends NotOurs {
  on(...args: never[]): unknown;
  write(...args: never[]): boolean;
  end(...args: never[]): unknown;
}

/** A readable stream of any other library, by its shape. Its items are what its own types say. */
export interface ForeignReadable<Out = unknown> extends NotOurs, MaybeIterable<Out> {
  on(...args: never[]): unknown;
  pipe(...args: never[]): unknown;
}

/** Where a foreign stream tells the type of its items. */
export interface MaybeIterable<Out> {
  [Symbol.asyncIterator]?(): AsyncIterator<Out>;
}

type Written = (error: Error | null | undefined) => void;

interface Listen<Out, This> {
  (event: 'data', listener: (item: Out) => void): This;
  (event: 'error', listener: (error: Error) => void): This;
  (event: 'pipe' | 'unpipe', listener: (source: Readable) => void): This;
  <Name extends string | symbol, Listener extends (...args: never[]) => void>(
    event: Exclude<Name, 'data'>,
    listener: Listener,
  ): This;
}
