import { platform } from '#platform';
import { badArgument, checkChoice, checkCount } from '../../core/check';
import { fault } from '../../core/errors';
import type { WriteSettings } from '../files/destination';
import { isGiven } from '../files/opening';
import { pathOf } from '../files/paths';
import { addProperties } from '../files/properties';
import { withSignal, type CommonSettings } from './arguments';
import { openRead, READ_SETTINGS, type FileReadSettings } from './file-read';
import { openWrite, WRITE_SETTINGS } from './file-write';
import type { KindFactory } from './registry';
import { readTransfer, type Transfer } from './transfer';

/** The settings of the `file` kind: those of Node's file streams, those of `$split`, `mkdir` and `preserve`. */
export type FileSettings = FileReadSettings & WriteSettings & CommonSettings;

const WHERE = 'new_stream (file)';
const OPENING = ['flags', 'mode', 'fd', 'autoClose', 'emitClose', 'start', 'fs'];
const SETTINGS = { read: [...OPENING, ...READ_SETTINGS], write: [...OPENING, ...WRITE_SETTINGS] };
/** The hints and settings with which a read gives the whole file as it is. */
const AS_STORED = [
  'read',
  'buffer',
  'progress',
  'highWaterMark',
  'signal',
  'flags',
  'autoClose',
  'emitClose',
];

/** The `file` kind. */
export const fileKind: KindFactory = (seed, hints, settings: FileSettings) => {
  platform.load(WHERE, 'fs');
  const transfer = readTransfer('file', hints, settings, SETTINGS);
  checkFileSettings(transfer, settings);
  const path = placeOf(seed, settings);
  const isRead = transfer.action === 'read';
  const station = (isRead ? openRead : openWrite)(path, transfer, settings);
  const isAsStored =
    isRead && hints.every((hint) => AS_STORED.includes(hint)) && !/^\/(dev|proc|sys)\//.test(path);
  addProperties(station, isGiven(settings) ? undefined : path, {
    isRead,
    hasSize: isAsStored && Object.keys(settings).every((key) => AS_STORED.includes(key)),
  });
  return withSignal(station, settings);
};

function placeOf(seed: unknown, { fd }: FileSettings): string {
  const path = pathOf(WHERE, seed);
  if (path !== undefined) return path;
  if (fd !== undefined && !seed) return `fd ${typeof fd === 'object' ? fd.fd : fd}`;
  throw badArgument('new_stream', 'file', 'a path or a file: URL (other URLs go under { url })', seed);
}

function checkFileSettings({ isAtomic }: Transfer, settings: FileSettings): void {
  const { start, end, preserve } = settings;
  if (start !== undefined) checkCount(WHERE, 'start', start);
  if (end !== undefined) checkCount(WHERE, 'end', end, start);
  for (const key of ['mkdir', 'flush', 'autoClose'] as const)
    checkChoice(WHERE, key, settings[key] ?? false, [true, false]);
  if (preserve !== undefined && pathOf(WHERE, preserve) === undefined)
    throw badArgument(WHERE, 'preserve', 'the path of the file whose mode and times to take', preserve);
  if (preserve !== undefined && settings.mode !== undefined)
    throw fault('ERR_BAD_ARGUMENT', WHERE, "'preserve' and 'mode' both give the mode. Leave one out.");
  const clash = (['fd', 'flags', 'start'] as const).find((key) => settings[key] !== undefined);
  if (isAtomic && clash) {
    throw fault(
      'ERR_BAD_ARGUMENT',
      WHERE,
      `'atomic' writes a new file, so it cannot take '${clash}'. Leave one out.`,
    );
  }
}
