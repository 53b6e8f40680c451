import { codeAt } from '../../../core/code-at';
import { BACKSLASH } from './marks';

/** Where an integer stands in a text. */
export type Span = readonly [start: number, end: number];

/** Every integer with fewer digits is safe. */
const LEAST_DIGITS = 16;
const HALF = LEAST_DIGITS / 2;
const MINUS = 0x2d;

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;

/** The integers in valid JSON that a number cannot be trusted to hold, if there are any. */
export function findBigIntegers(text: string): Span[] | undefined {
  let spans: Span[] | undefined;
  let strings: Strings | undefined;
  // A run of so many digits cannot lie between two of these looks.
  for (let at = LEAST_DIGITS - 1; at < text.length; at += LEAST_DIGITS) {
    if (!isDigit(codeAt(text, at))) continue;
    // Such a run reaches that far on one side at least.
    if (!isDigit(codeAt(text, at - HALF)) && !(at + HALF < text.length && isDigit(codeAt(text, at + HALF))))
      continue;
    let start = at;
    while (start > 0 && isDigit(codeAt(text, start - 1))) start--;
    while (at < text.length && isDigit(codeAt(text, at))) at++;
    if (at - start < LEAST_DIGITS) continue;
    if (codeAt(text, start - 1) === MINUS) start--;
    if (/[."eE+]/.test(text.charAt(start - 1) + text.charAt(at))) continue;
    if (Number.isSafeInteger(Number(text.slice(start, at)))) continue;
    if (!(strings ??= new Strings(text)).covers(start)) (spans ??= []).push([start, at]);
  }
  return spans;
}

/** The text with these integers in quotes. */
export function quoted(text: string, spans: readonly Span[]): string {
  let result = '';
  let from = 0;
  for (const [start, end] of spans) {
    result += `${text.slice(from, start)}"${text.slice(start, end)}"`;
    from = end;
  }
  return result + text.slice(from);
}

/**
 * Puts a bigint wherever `rounded` has a number and `exact`, the same value read from quoted text, has a string.
 * A mark in the text could be forged by the input, and a reviver overflows the stack where `JSON.parse` does not.
 */
export function withBigints(rounded: unknown, exact: unknown): unknown {
  type Holder = Record<string, unknown>;
  const root = { value: rounded };
  const due: Holder[] = [root, { value: exact }];
  while (due.length > 0) {
    const from = due.pop() as Holder;
    const to = due.pop() as Holder;
    for (const key of Object.keys(to)) {
      const own = to[key];
      if (typeof own === 'object' && own !== null) due.push(own as Holder, from[key] as Holder);
      else if (typeof own === 'number' && typeof from[key] === 'string') to[key] = BigInt(from[key]);
    }
  }
  return root.value;
}

/** Tells, for rising places in valid JSON, whether they are inside a string. */
class Strings {
  private isInside = false;
  private quote: number;

  constructor(private readonly text: string) {
    this.quote = text.indexOf('"');
  }

  covers(place: number): boolean {
    const { text } = this;
    for (; this.quote >= 0 && this.quote < place; this.quote = text.indexOf('"', this.quote + 1)) {
      let backslashes = 0;
      while (codeAt(text, this.quote - backslashes - 1) === BACKSLASH) backslashes++;
      if (backslashes % 2 === 0) this.isInside = !this.isInside;
    }
    return this.isInside;
  }
}
