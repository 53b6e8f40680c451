import type { SplitSettings } from '../../transforms/formats/split';
import { anchored } from '../files/paths';
import { FileReader, type ReadSettings } from '../files/reader';
import { openPipeline } from '../join/pipeline';
import { openStation, type Station } from '../shell';
import { openProgress } from './progress';
import { openDecoding, type Transfer } from './transfer';

/** The settings of a file read. */
export type FileReadSettings = ReadSettings & SplitSettings;

/** The settings that only a read takes. */
export const READ_SETTINGS = ['end'];

/** The stream that reads a file. */
export function openRead(path: string, transfer: Transfer, settings: FileReadSettings): Station {
  const name = `read '${path}'`;
  const decoding = openDecoding(name, transfer, settings, { path });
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
