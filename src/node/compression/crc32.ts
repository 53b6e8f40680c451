import { zlib } from './formats';

let table: Uint32Array | undefined;

/** Adds bytes to a gzip checksum. */
export function crc32(bytes: Uint8Array, sum: number): number {
  return (zlib().crc32 ?? plainCrc32)(bytes, sum);
}

/** The same for Node 21 to 22.1, whose zlib does not offer it. */
export function plainCrc32(bytes: Uint8Array, sum: number): number {
  table ??= Uint32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let state = ~sum;
  for (let index = 0; index < bytes.length; index++)
    state = table[(state ^ bytes[index]) & 0xff] ^ (state >>> 8);
  return ~state >>> 0;
}
