// Beyond ASCII, `buffer.transcode` uses the processor's vector instructions and is more than twice as fast as
// TextDecoder and TextEncoder. It makes a Buffer at each call, so short texts gain nothing.
import { platform } from '#platform';
import { asBuffer } from './as-buffer';

const LONG = 6 * 1024;
/** The UTF-16 units that are encoded at once. */
const PIECE = 64 * 1024;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let units: Buffer | undefined;

/** The text of whole characters. Nothing if some are not UTF-8, or if this way would be no faster. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  const fast = bytes.length >= LONG && platform.transcoding();
  if (!fast) return undefined;
  if (fast.isAscii(bytes)) return asBuffer(bytes).toString('latin1');
  return fast.isUtf8(bytes) ? fast.transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : undefined;
}

/** Does what a `TextEncoder` does, for texts that follow each other. */
export class Utf8Encoder {
  /** The last long text was not ASCII, at which a `TextEncoder` is fastest. The next is likely to be of its kind. */
  private isWide = false;

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const isLong = text.length >= LONG;
    const bytes = isLong && this.isWide && text.length <= PIECE ? transcoded(text) : undefined;
    const fits = bytes !== undefined && bytes.length <= target.length;
    if (fits) target.set(bytes);
    const result = fits
      ? { read: text.length, written: bytes.length }
      : (encoder ??= new TextEncoder()).encodeInto(text, target);
    if (isLong) this.isWide = result.written > result.read;
    return result;
  }
}

function transcoded(text: string): Buffer | undefined {
  units ??= platform.Buffer.allocUnsafeSlow(2 * PIECE);
  try {
    return platform
      .transcoding()
      ?.transcode(units.subarray(0, units.write(text, 'utf16le')), 'utf16le', 'utf8');
  } catch {
    // Half a character, which a TextEncoder replaces.
    return undefined;
  }
}
