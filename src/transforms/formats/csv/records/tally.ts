import { DELIMITERS } from '../basics/dialect';
import { isSentence } from '../basics/marks';

/** What one record shows of each of the DELIMITERS. */
export interface Tally {
  line: number;
  counts: number[];
  /** How much speaks for each. Marks that may be prose or decimal commas add nothing. */
  weights: number[];
  /** The commas between digits. */
  decimals: number;
  /** Whether its comma fits in one number, as in `1.250,5` or `1,250.5` and unlike in `0.5,1.25`. */
  isAmount: boolean;
  isProse: boolean;
  hasDigits: boolean;
  isAfterGap: boolean;
  /** Whether its last line so far ends within quotes. */
  isQuoted: boolean;
}

/** Nothing but the delimiter may follow a closing quote. */
const SURE = 2 ** 20;

/** A number or date at the start of a line is a cell, so the mark behind it outweighs those in a list. */
const LIKELY = 2 ** 10;

/** So many marks in one line tell all that it can. */
const MOST_MARKS = 2 ** 16;

/** The tally of a record that starts with this text, before `count` has seen it. */
export function openTally(text: string, line: number, isAfterGap: boolean): Tally {
  const start = text.slice(0, 1000);
  return {
    line,
    counts: [0, 0, 0, 0],
    weights: [0, 0, 0, 0],
    decimals: 0,
    isAmount: /^[^\d,]*(\d+|\d{1,3}([. ']\d{3})+),\d+[^\d,]*$|^[^\d,]*\d{1,3},\d{3}\.\d+[^\d,]*$/.test(start),
    isProse: isSentence(start) && !/[;\t|]|,\S/.test(start),
    hasDigits: /\d/.test(start),
    isAfterGap,
    isQuoted: false,
  };
}

/** Adds a line's delimiters outside quotes to the tally of its record. */
export function count(tally: Tally, text: string, quote: string, escape: string): void {
  const escaped = (mark: string) => mark && `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const marks = new RegExp(`[${DELIMITERS.join('')}${escaped(quote)}${escaped(escape)}]`, 'g');
  const bare = withoutBrackets(text);
  let cellStart = 0;
  let closedAt = -2;
  for (let left = MOST_MARKS; left > 0 && marks.test(text);) {
    const at = marks.lastIndex - 1;
    if (text[at] === escape) {
      marks.lastIndex++;
    } else if (text[at] === quote) {
      if (tally.isQuoted) closedAt = at;
      const opens = cellStart >= 0 && /^ *$/.test(text.slice(cellStart, at));
      tally.isQuoted = !tally.isQuoted && (opens || closedAt === at - 1);
      cellStart = -1;
    } else if (!tally.isQuoted) {
      if (bare[at] === text[at] || closedAt === at - 1) weigh(tally, text, at, closedAt === at - 1);
      else tally.counts[DELIMITERS.indexOf(text[at])]++;
      cellStart = at + 1;
      left--;
    }
  }
}

/** Blanks out lists and JSON, whose marks say nothing about the table's. */
function withoutBrackets(text: string): string {
  if (text.length > MOST_MARKS) return text;
  const blank = (part: string) =>
    part.replace(/\[[^[\]{}\t]*]|{[^[\]{}\t]*}/g, ({ length }) => ' '.repeat(length));
  return blank(blank(blank(text)));
}

/** A mark before a space may be prose, a tab mere spacing, and a comma between digits a decimal one. */
function weigh(tally: Tally, text: string, at: number, isAfterQuote: boolean): void {
  const [last = '', mark, next = '\n'] = [text[at - 1], text[at], text[at + 1]];
  const index = DELIMITERS.indexOf(mark);
  const isSpacing = mark === '\t' ? /\s/.test(next) || /[,;|]/.test(last) : next === ' ';
  // `1, a;` ends a statement. Alone in its line, as in `a;`, the mark is all there is to go by.
  const endsLine = next === '\n' && tally.counts[index] === 0 && tally.counts.some((count) => count > 0);
  tally.counts[index]++;
  if (endsLine && mark === ';') tally.weights[index] = -1;
  else if (isAfterQuote) tally.weights[index] += SURE;
  else if (mark === ',' && /\d\d/.test(last + next)) tally.decimals++;
  else if (!isSpacing) tally.weights[index] += endsLeadingNumber(text, at) ? LIKELY : 1;
}

/** A digit behind the mark would make it a list of numbers. */
function endsLeadingNumber(text: string, at: number): boolean {
  return at < 32 && /^\d[\d./:-]*$/.test(text.slice(0, at)) && !/\d/.test(text.charAt(at + 1));
}
