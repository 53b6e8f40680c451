import type { Rest } from '../../../core/step/sharing';
import type { TextReader } from './decoded';
import { tooLong } from './limit';

const CR = 0x0d;

/** Cuts text into lines. Each character is searched once, so time is linear however long a line is. */
abstract class Splitter implements TextReader {
  /** While `emit` runs, this is the number of the line that it got. */
  line = 1;
  /** The start of a line whose end has not come. */
  protected held = '';

  constructor(
    private readonly where: string,
    private readonly limit: number,
    private readonly emit: (line: string) => void,
  ) {}

  abstract write(text: string): void;

  end(): void {
    if (this.held !== '') this.complete(this.held);
  }

  rest(): Rest | undefined {
    return this.held === '' ? { line: this.line } : undefined;
  }

  seek(line: number): void {
    this.line = line;
  }

  protected complete(line: string): void {
    if (line.length > this.limit) this.refuse();
    this.emit(line);
    this.line++;
  }

  protected hold(text: string): void {
    this.held = text;
    if (text.length > this.limit) this.refuse();
  }

  private refuse(): never {
    this.held = '';
    throw tooLong(this.where, this.line, this.limit);
  }
}

/** Splits at LF, CRLF and lone CR. A line goes out at its CR, without waiting to see whether LF follows. */
export class LineSplitter extends Splitter {
  private isAfterCr = false;

  write(text: string): void {
    let { held } = this;
    let start = this.isAfterCr && text[0] === '\n' ? 1 : 0;
    let lf = text.indexOf('\n', start);
    let cr = text.indexOf('\r', start);
    while (lf >= 0 || cr >= 0) {
      const isLf = cr < 0 || (lf >= 0 && lf < cr);
      const end = isLf ? lf : cr;
      this.complete(held === '' ? text.slice(start, end) : held + text.slice(start, end));
      held = '';
      start = !isLf && lf === cr + 1 ? end + 2 : end + 1;
      if (!isLf) cr = text.indexOf('\r', start);
      if (lf >= 0 && lf < start) lf = text.indexOf('\n', start);
    }
    this.isAfterCr = text.charCodeAt(text.length - 1) === CR;
    this.hold(start < text.length ? held + text.slice(start) : held);
  }

  override seek(line: number): void {
    super.seek(line);
    this.isAfterCr = false;
  }
}

/** Splits at exactly one string. */
export class MatcherSplitter extends Splitter {
  /** The last characters, which may be the start of the matcher. They are not yet part of `held`. */
  private tail = '';

  constructor(
    private readonly matcher: string,
    ...rest: ConstructorParameters<typeof Splitter>
  ) {
    super(...rest);
  }

  write(next: string): void {
    const { matcher } = this;
    const text = this.tail + next;
    let start = 0;
    for (let end = text.indexOf(matcher); end >= 0; end = text.indexOf(matcher, start)) {
      this.complete(this.held + text.slice(start, end));
      this.held = '';
      start = end + matcher.length;
    }
    const sure = Math.max(start, text.length - matcher.length + 1);
    this.tail = text.slice(sure);
    this.hold(this.held + text.slice(start, sure));
  }

  override rest(): Rest | undefined {
    return this.tail === '' ? super.rest() : undefined;
  }

  override end(): void {
    this.held += this.tail;
    super.end();
  }
}
