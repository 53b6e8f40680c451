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

let ownUtf16: InstanceType<typeof TextDecoder> | undefined;

/** Each code as the character of that number. `TextDecoder`'s own 'latin1' is windows-1252. */
export function textOfCodes(codes: Uint8Array | Uint16Array): string {
  // Five times as fast as String.fromCharCode. The byte order is the machine's.
  ownUtf16 ??= new TextDecoder(new Uint8Array(Uint16Array.of(1).buffer)[0] ? 'utf-16le' : 'utf-16be', {
    ignoreBOM: true,
  });
  return ownUtf16.decode(new Uint16Array(codes));
}
