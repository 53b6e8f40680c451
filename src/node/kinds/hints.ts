import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { ENCODINGS } from '../bytes/encoder';
import { zlib, zstd, type Format } from '../compression/formats';
import { checkArguments } from './arguments';

/** What the hints of a file, a URL or a stream ask for. */
export interface Transfer {
  action: 'read' | 'write' | 'append';
  hasLines: boolean;
  hasProgress: boolean;
  isAtomic: boolean;
  /** None, or 'buffer', means bytes. */
  encoding: string | undefined;
  compression: Format | 'decompress' | undefined;
  /** The bytes go after others, to which more may be added later or at the same time. */
  isJoining: boolean;
}

const ACTIONS = ['read', 'write', 'append'];
const ENCODING_HINTS = [...ENCODINGS, 'buffer'];
const COMPRESSIONS = ['gzip', 'brotli', 'zstd', 'decompress'];
const HINTS = [...ACTIONS, 'lines', 'progress', 'atomic', ...COMPRESSIONS, ...ENCODING_HINTS];
const OF_LINES = ['matcher', 'max_length', 'detach'];

/** Reads and checks the hints of a file, a URL or a stream. `own` are the settings of the kind, for each direction. */
export function readTransfer(
  kind: string,
  givenHints: readonly string[],
  settings: { encoding?: unknown; flags?: unknown },
  own: { read: readonly string[]; write: readonly string[] },
): Transfer {
  const refuse = (message: string) => fault('ERR_BAD_ARGUMENT', `new_stream (${kind})`, message);
  const hints = givenHints.map((hint) =>
    ENCODING_HINTS.includes(hint.toLowerCase()) ? hint.toLowerCase() : hint,
  );
  const oneOf = (choices: string[]) => {
    const chosen = hints.filter((hint, at) => choices.includes(hint) && hints.indexOf(hint) === at);
    if (chosen.length > 1) throw refuse(`the hints ${listed(chosen)} do not go together. Give one of them.`);
    return chosen[0] as string | undefined;
  };
  const action = (oneOf(ACTIONS) ?? 'read') as Transfer['action'];
  const hasLines = hints.includes('lines');
  const isAtomic = hints.includes('atomic');
  const ofLines = OF_LINES.find((key) => (settings as Record<string, unknown>)[key] !== undefined);
  if (ofLines && action === 'read' && !hasLines)
    throw refuse(`the setting '${ofLines}' needs the hint 'lines'. Add it.`);
  const ofReading = [...own.read, 'invalid', ...OF_LINES];
  checkArguments(
    kind,
    { hints, settings },
    { hints: HINTS, settings: ['encoding', ...(action === 'read' ? ofReading : own.write)] },
  );
  if (isAtomic && action === 'read')
    throw refuse("the hint 'atomic' is for writing. Add 'write' or 'append'.");
  const hinted = oneOf(ENCODING_HINTS);
  const encoding = (settings.encoding ?? hinted) as string | undefined;
  if (hinted && hinted !== String(encoding).toLowerCase()) {
    throw refuse(`the hint '${hinted}' and the encoding '${encoding}' do not go together. Give one of them.`);
  }
  const compression = oneOf(COMPRESSIONS) as Transfer['compression'];
  // To a URL, 'append' is a POST with a body of its own.
  const isAdding = kind !== 'url' && (action === 'append' || /^s?a/.test(String(settings.flags)));
  if (compression === 'decompress' && action !== 'read')
    throw refuse("the hint 'decompress' is for reading. To write, give 'gzip', 'brotli' or 'zstd'.");
  if (compression === 'brotli' && action !== 'read' && isAdding)
    throw refuse("nothing can be appended to brotli data. Use 'gzip' or 'zstd', or 'write'.");
  if (compression === 'zstd') zstd(`new_stream (${kind})`);
  else if (compression) zlib();
  const hasProgress = hints.includes('progress');
  return { action, hasLines, hasProgress, isAtomic, encoding, compression, isJoining: isAdding && !isAtomic };
}
