import { Expander } from './expander';
import { CHUNK, zstd } from './formats';
import type { Intake } from './intake';

const FRAME = [0x28, 0xb5, 0x2f, 0xfd];
/** A frame without data, such as pzstd starts with. The low half of the first byte is free. */
const SKIPPABLE = [0x50, 0x2a, 0x4d, 0x18];
const REPEATED_BYTE = 1;

/** Whether a zstd frame starts here. */
export async function isZstd(intake: Intake): Promise<boolean> {
  return (await intake.startsWith(FRAME)) || intake.startsWith(SKIPPABLE, 0xf0);
}

/**
 * Unpacks all frames (RFC 8878). It walks their blocks itself, since some versions of Node stop after the first frame
 * and take a cut one for whole.
 */
export async function* unzstd(intake: Intake): AsyncGenerator<Buffer> {
  const { createZstdDecompress } = zstd(intake.where);
  do {
    if (await intake.startsWith(SKIPPABLE, 0xf0)) {
      const size = 8 + (await intake.need('zstd', 8)).readUInt32LE(4);
      for (let left = size; left > 0; left -= intake.take(left).length) await intake.need('zstd');
      continue;
    }
    if (!(await intake.startsWith(FRAME))) {
      const head = await intake.peek();
      throw head.every((byte, index) => byte === FRAME[index]) ? intake.cut('zstd') : intake.foreign('zstd');
    }
    const expander = new Expander(createZstdDecompress(CHUNK), 'zstd', intake);
    try {
      for await (const part of partsOfFrame(intake)) yield* expander.feed(part);
    } finally {
      expander.close();
    }
  } while ((await intake.peek()).length > 0);
}

/** The bytes of one frame, in pieces that hold as many whole blocks as have come. */
async function* partsOfFrame(intake: Intake): AsyncGenerator<Buffer> {
  const flags = (await intake.need('zstd', 5))[4];
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeField = [Number(isSingleSegment), 2, 4, 8][flags >> 6];
  /** The bytes up to the next block's header. */
  let ahead = 5 + Number(!isSingleSegment) + [0, 1, 2, 4][flags & 3] + sizeField;
  for (let isLast = false; !isLast || ahead > 0;) {
    const bytes = await intake.need('zstd', ahead > 0 ? 1 : 3);
    while (!isLast && ahead + 3 <= bytes.length) {
      const header = bytes.readUIntLE(ahead, 3);
      isLast = (header & 1) === 1;
      ahead += 3 + (((header >> 1) & 3) === REPEATED_BYTE ? 1 : header >> 3);
    }
    const part = intake.take(ahead);
    ahead -= part.length;
    yield part;
  }
  // By itself, so that a wrong checksum costs none of the output.
  if (flags & 4) yield (await intake.need('zstd', 4), intake.take(4));
}
