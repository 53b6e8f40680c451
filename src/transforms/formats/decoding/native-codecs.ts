import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec } from './codec';

/** A `TextDecoder`. */
export type Native = InstanceType<typeof TextDecoder>;

/** The setting by which a `TextDecoder` joins cut characters. */
export const STREAM = { stream: true };

/** Makes a codec for UTF-16 or gb18030, which `TextDecoder` gets right everywhere. */
export function nativeCodec(name: string, replaces: boolean): Codec {
  if (!replaces) return new Shadowed(name);
  const native = new TextDecoder(name, { ignoreBOM: true });
  // Node makes room for two characters per new byte and throws if, with bad bytes left from before, there are more.
  const least = name === 'gb18030' ? 4 : 1;
  let held = NO_BYTES;
  return {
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
  isAtRest = false;
  private readonly native: Native;
  private readonly shadow: Native;

  constructor(private readonly name: string) {
    this.native = openNative(name, true);
    this.shadow = openNative(name, true);
  }

  decode(bytes: Uint8Array): string {
    // No byte below the digits is part of a longer character.
    this.isAtRest = this.name === 'gb18030' && bytes[bytes.length - 1] < 0x30;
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
