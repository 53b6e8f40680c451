import { Destination, type WriteSettings } from '../files/destination';
import type { Manner } from '../files/output';
import { anchored, pathOf } from '../files/paths';
import { bitsOf, constants } from '../files/system';
import { FileWriter } from '../files/writer';
import { openPipeline } from '../join/pipeline';
import { openStation, type Station } from '../shell';
import { openProgress } from './progress';
import { encoderFor, openWriting, type Transfer } from './transfer';

/** The settings that only a write takes. */
export const WRITE_SETTINGS = ['flush', 'mkdir', 'preserve'];

/** Bytes that may wait for the disk. */
const MOST_WAITING = 1024 * 1024;

/** The stream that writes a file. */
export function openWrite(path: string, transfer: Transfer, settings: WriteSettings): Station {
  const name = `${transfer.action} '${path}'`;
  const members = openWriting(name, transfer, (plain) => openWriter(name, path, plain, settings));
  return members.length === 1 ? members[0] : openPipeline(members, { name });
}

function openWriter(name: string, path: string, transfer: Transfer, settings: WriteSettings): Station[] {
  const encoder = encoderFor(name, transfer);
  const manner = mannerOf(transfer, settings, encoder.lineEnd);
  const writer = openStation({ name, isSink: true, isKeeper: true }, (station) => {
    const destination = new Destination(station, anchored(path), manner);
    return new FileWriter(station, destination, encoder, settings.highWaterMark || MOST_WAITING);
  });
  const progress = transfer.hasProgress ? openProgress(path, () => undefined, transfer) : [];
  return [...progress, writer];
}

function mannerOf({ action, isAtomic }: Transfer, settings: WriteSettings, lineEnd?: Uint8Array): Manner {
  const { flags, fd, start } = settings;
  const isAppending = action === 'append';
  const addsToEnd = flags === undefined ? isAppending : (bitsOf(flags) ?? 0) & constants().O_APPEND;
  const model = pathOf('new_stream', settings.preserve);
  return {
    ...settings,
    isAppending,
    isAtomic,
    preserve: model && anchored(model),
    lineEnd: addsToEnd && (fd ?? start) === undefined ? lineEnd : undefined,
  };
}
