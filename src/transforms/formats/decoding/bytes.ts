/** No bytes. */
export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** A copy of the parts, end to end. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Each code as the character of that number. No `TextDecoder` does this for bytes: its 'latin1' is windows-1252. */
export function textOfCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < codes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(start, start + 8192));
  }
  return text;
}
