import { platform } from '#platform';
import { fault } from '../../core/errors';
import { isLiteral, readDecoding } from '../../transforms/formats/decoding/encodings';
import { findSign, MARKS, SIGNS, Utf16Watch } from '../../transforms/formats/decoding/signs';

/** What a read was told about a file's lines. */
export interface Wording {
  /** 'buffer' for bytes that are not decoded. */
  encoding: string | undefined;
  matcher: string | undefined;
}

/** How a file's lines look as bytes. */
export interface Layout {
  /** The encoding, or 'buffer'. */
  name: string;
  /** The bytes of a code unit. Lines start at its multiples. */
  unit: 1 | 2;
  /** The byte-order mark that makes the decoder take this encoding. Empty for code pages. */
  mark: Buffer;
  /** How many of the file's first bytes are that mark. */
  markLength: number;
  /** The matcher, or else LF and CR. */
  ends: Buffer[];
}

/** How much of a file's start `layoutOf` wants to see. */
export const HEAD = 1024;

const UNICODE = /^utf-(8|16le|16be)$/;
/** The later bytes of a character may be those of a digit or a letter, but of nothing lower. */
const MULTI_BYTE = /^(shift_jis|gbk|gb18030|big5|euc-)/;

/** Refuses an encoding or a matcher whose line ends cannot be found without decoding from the start. */
export function checkWording(where: string, setting: string, { encoding, matcher = '' }: Wording): void {
  if (String(encoding).toLowerCase() === 'buffer') return;
  const name = readDecoding(where, { encoding }).name ?? 'utf-8';
  const isOpaque = (isLiteral(name) && name !== 'binary') || name.startsWith('iso-2022');
  const limit = UNICODE.test(name) ? Infinity : MULTI_BYTE.test(name) ? 0x30 : 0x80;
  if (!isOpaque && [...String(matcher)].every((character) => character.charCodeAt(0) < limit)) return;
  const what = isOpaque ? 'line ends' : `the matcher '${matcher}'`;
  const fix = `Convert the file to UTF-8, or leave out '${setting}'.`;
  throw fault(
    'ERR_BAD_ARGUMENT',
    where,
    `'${setting}' cannot find ${what} in the bytes of '${name}'. ${fix}`,
  );
}

/** Takes the start of a file as the decoder would, and refuses what that would. */
export function layoutOf(where: string, head: Buffer, { encoding, matcher }: Wording): Layout {
  const name =
    encoding?.toLowerCase() === 'buffer' ? 'buffer' : encodingOf(where, head, { encoding, matcher });
  const unit = name.startsWith('utf-16') ? 2 : 1;
  const encode = (text: string) => {
    const bytes = platform.Buffer.from(text, unit === 2 ? 'utf16le' : 'utf8');
    return name === 'utf-16be' ? bytes.swap16() : bytes;
  };
  const mark = encode(UNICODE.test(name) ? '\ufeff' : '');
  const markLength = head.subarray(0, mark.length).equals(mark) ? mark.length : 0;
  return { name, unit, mark, markLength, ends: (matcher ? [matcher] : ['\n', '\r']).map(encode) };
}

/** Whether more bytes may yet give a file that starts so another layout. */
export function isUndecided(head: Buffer): boolean {
  return findSign(SIGNS, head, false) === 'wait';
}

/** Where `end` is next found in `bytes`, which start with a whole code unit. -1 if nowhere. */
export function indexOfEnd(bytes: Buffer, end: Buffer, from: number, unit: number): number {
  let index = bytes.indexOf(end, from);
  while (index >= 0 && index % unit !== 0) index = bytes.indexOf(end, index + 1);
  return index;
}

function encodingOf(where: string, head: Buffer, { encoding, matcher }: Wording): string {
  const { name } = readDecoding(where, {
    encoding: encoding ?? (matcher?.includes('\0') ? 'utf-8' : undefined),
  });
  const found = findSign(name === undefined ? SIGNS : isLiteral(name) ? [] : MARKS, head, true);
  const sign = found === 'wait' ? undefined : found;
  if (sign?.refusal) throw fault('ERR_BAD_BYTES', where, sign.refusal, { line: 1 });
  const known = sign?.name ?? name;
  if (known) return known;
  const watch = new Utf16Watch();
  watch.screen(head);
  if (!watch.name) return 'utf-8';
  const fix = `Set encoding: '${watch.name}', or encoding: 'utf-8' if the zero bytes are data.`;
  throw fault(
    'ERR_BAD_BYTES',
    where,
    `the file has zero bytes, as UTF-16 without a byte-order mark has. ${fix}`,
  );
}
