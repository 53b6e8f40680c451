import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec, Early } from './codec';
import { goodStart, openNative, STREAM, type Native } from './native-codecs';
import { findWide, sift, type Sifted } from './sift';

/** Below this many bytes, the plainest way is the fastest. */
const SHORT = 1024;

/** UTF-8. Only whole characters are decoded, so each call can take the way that is fastest for its bytes. */
export class Utf8 implements Codec {
  bad?: BadBytes;
  private held = NO_BYTES;
  // On Node, a decoder that has never streamed copies ASCII, and one that has is faster at all else.
  private readonly plain: Native;
  private streaming: Native | undefined;

  constructor(private readonly replaces: boolean) {
    this.plain = openNative('utf-8', !replaces);
  }

  get isAtRest(): boolean {
    return this.held.length === 0;
  }

  decode(next: Uint8Array, early?: Early): string {
    const before = this.held.length;
    const bytes = before > 0 ? joinBytes([this.held, next]) : next;
    const end = endOfWhole(bytes);
    this.held = end < bytes.length ? joinBytes([bytes.subarray(end)]) : NO_BYTES;
    return this.textOf(end < bytes.length ? bytes.subarray(0, end) : bytes, before, early);
  }

  flush(): string {
    const { held } = this;
    this.held = NO_BYTES;
    return held.length > 0 ? this.textOf(held, held.length) : '';
  }

  /** The first `before` bytes are from earlier calls. */
  private textOf(bytes: Uint8Array, before: number, early?: Early): string {
    let sifted: Sifted | undefined;
    let wide: string;
    try {
      const first = bytes.length < SHORT ? bytes.length : findWide(bytes);
      if (first === bytes.length) return this.plain.decode(bytes);
      sifted = early && sift(bytes, first);
      this.streaming ??= openNative('utf-8', !this.replaces);
      wide = this.streaming.decode(sifted?.wide ?? bytes, STREAM) + this.streaming.decode();
    } catch {
      const text = goodStart(openNative('utf-8', true), bytes);
      const index = new TextEncoder().encode(text).length;
      this.bad = { byte: bytes[index], index: index - before };
      return text;
    }
    return sifted && early ? interleave(this.plain.decode(sifted.narrow), wide, sifted.bounds, early) : wide;
  }
}

/** Gives out the stretches of `narrow` in turn with the lines of `wide` that belong between them. */
function interleave(narrow: string, wide: string, bounds: readonly number[], early: Early): string {
  let from = 0;
  let at = 0;
  for (let index = 0; index < bounds.length; index += 2) {
    if (bounds[index] > from) early(narrow.slice(from, bounds[index]));
    const end = wide.indexOf('\n', at) + 1 || wide.length;
    early(wide.slice(at, end));
    at = end;
    from = bounds[index + 1];
  }
  return narrow.slice(from);
}

/** Where an unfinished last character starts, or else the length. */
function endOfWhole(bytes: Uint8Array): number {
  const { length } = bytes;
  for (let back = 1; back <= 3 && back <= length; back++) {
    const byte = bytes[length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? length - back : length;
  }
  return length;
}
