import { platform } from '#platform';
import type { Plan } from '../../core/step/protocol';
import type { Rest } from '../../core/step/sharing';
import type { Feeder, Supply, Task } from './feeder';
import { NAME, type Block, type Outcome } from './messages';
import { Pace, type Tuning } from './pace';
import { Pending } from './pending';
import { settingsOf, type ReaderSettings } from './reading';
import { scannerMaker, type Scanner } from './scanner';
import { likelyEnd, unitsOf, type Units } from './units';

/** The first block is small, since each thread reads it again. */
const SMALLEST = 1024;
/** The longest record that goes to a thread, and the longest head. */
const LONGEST = 16 * 1024 * 1024;

/**
 * Cuts a reader's input into blocks. One that is sure to hold whole records can go to any lane. All else goes to the
 * main thread's reader, in sequence, until that says that it is at rest.
 */
export class BlockFeeder implements Feeder {
  readonly pace: Pace;
  readonly head: Block[] = [];
  hasHead = false;
  total = 0;
  private readonly pending: Pending;
  private readonly settings: ReaderSettings;
  /** Set while the pending bytes start with a record. */
  private rest: Rest | undefined;
  private offset = 0;
  /** Set once the head is complete, if blocks of its kind can be cut. */
  private cutting: { isText: boolean; makeScanner: () => Scanner } | undefined;
  private scanner: Scanner | undefined;
  private hasWarned = false;
  private hasLineEnd: boolean;
  /** The last bytes of the last block. */
  private last: Block | undefined;

  constructor(
    supply: Supply,
    private readonly reader: Plan,
    tuning: Tuning,
  ) {
    this.settings = settingsOf(reader);
    this.pace = new Pace(SMALLEST, tuning.largestBlock);
    this.pending = new Pending(supply, reader.name, this.settings.lines === true);
    this.hasLineEnd = reader.name === '$split';
  }

  get isEmpty(): boolean {
    return this.pending.length === 0 && !this.pending.hasMore;
  }

  get waiting(): number {
    return this.hasHead ? this.pending.waiting : 0;
  }

  get refusal(): Error | undefined {
    return this.pending.refusal;
  }

  fill(limit = this.pace.size): void {
    // A parser refuses strings that look like lines. It must get them one by one to see that.
    if (!this.hasLineEnd && this.pending.length > 0 && this.pending.isText) return;
    this.pending.fill(limit, !this.hasLineEnd);
  }

  next(mayShare: boolean, isOver: boolean): Task | undefined {
    const { pending, rest, cutting } = this;
    const isLast = () => isOver || pending.hasMore || pending.refusal !== undefined;
    if (rest && !this.dropSecondHalfOfCrlf(rest) && !isLast()) return undefined;
    if (pending.length === 0) return undefined;
    if (!mayShare || !rest || cutting?.isText !== pending.isText) return this.unsureTask(mayShare);
    const scanner = (this.scanner ??= cutting.makeScanner());
    for (let length = 0; length < pending.length; this.fill(Math.min(LONGEST, 2 * length))) {
      scanner.scan(pending.bytes, (length = pending.length));
      if (scanner.end > 0) return this.task(scanner.end, rest.line + scanner.lines);
      if (scanner.isInDoubt) break;
    }
    return scanner.isInDoubt || isLast() ? this.unsureTask(mayShare) : undefined;
  }

  settle({ size, isShared }: Task, { milliseconds, spare, rest }: Outcome): void {
    this.pace.note(size, milliseconds);
    if (spare) this.pending.takeBack(spare);
    if (isShared) return;
    this.rest = rest;
    if (!rest || this.hasHead) return;
    this.hasHead = true;
    const { isText } = this.head[this.head.length - 1];
    const makeScanner = scannerMaker(rest, this.settings.matcher, this.unitsOf(rest, isText));
    this.cutting = makeScanner && { isText, makeScanner };
  }

  private unsureTask(mayShare: boolean): Task {
    const { bytes, length, isText } = this.pending;
    const { matcher } = this.settings;
    const end = likelyEnd(
      bytes.subarray(0, length),
      isText ? 0 : this.offset,
      matcher ? [matcher] : ['\n', '\r'],
    );
    this.hasLineEnd ||= !isText || /[\r\n]/.test(bytes.toString('utf16le', 0, length));
    if (this.total > LONGEST && !this.cutting) this.giveUp(mayShare);
    return this.task(end === 0 || !this.hasLineEnd ? length : isText ? end + (end % 2) : end);
  }

  private task(end: number, nextLine?: number): Task {
    const start = this.rest && { line: this.rest.line, offset: this.offset };
    const block = this.pending.cut(end);
    const { bytes, isText } = block;
    if (!this.hasHead) this.head.push({ bytes: bytes.slice(), isText });
    // A block may be a single byte of a UTF-16 unit.
    this.last = {
      bytes: Uint8Array.of(...(this.last?.bytes ?? []), ...bytes.subarray(-2)).slice(-2),
      isText,
    };
    this.rest = nextLine === undefined ? undefined : { ...this.rest, line: nextLine };
    this.offset += isText ? 0 : end;
    this.total += end;
    this.scanner = undefined;
    return { order: { type: 'block', block, start, nextLine }, size: end, isShared: nextLine !== undefined };
  }

  /** A block may end with a CR, so as not to wait. False if too few bytes have come to tell whether an LF follows. */
  private dropSecondHalfOfCrlf(rest: Rest): boolean {
    const { pending, last } = this;
    if (!last || this.settings.matcher) return true;
    const { Buffer } = platform;
    const cr = this.unitsOf(rest, last.isText).bytesOf('\r') ?? Buffer.from('\r');
    const lf = this.unitsOf(rest, pending.isText).bytesOf('\n') ?? Buffer.from('\n');
    const isAfterCr = cr.equals(last.bytes.subarray(-cr.length));
    if (isAfterCr && pending.length < lf.length) this.fill(lf.length);
    if (isAfterCr && pending.length < lf.length) return false;
    this.last = undefined;
    if (!isAfterCr || !lf.equals(pending.bytes.subarray(0, lf.length))) return true;
    pending.drop(lf.length);
    this.offset += pending.isText ? 0 : lf.length;
    this.fill();
    return true;
  }

  private unitsOf({ encoding }: Rest, isText: boolean): Units {
    return unitsOf(isText ? 'utf-16le' : encoding, this.settings.invalid === 'replace');
  }

  private giveUp(isToWarn: boolean): void {
    this.hasHead = true;
    this.head.length = 0;
    if (!isToWarn || this.hasWarned) return;
    this.hasWarned = true;
    const fix = `Put it above ${NAME}, which then shares out its rows.`;
    platform.warn(
      `${NAME} runs in one thread, since ${this.reader.name} must read this input in one piece. ${fix}`,
    );
  }
}
