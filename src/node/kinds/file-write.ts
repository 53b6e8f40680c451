import { Destination, type WriteSettings } from '../files/destination';
import { anchored } from '../files/paths';
import { FileWriter } from '../files/writer';
import { openPipeline } from '../join/pipeline';
import { openStation, type Station } from '../shell';
import { openProgress } from './progress';
import { encoderFor, openWriting, type Transfer } from './transfer';

/** The settings that only a write takes. */
export const WRITE_SETTINGS = ['flush', 'mkdir'];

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
  const manner = { ...settings, isAppending: transfer.action === 'append', isAtomic: transfer.isAtomic };
  const writer = openStation({ name, isSink: true, isKeeper: true }, (station) => {
    const destination = new Destination(station, anchored(path), manner);
    return new FileWriter(station, destination, encoder, settings.highWaterMark || MOST_WAITING);
  });
  const progress = transfer.hasProgress ? openProgress(path, () => undefined, transfer) : [];
  return [...progress, writer];
}
