import { fault } from '../../../core/errors';
import { show } from '../../../core/show';
import type { LineFinder } from '../reading/line-ends';
import type { Origin } from '../reading/outbox';
import type { Batcher } from './batcher';
import { Extent } from './extent';
import { wantedAfter } from './grammar';
import { brokenElement, cutShort, notJson, PARSE_JSON_LIST } from './list-errors';
import { CLOSE_LIST, COMMA, isSpace } from './marks';
import type { Values } from './values';

/** Reads a list from after its opening bracket to its closing one, and holds one element at most. */
export class Elements implements Origin {
  isClosed = false;
  firstLine = 1;
  raw = '';
  private state: 'first' | 'afterComma' | 'inside' | 'after' = 'first';
  private readonly extent = new Extent();

  constructor(
    private readonly values: Values,
    private readonly lines: LineFinder,
    private readonly limit: number,
    private readonly batcher: Batcher | undefined,
  ) {}

  /** Gives the index at which it stopped: the length, or that after the list. */
  read(text: string, from: number): number {
    let { batcher } = this;
    let at = from;
    while (at < text.length && !this.isClosed) {
      const code = text.charCodeAt(at);
      if (this.state === 'inside') {
        at = this.readElement(text, at);
      } else if (isSpace(code)) {
        at++;
      } else if (code === CLOSE_LIST && this.state !== 'afterComma') {
        this.isClosed = true;
        at++;
      } else if (code === COMMA && this.state === 'after') {
        at = (batcher?.read(text, at) ?? at) + 1;
        batcher = undefined;
        this.state = 'afterComma';
      } else if (code === COMMA || code === CLOSE_LIST || this.state === 'after') {
        const wanted = this.state === 'after' ? wantedAfter(CLOSE_LIST) : 'a value';
        throw notJson(this.lines.at(at), `has ${show(text[at])} where ${wanted} should be`);
      } else {
        this.firstLine = this.lines.at(at);
        this.state = 'inside';
      }
    }
    return at;
  }

  /** The error for an input that ends before the list does. */
  unfinished(line: number): Error {
    if (this.state !== 'inside') return cutShort(line, 'before the list is closed');
    return brokenElement(this) ?? cutShort(line, `inside the element that starts at line ${this.firstLine}`);
  }

  private readElement(text: string, from: number): number {
    const end = this.extent.find(text, from);
    this.raw += text.slice(from, end < 0 ? text.length : end);
    if (this.raw.length > this.limit) throw this.tooLong();
    if (end < 0) return text.length;
    if (this.extent.isBroken) throw brokenElement(this);
    this.values.take(this.raw, this);
    this.raw = '';
    this.state = 'after';
    return end;
  }

  private tooLong(): Error {
    const { firstLine: line, limit } = this;
    const fix =
      'Check it for a quote or bracket that is never closed, set path to a list inside it, or raise max_length.';
    const message = `the element that starts at line ${line} is longer than max_length (${limit}). ${fix}`;
    return fault('ERR_TOO_LONG', PARSE_JSON_LIST, message, { line });
  }
}
