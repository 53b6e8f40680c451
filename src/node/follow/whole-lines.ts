import { platform } from '#platform';
import { fault } from '../../core/errors';
import { endOfWhole } from '../../transforms/formats/decoding/utf8';
import { indexOfEnd, type Layout } from '../lines/layout';

/** Holds back the bytes of a line until its end has come, so that lines of two files are never glued together. */
export class WholeLines {
  private held: Buffer[] = [];
  private heldLength = 0;
  /** The last bytes, which may be the start of a line end. They begin with a whole code unit. */
  private edge: Buffer = platform.Buffer.alloc(0);

  /** `limit` is the `max_length` of a line. */
  constructor(
    private readonly where: string,
    readonly layout: Layout,
    private readonly limit: number,
  ) {}

  /** Takes the next bytes, and gives those up to the last line end. */
  *add(next: Buffer): Generator<Buffer> {
    const { unit, ends } = this.layout;
    const bytes = this.edge.length > 0 ? platform.Buffer.concat([this.edge, next]) : next;
    const cut = Math.max(...ends.map((end) => afterLast(bytes, end, unit)));
    const whole = cut > 0 ? [this.afterHeld(bytes.subarray(0, cut))] : [];
    const sure = Math.max(cut, bytes.length - (bytes.length % unit) - ends[0].length + unit);
    if (sure > cut) this.held.push(bytes.subarray(cut, sure));
    this.heldLength += sure - cut;
    this.edge = bytes.subarray(sure);
    yield* whole;
    this.checkLength();
  }

  /** Gives the line that is held, with an end. */
  end(): Buffer[] {
    const rest = this.afterHeld(this.edge);
    this.edge = platform.Buffer.alloc(0);
    if (rest.length === 0) return [];
    // A writer that was cut off within a character has not made the log a bad one.
    const whole = this.layout.name === 'utf-8' ? endOfWhole(rest) : rest.length;
    const stump = platform.Buffer.from(whole < rest.length ? '\ufffd' : '');
    return [platform.Buffer.concat([rest.subarray(0, whole), stump, this.layout.ends[0]])];
  }

  /** A character takes up to three bytes. The splitter below counts exactly. */
  private checkLength(): void {
    if (this.heldLength <= 3 * this.limit) return;
    const fix = 'Check that the input has the line ends you expect, or raise max_length.';
    throw fault('ERR_TOO_LONG', this.where, `a line is longer than max_length (${this.limit}). ${fix}`);
  }

  private afterHeld(bytes: Buffer): Buffer {
    this.heldLength = 0;
    return this.held.length === 0 ? bytes : platform.Buffer.concat([...this.held.splice(0), bytes]);
  }
}

/** The place after the last line end, or 0. */
function afterLast(bytes: Buffer, end: Buffer, unit: number): number {
  if (end.length === 1) return bytes.lastIndexOf(end[0]) + 1;
  // From the front, as the splitter goes, since matches may overlap.
  let after = 0;
  for (let index; (index = indexOfEnd(bytes, end, after, unit)) >= 0;) after = index + end.length;
  return after;
}
