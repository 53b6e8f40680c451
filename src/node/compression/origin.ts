import type { Format } from './formats';

/** Where the bytes of a read come from. */
export interface Origin {
  /** The path of the file, or that in the URL. */
  path?: string;
  /** The `content-encoding` of the answer, which is known before the first byte. */
  contentEncoding?(): string | undefined;
}

/** What a server may have done to a body. */
export type Coding = Format | 'deflate';

const CODINGS = new Map<string, Coding>([
  ['gzip', 'gzip'],
  ['x-gzip', 'gzip'],
  ['br', 'brotli'],
  ['zstd', 'zstd'],
  ['deflate', 'deflate'],
]);

/** Each costs a decompressor, so a server must not get to ask for hundreds. What is left passes as it is. */
const MOST_CODINGS = 5;

/** The codings to undo, outermost first. Other words, such as 'identity' or a charset, change nothing. */
export function codingsOf(origin: Origin): Coding[] {
  const words = (origin.contentEncoding?.() ?? '').toLowerCase().split(',');
  return words
    .flatMap((word) => CODINGS.get(word.trim()) ?? [])
    .reverse()
    .slice(0, MOST_CODINGS);
}

/** Brotli has no first bytes to be known by. */
export function isNamedBrotli({ path = '' }: Origin): boolean {
  return /\.br$/i.test(path);
}
