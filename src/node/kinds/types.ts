import type { Values } from '../../core/duct/source';
import type { SinkDuct, SourceDuct, Through } from '../../core/duct/types';
import type { Member } from '../join/members';
import type { Stream } from '../shell/types';
import type { Transform } from '../steps/remit';
import type { AsyncTransform } from '../steps/remit-async';
import type { CommonSettings } from './arguments';
import type { FileSettings } from './file';

/** A hint of the kinds `file` and `url`. */
export type Hint = 'read' | 'write' | 'append' | 'lines' | 'progress' | 'atomic' | 'buffer' | BufferEncoding;

type Place = { file: string | URL } | { path: string | URL };

type Has<Hints extends Hint[], Wanted> = [Extract<Hints[number], Wanted>] extends [never] ? false : true;

/** The signatures of `new_stream`. */
export interface NewStream {
  <T>(settings?: CommonSettings): Stream<T, T>;
  <T>(hint: 'devnull', settings?: CommonSettings): Stream<T, T>;
  <T extends string | Uint8Array>(
    kind: { text: T },
    settings?: CommonSettings,
  ): Stream<never, T extends string ? string : T>;
  <T>(kind: { values: Values<T> } | { duct: SourceDuct<T> }, settings?: CommonSettings): Stream<never, T>;
  <In, Out = In>(
    kind: { duct: Through<In, Out> | SinkDuct<In, unknown> },
    settings?: CommonSettings,
  ): Stream<In, Out>;
  <In, Out = In>(kind: { transform: Transform<In, Out> }, settings?: CommonSettings): Stream<In, Out>;
  <In, Out = In>(
    hint: 'async',
    kind: { transform: AsyncTransform<In, Out> },
    settings?: CommonSettings,
  ): Stream<In, Out>;
  <In, Out = unknown>(kind: { pipeline: readonly Member[] }, settings?: CommonSettings): Stream<In, Out>;
  <In, Out = Buffer>(
    kind: { duplex: readonly [NodeJS.WritableStream, NodeJS.ReadableStream] },
    settings?: CommonSettings,
  ): Stream<In, Out>;
  <Hints extends Hint[], T>(
    ...args: [...Hints, Place] | [...Hints, Place, FileSettings]
  ): Has<Hints, 'write' | 'append'> extends true ? Stream<T, T> : Stream<never, string>;
}
