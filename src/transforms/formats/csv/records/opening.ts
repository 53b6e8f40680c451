import type { Rest } from '../../../../core/step/sharing';
import type { TextReader } from '../../reading/decoded';
import type { Dialect, Form } from '../basics/dialect';
import type { RecordReader } from './cells';
import { Survey } from './survey';
import { Tokenizer } from './tokenizer';

/** The length of `"sep=;"` and a line end. */
const LONGEST_HINT = 8;

/** Deals with the start of a file (a `sep=` line, lines to skip, an unknown form) and then starts a tokenizer. */
export class Opening implements TextReader {
  private delimiter: string | undefined;
  /** The first characters, until it is known whether they are a `sep=` line. */
  private head: string | undefined = '';
  private linesToSkip: number;
  private firstLine = 1;
  private isAfterCr = false;
  private survey: Survey | undefined;
  private surveyed: string[] = [];
  /** The start of a line that the survey has not seen. */
  private partial = '';
  private tokenizer: Tokenizer | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly readerFor: (form: Form) => RecordReader,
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

  more(): boolean {
    return this.tokenizer?.more() ?? false;
  }

  halt(): void {
    this.force().halt();
  }

  end(): void {
    this.force().end();
  }

  rest(): Rest | undefined {
    return this.tokenizer?.rest();
  }

  seek(line: number): void {
    this.tokenizer?.seek(line);
  }

  private force(): Tokenizer {
    this.readHead();
    if (this.tokenizer) return this.tokenizer;
    const survey = this.openSurvey();
    return this.begin((this.partial !== '' && survey.read(this.partial)) || survey.conclude());
  }

  private readHead(): void {
    const { head, dialect } = this;
    if (head === undefined) return;
    this.head = undefined;
    const [, quote, hint] = /^("?)sep=([^"\r\n])\1(?:[\r\n]|$)/i.exec(head) ?? [];
    // In quotes it is also how `$as_csv` writes a cell with that text.
    if (hint && hint !== dialect.quote && hint !== dialect.escape && !(quote && dialect.strict)) {
      this.delimiter ??= hint;
      this.linesToSkip ||= 1;
    }
    this.read(head);
  }

  private read(text: string): void {
    const lineEnd = /\r\n?|\n/g;
    let start = (lineEnd.lastIndex = this.isAfterCr && text[0] === '\n' ? 1 : 0);
    this.isAfterCr = text.endsWith('\r');
    // Lines to skip are not parsed, so they may hold anything.
    for (; this.linesToSkip > 0; this.linesToSkip--, this.firstLine++, start = lineEnd.lastIndex) {
      if (!lineEnd.test(text)) return;
    }
    if (this.surveyed.length > 0 || start < text.length)
      this.surveyed.push(this.surveyed.length > 0 ? text : text.slice(start));
    const survey = this.openSurvey();
    for (let form: Form | undefined; ; start = lineEnd.lastIndex) {
      const end = lineEnd.exec(text)?.index;
      this.partial += text.slice(start, end);
      if (survey.held + this.partial.length > this.dialect.limit) form = survey.conclude();
      else if (end === undefined) return;
      else form = survey.read(this.partial);
      this.partial = '';
      if (form) return void this.begin(form);
    }
  }

  private openSurvey(): Survey {
    return (this.survey ??= new Survey(this.dialect, this.delimiter, this.firstLine));
  }

  private begin(form: Form): Tokenizer {
    this.tokenizer = new Tokenizer(this.dialect, form, this.readerFor(form));
    this.survey = undefined;
    this.partial = '';
    this.tokenizer.write(this.surveyed.splice(0).join(''));
    return this.tokenizer;
  }
}
