import { badArgument, checkChoice } from '../../../core/check';
import type { Codec } from './codec';
import { NODE_CODECS } from './node-codecs';
import { whatwgCodec } from './whatwg-codecs';

/** How bytes become text. */
export interface DecodingSettings {
  /** A name of Node's or a WHATWG label. Default UTF-8. A byte-order mark overrules it. */
  encoding?: string;
  /** Whether bad bytes are an error (the default) or become U+FFFD. */
  invalid?: 'error' | 'replace';
}

/** The key under which a reader's settings say that its input is a block from the midst of a file. */
export const MIDWAY = Symbol.for('steamduct.midway');

/** Where such a block starts. Its encoding must be given, since it has no mark or other sign. */
export interface Midway {
  line: number;
  offset: number;
}

/** Checked decoding settings. */
export interface Decoding {
  /** The encoding's own name. Without one, the start of the input is looked at for signs of others than UTF-8. */
  name: string | undefined;
  replaces: boolean;
  midway?: Midway;
}

const NODE_ALIASES = new Map([
  ['utf16le', 'utf-16le'],
  ['ucs2', 'utf-16le'],
]);

/** Checks the two settings. */
export function readDecoding(where: string, settings: DecodingSettings & { [MIDWAY]?: Midway }): Decoding {
  const { encoding, invalid = 'error', [MIDWAY]: midway } = settings;
  checkChoice(where, 'invalid', invalid, ['error', 'replace']);
  return {
    name: encoding === undefined ? undefined : nameOf(where, encoding),
    replaces: invalid === 'replace',
    midway,
  };
}

/** Makes a codec for a name that `readDecoding` gave. */
export function openCodec(name: string, replaces: boolean): Codec {
  return Object.hasOwn(NODE_CODECS, name) ? NODE_CODECS[name](replaces) : whatwgCodec(name, replaces);
}

/** Whether the encoding stands for the bytes themselves, among which a byte-order mark is nothing special. */
export function isLiteral(name: string | undefined): boolean {
  return name === 'binary' || name === 'hex' || name === 'base64' || name === 'base64url';
}

function nameOf(where: string, encoding: string): string {
  try {
    const label = encoding.trim().toLowerCase();
    if (Object.hasOwn(NODE_CODECS, label)) return label;
    return new TextDecoder(NODE_ALIASES.get(label) ?? label).encoding;
  } catch {
    const names = "'utf-8', 'utf-16le', 'latin1', 'ascii', 'hex', 'base64', 'windows-1252' or 'shift_jis'";
    throw badArgument(where, 'encoding', `a name of Node's or a WHATWG label, such as ${names}`, encoding);
  }
}
