import { platform } from '#platform';
import { badArgument, checkChoice, checkCount } from '../../core/check';
import { fault } from '../../core/errors';
import type { SplitSettings } from '../../transforms/formats/split';
import { Destination, type WriteSettings } from '../files/destination';
import { anchored, pathOf } from '../files/paths';
import { FileReader, type ReadSettings } from '../files/reader';
import { FileWriter } from '../files/writer';
import { openPipeline } from '../join/pipeline';
import type { Station } from '../shell/station';
import { openStation } from '../shell/stream';
import { withSignal, type CommonSettings } from './arguments';
import { openProgress } from './progress';
import type { KindFactory } from './registry';
import { encoderFor, openDecoding, readTransfer, type Transfer } from './transfer';

/** The settings of the `file` kind: those of Node's file streams, those of `$split`, and `mkdir`. */
export type FileSettings = ReadSettings & WriteSettings & SplitSettings & CommonSettings;

const WHERE = 'new_stream (file)';
const OPENING = ['flags', 'mode', 'fd', 'autoClose', 'emitClose', 'start', 'fs'];
const SETTINGS = { read: [...OPENING, 'end'], write: [...OPENING, 'flush', 'mkdir'] };

/** Bytes that may wait for the disk. */
const MOST_WAITING = 1024 * 1024;

/** The `file` kind. */
export const fileKind: KindFactory = (seed, hints, settings: FileSettings) => {
  platform.load(WHERE, 'fs');
  const transfer = readTransfer('file', hints, settings, SETTINGS);
  checkFileSettings(transfer, settings);
  const path = placeOf(seed, settings);
  return withSignal((transfer.action === 'read' ? openRead : openWrite)(path, transfer, settings), settings);
};

function openRead(path: string, transfer: Transfer, settings: FileSettings): Station {
  const name = `read '${path}'`;
  const decoding = openDecoding(name, transfer, settings);
  const { fd } = settings;
  const file = anchored(path);
  const reads = (typeof fd === 'object' ? fd?.fd : fd) ?? file;
  const source = openStation(
    { name, mode: 'bytes', isSource: true, reads },
    (station) => new FileReader(station, file, settings),
  );
  const progress = transfer.hasProgress
    ? openProgress(path, () => (source.worker as FileReader).total, transfer)
    : [];
  const members = [source, ...progress, ...decoding];
  return members.length === 1 ? source : openPipeline(members, { name });
}

function openWrite(path: string, transfer: Transfer, settings: FileSettings): Station {
  const name = `${transfer.action} '${path}'`;
  const encoder = encoderFor(name, transfer);
  const manner = { ...settings, isAppending: transfer.action === 'append', isAtomic: transfer.isAtomic };
  const writer = openStation({ name, isSink: true, isKeeper: true }, (station) => {
    const destination = new Destination(station, anchored(path), manner);
    return new FileWriter(station, destination, encoder, settings.highWaterMark || MOST_WAITING);
  });
  const progress = transfer.hasProgress ? openProgress(path, () => undefined, transfer) : [];
  return progress.length === 0 ? writer : openPipeline([...progress, writer], { name });
}

function placeOf(seed: unknown, { fd }: FileSettings): string {
  const path = pathOf(WHERE, seed);
  if (path !== undefined) return path;
  if (fd !== undefined && !seed) return `fd ${typeof fd === 'object' ? fd.fd : fd}`;
  throw badArgument('new_stream', 'file', 'a path or a file: URL', seed);
}

function checkFileSettings({ isAtomic }: Transfer, settings: FileSettings): void {
  const { start, end } = settings;
  if (start !== undefined) checkCount(WHERE, 'start', start);
  if (end !== undefined) checkCount(WHERE, 'end', end, start);
  for (const key of ['mkdir', 'flush', 'autoClose'] as const)
    checkChoice(WHERE, key, settings[key] ?? false, [true, false]);
  const clash = (['fd', 'flags', 'start'] as const).find((key) => settings[key] !== undefined);
  if (isAtomic && clash) {
    throw fault(
      'ERR_BAD_ARGUMENT',
      WHERE,
      `'atomic' writes a new file, so it cannot take '${clash}'. Leave one out.`,
    );
  }
}
