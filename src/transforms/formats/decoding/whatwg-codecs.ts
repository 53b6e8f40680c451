import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec } from './codec';

type Native = InstanceType<typeof TextDecoder>;

// Besides joining cut characters, this is the faster way, and the only one by which Node 20 gets windows-1252 right.
const STREAM = { stream: true };

/** Makes a codec on `TextDecoder`. `name` is the encoding's own name, not just any label. */
export function whatwgCodec(name: string, replaces: boolean): Codec {
  if (!replaces) return name === 'utf-8' ? new Utf8() : new Shadowed(name);
  const native = new TextDecoder(name, { ignoreBOM: true });
  // Node makes room for two characters per new byte and throws if, with bad bytes left from before, there are more.
  const least = ['gb18030', 'gbk', 'euc-jp', 'iso-2022-jp'].includes(name) ? 4 : 1;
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

/** A failing `TextDecoder` tells neither where nor the text before, so a second one goes over the same bytes. */
abstract class Checked implements Codec {
  bad?: BadBytes;
  private readonly native: Native;

  constructor(name: string) {
    this.native = fatalDecoder(name);
  }

  decode(bytes: Uint8Array): string {
    let text: string;
    try {
      text = this.native.decode(bytes, STREAM);
    } catch {
      return this.retrace(bytes);
    }
    this.pass(bytes);
    return text;
  }

  flush(): string {
    try {
      return this.native.decode();
    } catch {
      return this.retrace(NO_BYTES);
    }
  }

  /** Takes note of bytes that were good. */
  protected abstract pass(bytes: Uint8Array): void;

  /** Sets `bad` and gives the text before it. */
  protected abstract retrace(bytes: Uint8Array): string;
}

/** Any encoding: the second decoder follows one chunk behind. */
class Shadowed extends Checked {
  private readonly shadow: Native;

  constructor(name: string) {
    super(name);
    this.shadow = fatalDecoder(name);
  }

  protected pass(bytes: Uint8Array): void {
    this.shadow.decode(bytes, STREAM);
  }

  protected retrace(bytes: Uint8Array): string {
    this.bad = {};
    return goodStart(this.shadow, bytes);
  }
}

/** UTF-8 needs no follower, since its whole state is the bytes of an unfinished character. */
class Utf8 extends Checked {
  private offset = 0;
  private recent = NO_BYTES;

  constructor() {
    super('utf-8');
  }

  protected pass(bytes: Uint8Array): void {
    this.offset += bytes.length;
    const isWhole = bytes[bytes.length - 1] < 0x80;
    this.recent = isWhole ? NO_BYTES : joinBytes([this.recent, bytes.subarray(-3)]).subarray(-3);
  }

  protected retrace(bytes: Uint8Array): string {
    const unfinished = unfinishedEnd(this.recent);
    const joined = joinBytes([unfinished, bytes]);
    const text = goodStart(fatalDecoder('utf-8'), joined);
    const index = new TextEncoder().encode(text).length;
    this.bad = { byte: joined[index], offset: this.offset - unfinished.length + index };
    return text;
  }
}

function fatalDecoder(name: string): Native {
  return new TextDecoder(name, { fatal: true, ignoreBOM: true });
}

function goodStart(native: Native, bytes: Uint8Array): string {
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

function unfinishedEnd(recent: Uint8Array): Uint8Array {
  const start = recent.findLastIndex((byte) => byte >= 0xc0);
  if (start < 0) return NO_BYTES;
  const length = recent[start] >= 0xf0 ? 4 : recent[start] >= 0xe0 ? 3 : 2;
  return recent.length - start < length ? recent.subarray(start) : NO_BYTES;
}
