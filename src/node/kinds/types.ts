import type { Values } from '../../core/duct/source';
import type { SourceDuct, Through } from '../../core/duct/types';
import type { Probe } from '../../core/step/inference';
import type { Chunk } from '../../transforms/formats/reading/piecewise';
import type { EngineSink, Member, Members, OpenEnded, Stage } from '../join/types';
import type { ForeignReadable, ForeignWritable, Giving, Item, Stream } from '../shell';
import type { EachTransform } from '../steps/remit';
import type { EachAsyncTransform } from '../steps/remit-async';
import type { CommonSettings } from './arguments';
import type { FileSettings } from './file';
import type { GlobSettings } from './glob';
import type { Kinds } from './registry';
import type { AnyOtherStream, StreamSettings } from './stream';
import type { UrlSettings } from './url';

/** A hint of the kinds `file`, `url` and `stream`. */
export type Hint = 'read' | Writing | 'lines' | 'progress' | 'atomic' | 'buffer' | Compression | Encoding;

/**
 * The signatures of `new_stream`. Those with members come first, since a call among the members keeps the
 * types of the first signature that was tried.
 */
// prettier-ignore
export interface NewStream {
  <Implied extends typeof implied, In, A = In, B = A, C = B, D = C, E = D, F = E, G = F, H = G, I = H, J = I, K = J, L = K>(
    kind: { pipeline: Readonly<Members<In, A, B, C, D, E, F, G, H, I, J, K, L>>; [implied]?: Implied },
    settings?: CommonSettings,
  ): Stream<In, Item<L>>;
  <In, Out = unknown, const List extends readonly Member[] = readonly Member[]>(
    kind: { pipeline: OpenEnded<List> | Long },
    settings?: CommonSettings,
  ): Stream<In, Out>;
  <In, Out = In>(
    kind: { duct: Through<In, Out> | EngineSink<In> },
    settings?: CommonSettings,
  ): Stream<In, Item<Out>>;
  <T>(kind: { values: Values<T> } | { duct: SourceDuct<T> }, settings?: CommonSettings): Stream<never, Item<T>>;
  <T>(settings?: CommonSettings): Stream<T, T>;
  <T>(kind: { pipeline: readonly [] }, settings?: CommonSettings): Stream<T, T>;
  <T>(hint: Devnull, settings?: CommonSettings): Stream<T, T>;
  <T extends Chunk>(kind: { text: T }, settings?: CommonSettings): Stream<never, T extends string ? string : T>;
  <In, Out = In>(kind: { transform: EachTransform<In, Out> }, settings?: CommonSettings): Stream<In, Out>;
  <In, Out = In>(hint: Async, kind: { transform: EachAsyncTransform<In, Out> }, settings?: CommonSettings): Stream<In, Out>;
  <In, Out = Buffer>(
    kind: { duplex: readonly [ForeignWritable | Stream<In, unknown>, ForeignReadable | Giving<Out>] },
    settings?: CommonSettings,
  ): Stream<In, Out>;
  <Name extends keyof Kinds>(...args: [...hints: HintOf<Name>[], kind: KindOf<Name>]): StreamOf<Name>;
  <Name extends keyof Kinds>(...args: [...hints: HintOf<Name>[], kind: KindOf<Name>, settings: SettingsOf<Name>]): StreamOf<Name>;
  (kind: Yielding<'glob', string | readonly string[]>, settings?: GlobSettings): Stream<never, string>;
  <T, H extends Hint = never, E extends string = never, I extends string = never>(
    ...args: [...hints: H[], kind: Yielding<'stream', AnyOtherStream>, settings: StreamSettings & { encoding?: E; invalid?: I }]
  ): Transfer<T, NoInfer<H>, NoInfer<E | I>>;
  <T, H extends Hint = never, E extends string = never, I extends string = never>(
    ...args: [...hints: H[], kind: { url: string | URL }, settings: UrlSettings & FileSettings & { encoding?: E; invalid?: I }]
  ): Transfer<T, NoInfer<H>, NoInfer<E | I>>;
  <T, H extends Hint = never, E extends string = never, I extends string = never>(
    ...args: [...hints: H[], kind: File, settings: FileSettings & { encoding?: E; invalid?: I }]
  ): Transfer<T, NoInfer<H>, NoInfer<E | I>>;
  <T, H extends Hint = never>(...args: [...hints: H[], kind: File | { url: string | URL } | Yielding<'stream', AnyOtherStream>]): Transfer<T, NoInfer<H>, never>;

  // Of many signatures that fail, TypeScript reports the last. This one repeats the first, so that the error stands on
  // the member that does not fit. For any other kind it has the wrong length, and is passed over.
  <Kind, In, A = In, B = A, C = B, D = C, E = D, F = E, G = F, H = G, I = H, J = I, K = J, L = K>(
    kind: { pipeline: Readonly<Members<In, A, B, C, D, E, F, G, H, I, J, K, L>> } & Probe<Kind, Kind>,
    ...rest: Kind extends { pipeline: unknown } ? [settings?: CommonSettings] : Twelve<never>
  ): Stream<In, Item<L>>;
}

/** No type argument of a user's fits this, so `new_stream<In, Out>` passes over the signature that infers. */
declare const implied: unique symbol;

/** More members than are checked. */
type Long = readonly [...Twelve<Member>, Stage, ...Stage[]];
type Twelve<T> = [T, T, T, T, T, T, T, T, T, T, T, T];

// Named, since TypeScript would try a signature with a literal parameter before all others.
type Devnull = 'devnull';
type Async = 'async';

type Writing = 'write' | 'append';
type Compression = 'gzip' | 'brotli' | 'zstd' | 'decompress';
type Encoding = BufferEncoding | Uppercase<BufferEncoding>;
type File = { file: string | URL } | { path: string | URL };

/** A built-in kind, unless the program has declared its own by that name. */
type Yielding<Name extends string, Seed> = Name extends keyof Kinds ? never : Record<Name, Seed>;

type Has<Given, Wanted> = [Extract<Given, Wanted>] extends [never] ? false : true;

/** The stream of a file or a URL. `T` is what comes from above; `Decoding` is what the settings ask for. */
type Transfer<T, Hints, Decoding> =
  Has<Hints, Writing> extends false
    ? Stream<never, Read<Hints | Decoding, Has<Hints, 'lines' | Encoding> | Has<Decoding, string>>>
    : Has<Hints, 'lines'> extends true
      ? Stream<T, T>
      : [T] extends [Chunk]
        ? Stream<T, T>
        : Stream<Chunk, Chunk>;

type Read<Asked, IsDecoded> =
  Has<Asked, 'buffer'> extends true ? Buffer : true extends IsDecoded ? string : Buffer;

type Factory<Name> = Kinds[Name & keyof Kinds];
type ArgumentsOf<Name> = Factory<Name> extends (...args: infer Args) => unknown ? Required<Args> : never;
type KindOf<Name extends PropertyKey> = Record<Name, unknown> &
  (Name extends unknown
    ? Record<Name, ArgumentsOf<Name> extends [infer Seed, ...unknown[]] ? Seed : unknown>
    : never);
type HintOf<Name> = ArgumentsOf<Name> extends [unknown, readonly (infer Own)[], ...unknown[]] ? Own : never;
type SettingsOf<Name> = ArgumentsOf<Name> extends [unknown, unknown, infer Own] ? Own : Record<string, never>;
type StreamOf<Name> =
  Factory<Name> extends (...args: never[]) => Stream<infer In, infer Out> ? Stream<In, Out> : Stream;
