import type { BadBytes, Codec } from './codec';
import { openNative, STREAM, type Native } from './native-codecs';

/** An encoding of one byte for which `TextDecoder` has the right table. */
export class SingleByte implements Codec {
  bad?: BadBytes;
  readonly isAtRest = true;
  private readonly native: Native;

  constructor(
    name: string,
    private readonly replaces: boolean,
  ) {
    this.native = openNative(name, false);
  }

  decode(bytes: Uint8Array): string {
    // Only when it streams does Node 20 get windows-1252 right.
    const text = this.native.decode(bytes, STREAM);
    const index = this.replaces ? -1 : text.indexOf('\ufffd');
    if (index < 0) return text;
    this.bad = { byte: bytes[index], index };
    return text.slice(0, index);
  }

  flush(): string {
    return '';
  }
}
