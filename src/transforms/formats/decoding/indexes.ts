// What the bytes of the older encodings stand for, after the WHATWG Encoding Standard. Node's `TextDecoder` has
// other tables: it reads most Hangul, the Hong Kong part of Big5 and some single bytes wrong or not at all.
import { openNative } from './native-codecs';

/** An entry for bytes that stand for nothing. */
export const BAD = 0xfffd;
/** An entry for bytes that start a longer character. */
export const LEAD = 0xffff;

/** An encoding's table. An entry holds one UTF-16 unit, or a second in its upper half. */
export interface Index {
  readonly singles: Uint16Array;
  /** The entry for two or three bytes, the last in the lowest place. */
  entryOf(bytes: number): number;
}

type Iconv = Partial<typeof import('iconv-lite')>;

const within = (value: number, least: number, most: number) => value >= least && value <= most;
const isUpper = (byte: number) => (within(byte, 0x81, 0xfe) ? LEAD : BAD);

/** The entry for a single byte beyond ASCII, where it is not to be looked up. */
const SINGLES: Record<string, (byte: number) => number | undefined> = {
  big5: isUpper,
  'euc-kr': isUpper,
  'euc-jp': (byte) => (byte === 0x8e || byte === 0x8f || within(byte, 0xa1, 0xfe) ? LEAD : BAD),
  shift_jis(byte) {
    if (within(byte, 0xa1, 0xdf)) return 0xff61 + byte - 0xa1;
    return byte === 0x80 ? byte : byte === 0xa0 || byte > 0xfc ? BAD : LEAD;
  },
  // Node mixes up three control characters of the first, and lacks the second.
  ibm866: () => undefined,
  'iso-8859-16': () => undefined,
  'koi8-u': (byte) => ({ 0xae: 0x45e, 0xbe: 0x40e })[byte],
  'windows-874': (byte) => (within(byte, 0xdb, 0xde) || byte >= 0xfc ? BAD : undefined),
  'windows-1253': (byte) => (byte === 0xaa ? BAD : undefined),
  'windows-1255': (byte) => (byte === 0xca ? 0x5ba : undefined),
  'x-user-defined': (byte) => 0xf700 + byte,
};

const FROM_ICONV = ['big5', 'euc-kr', 'euc-jp', 'shift_jis', 'iso-8859-16'];
const indexes = new Map<string, Index>();

/** Whether an encoding needs a table of ours. */
export function hasIndex(name: string): boolean {
  return Object.hasOwn(SINGLES, name);
}

/** The table of such an encoding. */
export function indexOf(name: string): Index {
  if (!indexes.has(name)) indexes.set(name, openIndex(name));
  return indexes.get(name) as Index;
}

function openIndex(name: string): Index {
  const decode = name === 'x-user-defined' ? () => '' : sourceOf(name);
  const lookUp = (...bytes: number[]) => {
    const text = decode(Uint8Array.from(bytes));
    return text.includes('\ufffd') ? BAD : text.charCodeAt(0) | (text.charCodeAt(1) << 16);
  };
  const singles = Uint16Array.from({ length: 256 }, (_, byte) =>
    byte < 0x80 ? byte : (SINGLES[name](byte) ?? lookUp(byte)),
  );
  const find = (key: number) => {
    const [lead, last] = [(key >> 8) & 0xff, key & 0xff];
    if (key > 0xffff) return lookUp(0x8f, lead, last);
    if (name === 'euc-jp' && lead === 0x8f) return within(last, 0xa1, 0xfe) ? LEAD : BAD;
    return name === 'shift_jis' && within(lead, 0xf0, 0xf9) ? userDefined(lead, last) : lookUp(lead, last);
  };
  // Filled as characters occur. Of three bytes the first is always the same, so one bit tells them from two.
  const known = new Int32Array(singles.includes(LEAD) ? 0x20000 : 0);
  return { singles, entryOf: (key) => (known[key & 0x1ffff] ||= find(key)) };
}

function sourceOf(name: string): (bytes: Uint8Array) => string {
  // A bundle for browsers leaves it empty, and their own tables are right.
  const { decode }: Iconv = FROM_ICONV.includes(name) ? require('iconv-lite') : {};
  if (decode) return (bytes) => decode(bytes, name, { stripBOM: false });
  const native = openNative(name, false);
  return (bytes) => native.decode(bytes);
}

/** The characters that Shift JIS leaves to its users, of which iconv-lite lacks the last row. */
function userDefined(lead: number, last: number): number {
  if (!within(last, 0x40, 0xfc) || last === 0x7f) return BAD;
  return 0xe000 + (lead - 0xf0) * 188 + last - (last < 0x7f ? 0x40 : 0x41);
}
