import type { Rest } from '../../core/step/sharing';
import { QuoteWatch, type Marks } from './quote-watch';
import type { Units } from './units';

/** Finds the last sure end of a record in bytes that start with one. It can go on when more bytes have come. */
export interface Scanner {
  /** The byte after that end, or 0. */
  readonly end: number;
  /** The lines before it. */
  readonly lines: number;
  /** What follows it is for the reader to judge. */
  readonly isInDoubt: boolean;
  /** `bytes` start at the start of their memory. */
  scan(bytes: Buffer, length: number): void;
}

/** What makes a scanner for a reader's input, unless its marks cannot be told from other bytes. */
export function scannerMaker(
  rest: Rest,
  matcher: string | undefined,
  units: Units,
): (() => Scanner) | undefined {
  const { width, bytesOf } = units;
  if (matcher !== undefined) {
    const mark = bytesOf(matcher);
    return mark && (() => new MatcherScanner(mark, width));
  }
  const { quote = '', delimiter = '', escape = '', comment = '' } = rest.quote ? rest : {};
  const codes = ['\n', '\r', ' ', '\t', quote, delimiter, escape, comment.slice(0, 1)].map((mark) => {
    if (mark === '') return -1;
    const bytes = bytesOf(mark);
    return bytes?.length !== width
      ? NaN
      : width === 1
        ? bytes[0]
        : new Uint16Array(new Uint8Array(bytes).buffer)[0];
  });
  if (codes.includes(NaN)) return undefined;
  const [lf, cr, space, tab, ...own] = codes;
  const marks = { lf, cr, space, tab, quote: own[0], delimiter: own[1], escape: own[2], comment: own[3] };
  return () => new LineScanner(marks, width);
}

class LineScanner implements Scanner {
  end = 0;
  lines = 0;
  private at = 0;
  private seen = 0;
  private readonly watch: QuoteWatch;

  constructor(
    private readonly marks: Marks,
    private readonly width: number,
  ) {
    this.watch = new QuoteWatch(marks);
  }

  get isInDoubt(): boolean {
    return this.watch.isInDoubt;
  }

  scan(bytes: Buffer, length: number): void {
    const { marks, width, watch } = this;
    const { lf, cr, quote } = marks;
    const units = width === 1 ? bytes.subarray(0, length) : new Uint16Array(bytes.buffer, 0, length >> 1);
    let { at } = this;
    // The next of each, searched for again only when passed.
    let [nextLf, nextCr, nextQuote] = [-1, -1, quote < 0 ? units.length : -1];
    for (; at < units.length && !watch.isInDoubt; at++) {
      if (nextLf < at) nextLf = find(units, lf, at);
      if (nextCr < at) nextCr = find(units, cr, at);
      if (nextQuote < at) nextQuote = find(units, quote, at);
      at = Math.min(nextLf, nextCr, nextQuote);
      if (at === units.length) break;
      if (at === nextQuote) {
        // What a quote means depends on the unit after it.
        if (at + 1 === units.length) break;
        at += watch.atQuote(units, at, this.end / width);
      } else {
        if (at === nextCr || at === 0 || units[at - 1] !== cr) this.seen++;
        if (!watch.endsRecord(units, at)) continue;
        this.end = (at + 1) * width;
        this.lines = this.seen;
      }
    }
    this.at = at;
  }
}

function find(units: Buffer | Uint16Array, mark: number, from: number): number {
  const at = units.indexOf(mark, from);
  return at < 0 ? units.length : at;
}

/** Searches forwards, as the reader does, since a matcher such as two line ends can overlap itself. */
class MatcherScanner implements Scanner {
  end = 0;
  lines = 0;
  readonly isInDoubt = false;
  private at = 0;

  constructor(
    private readonly mark: Buffer,
    private readonly width: number,
  ) {}

  scan(bytes: Buffer, length: number): void {
    const { mark, width } = this;
    const filled = bytes.subarray(0, length);
    for (let found; (found = filled.indexOf(mark, this.at)) >= 0;) {
      if (found % width !== 0) this.at = found + 1;
      else [this.at, this.end, this.lines] = [found + mark.length, found + mark.length, this.lines + 1];
    }
    this.at = Math.max(this.at, length - mark.length + 1);
  }
}
