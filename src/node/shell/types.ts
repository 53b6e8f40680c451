import type { Duplex } from 'node:stream';

declare const items: unique symbol;

/** A writable stream that is not ours, and so tells nothing of its items. */
export type ForeignWritable = NodeJS.WritableStream & { readonly [items]?: undefined };

/** The options of `.pipe()`. */
export interface PipeOptions {
  end?: boolean | undefined;
}

/** A real Duplex that takes items of type `In` and gives items of type `Out`. A source's `In` is `never`. */
export interface Stream<In = unknown, Out = In> extends Duplex {
  /** Carries the item types. It does not exist at run time. */
  readonly [items]: { input: (item: In) => void; output: Out };
  pipe<Next>(destination: Stream<Out, Next>, options?: PipeOptions): Stream<Out, Next>;
  pipe<Foreign extends ForeignWritable>(destination: Foreign, options?: PipeOptions): Foreign;
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<Out>;
}

/** Any stream of ours. */
export type AnyStream = Stream<never, unknown>;
