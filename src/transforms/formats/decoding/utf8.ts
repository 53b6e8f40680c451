import type { Host } from '../../../core/step/protocol';
import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec } from './codec';
import { goodStart, openNative, STREAM, type Native } from './native-codecs';

/** Below this many bytes, the plainest way is the fastest. */
const SHORT = 1024;

/** UTF-8. Only whole characters are decoded, so each call can take the way that is fastest for its bytes. */
export class Utf8 implements Codec {
  bad?: BadBytes;
  private held = NO_BYTES;
  // On Node, a decoder that has never streamed copies ASCII, and one that has is faster at all else.
  private readonly plain: Native;
  private streaming: Native | undefined;

  constructor(
    private readonly replaces: boolean,
    private readonly quickly?: Host['decodeUtf8'],
  ) {
    this.plain = openNative('utf-8', !replaces);
  }

  get isAtRest(): boolean {
    return this.held.length === 0;
  }

  decode(next: Uint8Array): string {
    const before = this.held.length;
    const bytes = before > 0 ? joinBytes([this.held, next]) : next;
    const end = endOfWhole(bytes);
    this.held = end < bytes.length ? joinBytes([bytes.subarray(end)]) : NO_BYTES;
    return this.textOf(end < bytes.length ? bytes.subarray(0, end) : bytes, before);
  }

  flush(): string {
    const { held } = this;
    this.held = NO_BYTES;
    return held.length > 0 ? this.textOf(held, held.length) : '';
  }

  /** The first `before` bytes are from earlier calls. */
  private textOf(bytes: Uint8Array, before: number): string {
    const quick = this.quickly?.(bytes);
    if (quick !== undefined) return quick;
    try {
      if (bytes.length < SHORT || isAscii(bytes)) return this.plain.decode(bytes);
      this.streaming ??= openNative('utf-8', !this.replaces);
      return this.streaming.decode(bytes, STREAM) + this.streaming.decode();
    } catch {
      const text = goodStart(openNative('utf-8', true), bytes);
      const index = new TextEncoder().encode(text).length;
      this.bad = { byte: bytes[index], index: index - before };
      return text;
    }
  }
}

function isAscii(bytes: Uint8Array): boolean {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let at = 0;
  for (; at + 16 <= length; at += 16) {
    const low = view.getInt32(at, true) | view.getInt32(at + 4, true);
    if ((low | view.getInt32(at + 8, true) | view.getInt32(at + 12, true)) & 0x80808080) return false;
  }
  while (at < length && bytes[at] < 0x80) at++;
  return at === length;
}

/** Where an unfinished last character starts, or else the length. */
export function endOfWhole(bytes: Uint8Array): number {
  const { length } = bytes;
  for (let back = 1; back <= 3 && back <= length; back++) {
    const byte = bytes[length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? length - back : length;
  }
  return length;
}
