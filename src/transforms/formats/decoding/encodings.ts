import { badArgument, checkChoice } from '../../../core/check';
import type { Host } from '../../../core/step/protocol';
import type { Codec } from './codec';
import { hasIndex, indexOf } from './indexes';
import { Iso2022Jp } from './iso-2022-jp';
import { nativeCodec } from './native-codecs';
import { NODE_CODECS } from './node-codecs';
import { SingleByte } from './single-byte';
import { TableCodec } from './table-codec';
import { Utf8 } from './utf8';

/** How bytes become text. */
export interface DecodingSettings {
  /** A name of Node's or a WHATWG label. Default UTF-8. A byte-order mark overrules it. */
  encoding?: string;
  /** Whether bad bytes are an error (the default) or become U+FFFD. */
  invalid?: 'error' | 'replace';
}

/** Checked decoding settings. */
export interface Decoding {
  /** The encoding's own name. Without one, the start of the input is looked at for signs of others than UTF-8. */
  name: string | undefined;
  replaces: boolean;
}

const NODE_ALIASES = new Map([
  ['utf16le', 'utf-16le'],
  ['ucs2', 'utf-16le'],
]);

/** WHATWG encodings that Node's `TextDecoder` does not know. */
const UNKNOWN_TO_NODE = ['iso-8859-16', 'x-user-defined'];

/** Checks the two settings. */
export function readDecoding(where: string, { encoding, invalid = 'error' }: DecodingSettings): Decoding {
  checkChoice(where, 'invalid', invalid, ['error', 'replace']);
  return {
    name: encoding === undefined ? undefined : nameOf(where, encoding),
    replaces: invalid === 'replace',
  };
}

/** Makes a codec for a name that `readDecoding` gave. */
export function openCodec(name: string, replaces: boolean, host?: Host): Codec {
  if (name === 'utf-8') return new Utf8(replaces, host?.decodeUtf8);
  if (Object.hasOwn(NODE_CODECS, name)) return NODE_CODECS[name](replaces);
  if (name.startsWith('utf-16')) return nativeCodec(name, replaces);
  // The standard has one decoder for both, and Node's own for GBK knows less.
  if (name === 'gbk' || name === 'gb18030') return nativeCodec('gb18030', replaces);
  if (name === 'iso-2022-jp') return new Iso2022Jp(replaces);
  return hasIndex(name) ? new TableCodec(indexOf(name), replaces) : new SingleByte(name, replaces);
}

/** Whether the encoding stands for the bytes themselves, among which a byte-order mark is nothing special. */
export function isLiteral(name: string | undefined): boolean {
  return name === 'binary' || name === 'hex' || name === 'base64' || name === 'base64url';
}

function nameOf(where: string, encoding: string): string {
  try {
    const label = encoding.trim().toLowerCase();
    if (Object.hasOwn(NODE_CODECS, label) || UNKNOWN_TO_NODE.includes(label)) return label;
    return new TextDecoder(NODE_ALIASES.get(label) ?? label).encoding;
  } catch {
    const names = "'utf-8', 'utf-16le', 'latin1', 'ascii', 'hex', 'base64', 'windows-1252' or 'shift_jis'";
    throw badArgument(where, 'encoding', `a name of Node's or a WHATWG label, such as ${names}`, encoding);
  }
}
