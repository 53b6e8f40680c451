import { crc32 } from './crc32';
import { expand } from './expander';
import { CHUNK, zlib } from './formats';
import type { Intake } from './intake';

const SIGN = [0x1f, 0x8b, 8];
const FLAGS = { headerSum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
/** A member that unpacks to no more than this costs less than a trip to the thread pool. */
const SMALL = 16 * 1024;

/** Whether a gzip member starts here, if only with its first two bytes before a cut. */
export async function isGzip(intake: Intake): Promise<boolean> {
  if (await intake.startsWith(SIGN)) return true;
  return (await intake.startsWith(SIGN.slice(0, 2))) && (await intake.peek(3)).length === 2;
}

/**
 * Unpacks all members (RFC 1952). Node's Gunzip would not do: it drops all that follows a zero byte after a member
 * without a word, and at other garbage it drops the member's last output.
 */
export async function* gunzip(intake: Intake): AsyncGenerator<Buffer> {
  let isAfterSmall = false;
  do {
    await skipHeader(intake);
    const atOnce: Buffer[] | undefined = isAfterSmall ? inflateSmall(intake, await intake.peek()) : undefined;
    let [sum, size] = [0, 0];
    for await (const chunk of atOnce ?? expand(zlib().createInflateRaw(CHUNK), 'gzip', intake)) {
      sum = crc32(chunk, sum);
      size += chunk.length;
      yield chunk;
    }
    await intake.need('gzip', 8);
    const trailer = intake.take(8);
    if (trailer.readUInt32LE(0) !== sum || trailer.readUInt32LE(4) !== size % 2 ** 32)
      throw intake.damaged('gzip', `a wrong checksum or length before byte ${intake.offset}`);
    isAfterSmall = size <= SMALL;
  } while (await skipPadding(intake));
}

async function skipHeader(intake: Intake): Promise<void> {
  const [first] = await intake.need('gzip');
  const isCut = first === SIGN[0] && (await intake.peek(2)).length === 1;
  if (!isCut && !(await isGzip(intake))) throw intake.foreign('gzip');
  let sum = 0;
  const take = async (count: number) => {
    await intake.need('gzip', count);
    const bytes = intake.take(count);
    sum = crc32(bytes, sum);
    return bytes;
  };
  const flags = (await take(10))[3];
  if (flags & FLAGS.reserved) throw intake.damaged('gzip', 'unknown flags in a header');
  if (flags & FLAGS.extra) await take((await take(2)).readUInt16LE());
  for (const text of [FLAGS.name, FLAGS.comment]) {
    for (let end = flags & text ? -1 : 0; end < 0;) {
      const bytes = await intake.need('gzip');
      end = bytes.indexOf(0);
      await take(end + 1 || bytes.length);
    }
  }
  const expected = sum & 0xffff;
  if (flags & FLAGS.headerSum && (await take(2)).readUInt16LE() !== expected)
    throw intake.damaged('gzip', 'a wrong checksum of a header');
}

/** Skips the zeros with which tapes and archives fill a block, as gzip does. True if anything follows. */
async function skipPadding(intake: Intake): Promise<boolean> {
  for (let bytes = await intake.peek(); bytes.length > 0; bytes = await intake.peek()) {
    const next = bytes.findIndex((byte) => byte !== 0);
    intake.take(next < 0 ? bytes.length : next);
    if (next >= 0) return true;
  }
  return false;
}

/** A log that was appended to line by line has many tiny members. Gives nothing if this is not a whole, small one. */
function inflateSmall(intake: Intake, bytes: Buffer): Buffer[] | undefined {
  try {
    const options = { info: true, maxOutputLength: SMALL, chunkSize: 1024 };
    const { buffer, engine } = zlib().inflateRawSync(bytes, options) as unknown as {
      buffer: Buffer;
      engine: { bytesWritten: number };
    };
    intake.take(engine.bytesWritten);
    return buffer.length > 0 ? [buffer] : [];
  } catch {
    return undefined;
  }
}
