import { checkChoice } from '../../core/check';
import { fault } from '../../core/errors';
import type { SplitSettings } from '../../transforms/formats/split';
import { anchored } from '../files/paths';
import { FileReader, type ReadSettings } from '../files/reader';
import { bytesOfFollowing } from '../follow/follow';
import { openPipeline } from '../join/pipeline';
import { checkWording, type Wording } from '../lines/layout';
import { Pump } from '../pump/pump';
import { bytesOfShard, readShard, type Shard } from '../shard/shard';
import { openStation, type Station } from '../shell';
import { openProgress } from './progress';
import { openDecoding, type Transfer } from './transfer';

/** The settings of a file read. */
export interface FileReadSettings extends ReadSettings, SplitSettings {
  /** Waits for more at the end of the file, also across truncation and rotation, as `tail -F` does. */
  follow?: boolean;
  /** With 'lines', reads one of `count` shares of the file. All of them together give each line once. */
  shard?: Shard;
}

/** The settings that only a read takes. */
export const READ_SETTINGS = ['end', 'follow', 'shard'];

const WHERE = 'new_stream (file)';

/** The stream that reads a file. */
export function openRead(path: string, transfer: Transfer, settings: FileReadSettings): Station {
  const { fd, follow = false } = settings;
  checkChoice(WHERE, 'follow', follow, [true, false]);
  const shard = settings.shard === undefined ? undefined : readShard(WHERE, settings.shard);
  const wording = wordingOf(transfer, settings);
  if (follow || shard) checkByLines(shard ? 'shard' : 'follow', transfer, settings, wording);
  // Lines are counted from the start of the shard.
  const name = `read '${path}'${shard ? `, shard [${shard.join(', ')}]` : ''}`;
  const decoding = openDecoding(name, transfer, settings, { path });
  const file = anchored(path);
  const reads = (typeof fd === 'object' ? fd?.fd : fd) ?? file;
  const source = openStation({ name, mode: 'bytes', isSource: true, reads }, (station) => {
    if (shard)
      return new Pump(station, (pump) => bytesOfShard(pump, file, { ...settings, ...wording, shard }));
    if (follow) return new Pump(station, (pump) => bytesOfFollowing(pump, file, { ...settings, ...wording }));
    return new FileReader(station, file, settings);
  });
  const progress = transfer.hasProgress
    ? openProgress(path, () => (source.worker as FileReader | Pump).total, transfer)
    : [];
  const members = [source, ...progress, ...decoding];
  return members.length === 1 ? source : openPipeline(members, { name });
}

function wordingOf({ hasLines, encoding }: Transfer, { matcher, invalid }: FileReadSettings): Wording {
  const isBytes = !hasLines && (encoding ?? invalid) === undefined;
  return { matcher, encoding: isBytes ? 'buffer' : encoding };
}

/** Both settings find line ends in the file's own bytes, and choose for themselves which bytes to read. */
function checkByLines(
  own: 'shard' | 'follow',
  transfer: Transfer,
  settings: FileReadSettings,
  wording: Wording,
): void {
  const refuse = (message: string) => fault('ERR_BAD_ARGUMENT', WHERE, message);
  if (own === 'shard' && !transfer.hasLines)
    throw refuse("the setting 'shard' needs the hint 'lines'. Add it.");
  if (transfer.compression) {
    const fix =
      own === 'shard'
        ? 'Unpack the file first, or give each process files of its own.'
        : 'Follow the plain file.';
    throw refuse(
      `'${own}' does not go with '${transfer.compression}': compressed data has no lines to cut at. ${fix}`,
    );
  }
  const clashes = own === 'shard' ? (['start', 'end', 'follow'] as const) : (['end', 'fd'] as const);
  const clash = clashes.find((key) => (settings[key] ?? false) !== false);
  if (clash) throw refuse(`the settings '${own}' and '${clash}' do not go together. Leave one out.`);
  checkWording(WHERE, own, wording);
}
