import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { hasMethod, isBytes } from '../../core/shapes';
import { show } from '../../core/show';
import { defineStep, planOf } from '../../core/step/define';
import type { SplitSettings } from '../../transforms/formats/split';
import { asBuffer } from '../bytes/as-buffer';
import { Encoder } from '../bytes/encoder';
import { openPacker } from '../compression/packer';
import { NO_PRESS } from '../compression/press';
import { fileReadBy, openForeign } from '../foreign/foreign';
import { openWeb, type WebReadable, type WebStream, type WebWritable } from '../foreign/web';
import { openPipeline } from '../join/pipeline';
import {
  isa_readable_stream,
  isa_stream,
  isa_writable_stream,
  isWebStream,
  stationOf,
  type AnyStream,
  type ForeignReadable,
  type ForeignWritable,
  type Station,
} from '../shell';
import { openSteps } from '../workers/steps';
import { withSignal, type CommonSettings } from './arguments';
import { openProgress } from './progress';
import type { KindFactory } from './registry';
import { encoderFor, openDecoding, openWriting, readTransfer, type Transfer } from './transfer';

/** The settings of the `stream` kind. */
export interface StreamSettings extends SplitSettings, CommonSettings {}

/** What the `stream` kind takes. */
export type AnyOtherStream = ForeignReadable | ForeignWritable | WebStream | AnyStream;

const WHERE = 'new_stream (stream)';

/** The `stream` kind. */
export const streamKind: KindFactory = (seed, hints, settings: StreamSettings) => {
  if (!isa_stream(seed) && !isWebStream(seed))
    throw badArgument('new_stream', 'stream', 'a Node stream or a web stream', seed);
  const transfer = readTransfer('stream', hints, settings, { read: [], write: [] });
  if (transfer.isAtomic)
    throw refusal("what a stream has taken cannot be taken back, so it has no 'atomic'. Leave it out.");
  const label = labelOf(seed as object);
  const name = `${transfer.action} ${label}`;
  const members =
    transfer.action === 'read' ? openRead(name, seed, transfer, settings) : openWrite(name, seed, transfer);
  return withSignal(members.length === 1 ? members[0] : openPipeline(members, { name }), settings);
};

function openRead(name: string, seed: unknown, transfer: Transfer, settings: StreamSettings): Station[] {
  const open = readerOf(seed);
  if (!open)
    throw refusal(`${labelOf(seed as object)} cannot be read. To write to it, add the hint 'write'.`);
  if (transfer.compression && (seed as { readableEncoding?: unknown }).readableEncoding)
    throw refusal('the stream gives text, in which compressed bytes are lost. Do not set its encoding.');
  // First, since it may refuse a setting, and then the stream must be as it was.
  const decoding = openDecoding(name, transfer, settings, { path: fileReadBy(seed as object) });
  // The decoders take strings too, which must not be decoded a second time.
  const needsBytes = transfer.compression !== undefined || decoding.length === 0;
  const progress = transfer.hasProgress
    ? openProgress(labelOf(seed as object), () => undefined, transfer)
    : [];
  return [open(), ...(needsBytes ? [openBytes(name)] : []), ...progress, ...decoding];
}

function openWrite(name: string, seed: unknown, transfer: Transfer): Station[] {
  const open = writerOf(seed);
  const label = labelOf(seed as object);
  if (!open) throw refusal(`${label} cannot be written to. To read it, leave out '${transfer.action}'.`);
  if (transfer.compression) return openWriting(name, transfer, () => [open()]);
  const encoder = encoderFor(name, transfer);
  const progress = transfer.hasProgress ? openProgress(label, () => undefined, transfer) : [];
  return [...progress, openPacker(name, encoder, NO_PRESS, [open()])];
}

/** Of a stream with two sides only the one is used, so that a socket can be read here and written to elsewhere. */
function readerOf(seed: unknown): (() => Station) | undefined {
  const own = stationOf(seed);
  if (own?.traits.isSource) return () => own;
  if (isa_readable_stream(seed))
    return platform.stdioOf(seed) === 'out' ? undefined : () => openForeign({ readable: seed });
  const side = isa_stream(seed) ? undefined : ((seed as { readable?: unknown }).readable ?? seed);
  return hasMethod(side, 'getReader') ? () => openWeb(side as WebReadable) : undefined;
}

function writerOf(seed: unknown): (() => Station) | undefined {
  if (isa_writable_stream(seed)) {
    const own = stationOf(seed);
    if (own) return () => own;
    return platform.stdioOf(seed) === 'in' ? undefined : () => openForeign({ writable: seed });
  }
  const side = isa_stream(seed) ? undefined : ((seed as { writable?: unknown }).writable ?? seed);
  return hasMethod(side, 'getWriter') ? () => openWeb(side as WebWritable) : undefined;
}

/** Makes Buffers of a stream's chunks, as a file would give. */
function openBytes(name: string): Station {
  const step = defineStep<unknown, Buffer>('$bytes', (send) => {
    const encoder = new Encoder(name, 'utf8', 'none');
    const pour = () => encoder.take().forEach((bytes) => send(asBuffer(bytes)));
    return {
      item(chunk) {
        if (typeof chunk !== 'string' && !isBytes(chunk)) {
          const fix = 'For a stream of other items, use { values: stream }.';
          throw fault('ERR_BAD_ITEM', name, `${show(chunk)} is neither a string nor bytes. ${fix}`);
        }
        encoder.add([chunk]);
        pour();
      },
      stop: () => (encoder.end(), pour()),
    };
  });
  return openSteps([planOf('new_stream', step)], { name, mode: 'bytes' });
}

function labelOf(stream: object): string {
  const stdio = platform.stdioOf(stream);
  if (stdio) return stdio === 'in' ? 'stdin' : (stream as { fd?: number }).fd === 2 ? 'stderr' : 'stdout';
  return stationOf(stream)?.traits.name ?? stream.constructor?.name ?? 'stream';
}

function refusal(message: string): Error {
  return fault('ERR_BAD_ARGUMENT', WHERE, message);
}
