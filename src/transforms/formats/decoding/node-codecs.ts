import { joinBytes, NO_BYTES, textOfCodes } from './bytes';
import type { BadBytes, Codec } from './codec';

/** Makes the codecs that Node has and `TextDecoder` lacks. */
export const NODE_CODECS: Record<string, (replaces: boolean) => Codec> = {
  latin1: () => stateless(textOfCodes),
  binary: () => stateless(textOfCodes),
  ascii: (replaces) =>
    replaces ? stateless((bytes) => textOfCodes(bytes).replace(/[\x80-\xff]/g, '\ufffd')) : new Ascii(),
  hex: () => stateless(hex),
  base64: () => base64((text) => text),
  base64url: () => base64((text) => text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')),
};

function stateless(decode: (bytes: Uint8Array) => string): Codec {
  return { decode, flush: () => '', isAtRest: true };
}

class Ascii implements Codec {
  bad?: BadBytes;
  readonly isAtRest = true;

  decode(bytes: Uint8Array): string {
    const text = textOfCodes(bytes);
    const index = text.search(/[\x80-\xff]/);
    if (index >= 0) this.bad = { byte: bytes[index], index };
    return index < 0 ? text : text.slice(0, index);
  }

  flush(): string {
    return '';
  }
}

function hex(bytes: Uint8Array): string {
  const digits = '0123456789abcdef';
  const codes = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    codes[2 * index] = digits.charCodeAt(bytes[index] >> 4);
    codes[2 * index + 1] = digits.charCodeAt(bytes[index] % 16);
  }
  return textOfCodes(codes);
}

function base64(restyle: (text: string) => string): Codec {
  let held = NO_BYTES;
  const encode = (bytes: Uint8Array, length: number) => {
    held = bytes.slice(length);
    return restyle(btoa(textOfCodes(bytes.subarray(0, length))));
  };
  return {
    decode(bytes) {
      // Only whole groups of three bytes go without padding.
      const joined = joinBytes([held, bytes]);
      return encode(joined, joined.length - (joined.length % 3));
    },
    flush: () => encode(held, held.length),
  };
}
