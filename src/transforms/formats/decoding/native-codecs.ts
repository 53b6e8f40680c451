import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec } from './codec';

/** A `TextDecoder`. */
export type Native = InstanceType<typeof TextDecoder>;

/** The setting by which a `TextDecoder` joins cut characters. */
export const STREAM = { stream: true };

/** Makes a codec for UTF-16 or gb18030, which `TextDecoder` gets right everywhere. */
export function nativeCodec(name: string, replaces: boolean): Codec {
  const codec = replaces ? replacing(name) : new Shadowed(name);
  // The last two bytes, and whether the number of all is odd.
  let [before, last, isOdd] = [0, 0, false];
  return {
    decode(bytes) {
      [before, last] = [bytes.at(-2) ?? last, bytes[bytes.length - 1]];
      isOdd = isOdd !== (bytes.length % 2 === 1);
      return codec.decode(bytes);
    },
    flush: () => ((isOdd = false), codec.flush()),
    get bad() {
      return codec.bad;
    },
    get isAtRest() {
      if (!codec.isAtRest) return false;
      // Of the bytes below the letters, only digits are part of longer characters.
      if (name === 'gb18030') return last < 0x30 || (last > 0x39 && last < 0x40);
      return !isOdd && ((name === 'utf-16le' ? last : before) & 0xfc) !== 0xd8;
    },
  };
}

/** Here and in `Shadowed`, `isAtRest` tells nothing of what the `TextDecoder` holds. */
function replacing(name: string): Codec {
  const native = new TextDecoder(name, { ignoreBOM: true });
  // Node makes room for two characters per new byte and throws if, with bad bytes left from before, there are more.
  const least = name === 'gb18030' ? 4 : 1;
  let held = NO_BYTES;
  return {
    get isAtRest() {
      return held.length === 0;
    },
    decode(bytes) {
      const joined = held.length > 0 || bytes.length < least ? joinBytes([held, bytes]) : bytes;
      held = joined.length < least ? joined : NO_BYTES;
      return held.length > 0 ? '' : native.decode(joined, STREAM);
    },
    flush() {
      const last = held;
      held = NO_BYTES;
      return last.length > 0 ? native.decode(last) : native.decode();
    },
  };
}

/** The text before the first bad byte, which a failing `TextDecoder` does not tell. */
export function goodStart(native: Native, bytes: Uint8Array): string {
  let text = '';
  try {
    for (let index = 0; index < bytes.length; index++) {
      text += native.decode(bytes.subarray(index, index + 1), STREAM);
    }
  } catch {
    // This is the bad byte.
  }
  return text;
}

/** A `TextDecoder` that keeps a byte-order mark. With `fatal` it throws at bad bytes. */
export function openNative(name: string, fatal: boolean): Native {
  return new TextDecoder(name, { fatal, ignoreBOM: true });
}

/** A second decoder follows one chunk behind, to go over bad bytes again. */
class Shadowed implements Codec {
  bad?: BadBytes;
  readonly isAtRest = true;
  private readonly native: Native;
  private readonly shadow: Native;

  constructor(name: string) {
    this.native = openNative(name, true);
    this.shadow = openNative(name, true);
  }

  decode(bytes: Uint8Array): string {
    try {
      const text = this.native.decode(bytes, STREAM);
      this.shadow.decode(bytes, STREAM);
      return text;
    } catch {
      this.bad = {};
      return goodStart(this.shadow, bytes);
    }
  }

  flush(): string {
    try {
      return this.native.decode();
    } catch {
      this.bad = {};
      return '';
    }
  }
}
