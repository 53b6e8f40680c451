import { findSign, MARKS } from '../../transforms/formats/decoding/signs';
import { indexOfEnd, type Layout } from '../lines/layout';

/** Gives a stretch of the file, which is shorter only at its end. */
export type ReadAt = (position: number, length: number) => Promise<Buffer>;

const WINDOW = 16 * 1024;
/** What is looked at after a line end: an LF, or a byte-order mark. */
const AFTER = 4;

/**
 * The first place from `target` on at which the file can be cut, or Infinity. It depends on nothing but the file, so
 * the two shards that meet there agree on it.
 */
export async function boundaryFrom(target: number, layout: Layout, readAt: ReadAt): Promise<number> {
  if (target === 0) return 0;
  const { unit, ends, markLength } = layout;
  const before = 2 * ends[0].length;
  for (let from = target + (target % unit); ; from += WINDOW) {
    const start = Math.max(markLength, from - before);
    const bytes = await readAt(start, before + WINDOW + AFTER);
    const cuts = ends.map((end) => firstCut(bytes, end, from - start, layout));
    const cut = start + Math.min(...cuts);
    if (cut < from + WINDOW) return cut;
    if (start + bytes.length < from + WINDOW) return Infinity;
  }
}

function firstCut(bytes: Buffer, end: Buffer, from: number, layout: Layout): number {
  const { unit, ends, name, mark } = layout;
  const next = (at: number) => indexOfEnd(bytes, end, Math.max(0, at), unit);
  for (let index = next(from - end.length); index >= 0; index = next(index + 1)) {
    const cut = index + end.length;
    const rest = bytes.subarray(cut, cut + AFTER);
    const isInCrlf = end === ends[1] && rest.subarray(0, unit).equals(ends[0]);
    // Of two matches that overlap, as '--' does in '---', only a read from the start knows which counts.
    const isInDoubt = next(index - end.length + 1) < index;
    // A code page has no mark to go before the shard, so the decoder would take this for one.
    const seemsMarked = name !== 'buffer' && mark.length === 0 && findSign(MARKS, rest, true) !== undefined;
    if (!isInCrlf && !isInDoubt && !seemsMarked) return cut;
  }
  return Infinity;
}
