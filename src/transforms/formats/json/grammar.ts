import { show } from '../../../core/show';
import * as marks from './marks';

const { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, COLON, COMMA, OPEN_LIST, OPEN_OBJECT, QUOTE } = marks;

/** Follows a grammar through a document. `depth` is the number of lists and objects that are open. */
export interface Guide {
  /** How many characters of a key it has a use for. */
  readonly longestKey: number;
  /** Gets each key as it is written, without its quotes, and cut when it has passed `longestKey`. */
  key(written: string, depth: number): void;
  /** A value starts at this index. True if another reads it: the grammar stops there, and goes on after its end. */
  value(first: number, depth: number, index: number): boolean;
}

const WANTED = {
  value: 'a value',
  firstValue: 'a value or "]"',
  key: 'a key in double quotes',
  firstKey: 'a key in double quotes or "}"',
  colon: '":"',
  next: 'a comma or a closing bracket',
  end: 'the end of the input',
};
const WORD = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const WORD_PART = /[\w.+-]/;
const LONGEST_WORD = 24;
// eslint-disable-next-line no-control-regex
const NOT_PLAIN = /["\\\0-\x1f]/g;
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})$/;
const ESCAPE_START = /^\\u[\da-fA-F]{0,3}$/;

/** Checks JSON that is cut anywhere, and keeps nothing of it but which brackets are open. */
export class Grammar {
  /** What is wrong, in words that follow the name of a line. */
  problem: string | undefined;
  private state: keyof typeof WANTED | 'string' | 'word' = 'value';
  private readonly closers: number[] = [];
  private key: string | undefined;
  private escape = '';
  private word = '';

  constructor(private readonly guide?: Guide) {}

  /** The document's one value is complete. */
  get isComplete(): boolean {
    return this.state === 'end';
  }

  /** The document is a number or a word, of which it is not known that it has ended. */
  get endsInLoneWord(): boolean {
    return this.state === 'word' && this.closers.length === 0;
  }

  /** Gives the index at which it stopped: the length, or that of a problem or of a value that the guide took. */
  read(text: string, from: number): number {
    for (let at = from; at < text.length; at++) {
      if (this.state === 'string' && this.escape === '') at = this.skipPlain(text, at);
      if (at < text.length && !this.step(text, at)) return at;
    }
    return text.length;
  }

  /** Takes one character, and tells whether to go on. */
  private step(text: string, at: number): boolean {
    const { state, closers } = this;
    const code = text.charCodeAt(at);
    if (state === 'string') return this.inString(text[at]);
    if (state === 'word')
      return WORD_PART.test(text[at]) ? this.inWord(text[at]) : this.endWord() && this.step(text, at);
    if (marks.isSpace(code)) return true;
    const closer = closers[closers.length - 1];
    if (code === closer && (state === 'next' || state === 'firstKey' || state === 'firstValue')) {
      closers.pop();
      return this.endValue();
    }
    if (state === 'next' && code === COMMA) this.state = closer === CLOSE_LIST ? 'value' : 'key';
    else if (state === 'colon' && code === COLON) this.state = 'value';
    else if ((state === 'key' || state === 'firstKey') && code === QUOTE)
      [this.state, this.key] = ['string', ''];
    else if ((state === 'value' || state === 'firstValue') && startsValue(text[at]))
      return this.startValue(text, at);
    else
      return this.refuse(
        `has ${show(text[at])} where ${state === 'next' ? wantedAfter(closer) : WANTED[state]} should be`,
      );
    return true;
  }

  private startValue(text: string, at: number): boolean {
    const code = text.charCodeAt(at);
    if (this.guide?.value(code, this.closers.length, at)) return !this.endValue();
    if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (this.closers.push(marks.closerOf(code)) > marks.DEEPEST) return this.refuse('nests too deep');
      this.state = code === OPEN_LIST ? 'firstValue' : 'firstKey';
    } else {
      this.state = code === QUOTE ? 'string' : 'word';
      this.word = text[at];
    }
    return true;
  }

  private endValue(): true {
    this.state = this.closers.length > 0 ? 'next' : 'end';
    return true;
  }

  private skipPlain(text: string, from: number): number {
    NOT_PLAIN.lastIndex = from;
    const end = NOT_PLAIN.test(text) ? NOT_PLAIN.lastIndex - 1 : text.length;
    if (this.key !== undefined) this.addToKey(text.slice(from, end));
    return end;
  }

  private inString(character: string): boolean {
    const code = character.charCodeAt(0);
    if (this.escape !== '' || code === BACKSLASH) {
      this.addToKey(character);
      this.escape += character;
      if (ESCAPE.test(this.escape)) this.escape = '';
      return (
        this.escape.length < 2 ||
        ESCAPE_START.test(this.escape) ||
        this.refuse(`has the bad escape ${this.escape}`)
      );
    }
    if (code !== QUOTE)
      return this.refuse(`has ${show(character)} inside a string, where it must be escaped`);
    if (this.key === undefined) return this.endValue();
    this.guide?.key(this.key, this.closers.length);
    [this.state, this.key] = ['colon', undefined];
    return true;
  }

  private addToKey(text: string): void {
    if (this.key !== undefined)
      this.key += text.slice(0, (this.guide?.longestKey ?? 0) + 1 - this.key.length);
  }

  private inWord(character: string): boolean {
    // Further digits change nothing, and a number may have any length.
    if (!/^\d{3}$/.test(this.word.slice(-2) + character)) this.word += character;
    return this.word.length <= LONGEST_WORD || this.endWord();
  }

  private endWord(): boolean {
    if (WORD.test(this.word)) return this.endValue();
    return this.refuse(
      /^[-\d]/.test(this.word) ? 'has a malformed number' : `has the bare word ${this.word}`,
    );
  }

  private refuse(problem: string): false {
    this.problem = problem;
    return false;
  }
}

/** What must follow a value in a list or an object. */
export function wantedAfter(closer: number): string {
  return `a comma or "${closer === CLOSE_OBJECT ? '}' : ']'}"`;
}

function startsValue(character: string): boolean {
  return /["[{\w-]/.test(character);
}
