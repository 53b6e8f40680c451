import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { planOf } from '../../core/step/define';
import { $decode } from '../../transforms/formats/decode';
import type { SplitSettings } from '../../transforms/formats/split';
import type { Station } from '../shell';
import { Encoder, ENCODINGS } from '../bytes/encoder';
import { splitPlans } from '../transforms/split';
import { openSteps } from '../workers/steps';
import { checkArguments } from './arguments';

/** What the hints of a file or a URL ask for. */
export interface Transfer {
  action: 'read' | 'write' | 'append';
  hasLines: boolean;
  hasProgress: boolean;
  isAtomic: boolean;
  /** None, or 'buffer', means bytes. */
  encoding: string | undefined;
}

const ACTIONS = ['read', 'write', 'append'];
const ENCODING_HINTS = [...ENCODINGS, 'buffer'];
const HINTS = [...ACTIONS, 'lines', 'progress', 'atomic', ...ENCODING_HINTS];

/** Reads and checks the hints of a file or a URL. `own` are the settings of the kind, for each direction. */
export function readTransfer(
  kind: string,
  givenHints: readonly string[],
  settings: { encoding?: unknown },
  own: { read: readonly string[]; write: readonly string[] },
): Transfer {
  const refuse = (message: string) => fault('ERR_BAD_ARGUMENT', `new_stream (${kind})`, message);
  const hints = givenHints.map((hint) =>
    ENCODING_HINTS.includes(hint.toLowerCase()) ? hint.toLowerCase() : hint,
  );
  const oneOf = (choices: string[]) => {
    const chosen = [...new Set(hints.filter((hint) => choices.includes(hint)))];
    if (chosen.length > 1) throw refuse(`the hints ${listed(chosen)} do not go together. Give one of them.`);
    return chosen[0] as string | undefined;
  };
  const action = (oneOf(ACTIONS) ?? 'read') as Transfer['action'];
  const hasLines = hints.includes('lines');
  const isAtomic = hints.includes('atomic');
  const ofLines = ['matcher', 'max_length'].find((key) => key in settings);
  if (ofLines && action === 'read' && !hasLines)
    throw refuse(`the setting '${ofLines}' needs the hint 'lines'. Add it.`);
  const ofReading = [...own.read, 'invalid', 'matcher', 'max_length'];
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
  return { action, hasLines, hasProgress: hints.includes('progress'), isAtomic, encoding };
}

/** Where the bytes of a read come from. */
export interface Origin {
  /** The path of the file, or that in the URL. */
  path?: string;
  /** The `content-encoding` of the answer, which is known before the first byte. */
  contentEncoding?(): string | undefined;
}

/** The streams of a write. `open` makes those that take the items to their target in the given way. */
export function openWriting(
  _name: string,
  transfer: Transfer,
  open: (transfer: Transfer) => Station[],
): Station[] {
  return open(transfer);
}

/** The stream that turns the bytes of a read into lines or text, if they are not to stay bytes. */
export function openDecoding(
  name: string,
  { hasLines, encoding }: Transfer,
  { matcher, invalid, max_length }: SplitSettings,
  _origin: Origin,
): Station[] {
  if (hasLines)
    return [openSteps(splitPlans({ matcher, invalid, max_length, encoding }), { speaksFor: name })];
  if (encoding === 'buffer' || (encoding ?? invalid) === undefined) return [];
  return [
    openSteps([planOf('new_stream', $decode({ encoding, invalid }))], { mode: 'text', speaksFor: name }),
  ];
}

/** What turns the items of a write into bytes. */
export function encoderFor(where: string, { hasLines, encoding }: Transfer): Encoder {
  const fix = hasLines ? undefined : "To write each item as a line, add the hint 'lines'.";
  return new Encoder(where, encoding === undefined || encoding === 'buffer' ? 'utf8' : encoding, fix);
}
