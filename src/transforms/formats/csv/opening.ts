import type { TextReader } from '../reading/decoded';
import type { Dialect } from './dialect';
import { Survey } from './survey';
import { Tokenizer, type RecordReader } from './tokenizer';

/** The length of `"sep=;"` and a line end. */
const LONGEST_HINT = 8;

/** Deals with the start of a file (a `sep=` line, lines to skip, an unknown delimiter) and then starts a tokenizer. */
export class Opening implements TextReader {
  private delimiter: string | undefined;
  /** The first characters, until it is known whether they are a `sep=` line. */
  private head: string | undefined = '';
  private linesToSkip: number;
  private firstLine = 1;
  private isAfterCr = false;
  private survey: Survey | undefined;
  private surveyed: string[] = [];
  private tokenizer: Tokenizer | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly reader: RecordReader,
  ) {
    this.delimiter = dialect.delimiter;
    this.linesToSkip = dialect.skip ?? 0;
  }

  get line(): number {
    return this.tokenizer?.line ?? this.firstLine;
  }

  write(text: string): void {
    if (this.tokenizer) return this.tokenizer.write(text);
    if (this.head === undefined) return this.read(text);
    this.head += text;
    if (this.head.length >= LONGEST_HINT || /[\r\n]/.test(text)) this.readHead();
  }

  halt(): void {
    this.force().halt();
  }

  end(): void {
    this.force().end();
  }

  private force(): Tokenizer {
    this.readHead();
    return this.tokenizer ?? this.begin(this.delimiter ?? this.survey?.conclude() ?? ',');
  }

  private readHead(): void {
    const { head, dialect } = this;
    if (head === undefined) return;
    this.head = undefined;
    const [, quote, hint] = /^("?)sep=([^"\r\n])\1(?:[\r\n]|$)/i.exec(head) ?? [];
    // In quotes it is also how `$as_csv` writes a cell with that text.
    if (hint && hint !== dialect.quote && !(quote && dialect.strict)) {
      this.delimiter ??= hint;
      this.linesToSkip ||= 1;
    }
    this.read(head);
  }

  private read(next: string): void {
    const text = this.skip(next);
    if (text === '') return;
    this.surveyed.push(text);
    const delimiter = this.delimiter ?? (this.survey ??= new Survey(this.dialect, this.firstLine)).read(text);
    if (delimiter) this.begin(delimiter);
  }

  /** What is left of a text after the lines to skip. They are not parsed, so they may hold anything. */
  private skip(text: string): string {
    const lineEnd = /\r\n?|\n/g;
    lineEnd.lastIndex = this.isAfterCr && text[0] === '\n' ? 1 : 0;
    this.isAfterCr = false;
    for (; this.linesToSkip > 0; this.linesToSkip--, this.firstLine++) {
      if (!lineEnd.test(text)) return '';
      this.isAfterCr = lineEnd.lastIndex === text.length && text.endsWith('\r');
    }
    return text.slice(lineEnd.lastIndex);
  }

  private begin(delimiter: string): Tokenizer {
    this.tokenizer = new Tokenizer(delimiter, this.dialect, this.reader, this.firstLine);
    for (const text of this.surveyed.splice(0)) this.tokenizer.write(text);
    return this.tokenizer;
  }
}
