import { DELIMITERS, type Dialect } from './dialect';
import { earlyChoice, finalChoice, type Tally } from './choice';

const MOST_RECORDS = 20;
const MOST_CHARACTERS = 1024 * 1024;

/**
 * Counts the possible delimiters outside quotes in the first records, until they tell which one it is.
 * It goes by characters, so that it has seen the same when it decides, wherever the chunks were cut.
 */
export class Survey {
  private readonly tallies: Tally[] = [];
  private readonly plainRun: RegExp;
  private tally = emptyTally();
  private length = 0;
  private total = 0;
  private isBlank = true;
  private isQuoted = false;
  /** The last character closed a quote. */
  private isClosed = false;
  private last = '\n';
  private beforeLast = '';
  /** Which delimiter the last character was, if any. */
  private lastIndex = -1;

  constructor(
    private readonly dialect: Dialect,
    private line: number,
  ) {
    const quote = dialect.quote && `\\u${dialect.quote.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.plainRun = new RegExp(`[^${DELIMITERS.join('')}${quote}\\r\\n]+`, 'y');
  }

  /** Looks at more text. Gives the delimiter once it is known. */
  read(text: string): string | undefined {
    for (let position = 0; position < text.length; position++) {
      const found = this.step(text[position]);
      if (found) return found;
      position += this.hurry(text, position + 1);
    }
    return undefined;
  }

  /** The delimiter, going by what was seen. */
  conclude(): string {
    this.endRecord();
    return finalChoice(this.tallies, this.dialect);
  }

  /** Passes over a run of plain characters, short of its last one and of any limit. Gives their number. */
  private hurry(text: string, from: number): number {
    if (this.isBlank || this.isClosed || this.lastIndex >= 0 || this.last === '\r') return 0;
    this.plainRun.lastIndex = from;
    if (!this.plainRun.test(text)) return 0;
    const room = this.total < MOST_CHARACTERS ? MOST_CHARACTERS - this.total - 1 : Infinity;
    const count = Math.min(this.plainRun.lastIndex - from - 1, this.dialect.limit - this.length, room);
    this.length += count;
    this.total += count;
    return count;
  }

  private step(character: string): string | undefined {
    const { last, isClosed } = this;
    const isLineEnd = character === '\n' || character === '\r';
    const mayOpen = this.length === 0 || this.lastIndex >= 0 || isClosed;
    if (this.length === 0) this.tally.line = this.line;
    if (isLineEnd && !(character === '\n' && last === '\r')) this.line++;
    if (this.lastIndex >= 0) this.weigh(character);
    this.beforeLast = last;
    this.last = character;
    this.lastIndex = -1;
    this.isClosed = false;
    this.total++;
    if (character === this.dialect.quote && (this.isQuoted || mayOpen)) {
      this.isClosed = this.isQuoted;
      this.isQuoted = !this.isQuoted;
    } else if (!this.isQuoted) {
      if (isLineEnd) return this.afterRecord();
      this.lastIndex = DELIMITERS.indexOf(character);
      if (this.lastIndex >= 0) this.tally.counts[this.lastIndex]++;
      // Nothing but the delimiter may follow a closing quote.
      if (this.lastIndex >= 0 && isClosed) this.tally.weights[this.lastIndex] += MOST_CHARACTERS;
    }
    // A line of tabs is mostly stray white space.
    this.isBlank &&= character === ' ' || (character === '\t' && !this.dialect.strict);
    const isEnough = this.total >= MOST_CHARACTERS && (this.tallies.length > 0 || this.lastIndex >= 0);
    return ++this.length > this.dialect.limit || isEnough ? this.conclude() : undefined;
  }

  /** A mark before a space may be prose, a tab mere spacing, and a comma between digits a decimal one. */
  private weigh(next: string): void {
    const isSpacing = this.last === '\t' ? /\s/.test(next) || /[,;|]/.test(this.beforeLast) : next === ' ';
    const isDecimal = this.last === ',' && /\d\d/.test(this.beforeLast + next);
    if (isDecimal) this.tally.decimals++;
    else if (!isSpacing) this.tally.weights[this.lastIndex]++;
  }

  private afterRecord(): string | undefined {
    const isNew = this.endRecord();
    if (this.tallies.length >= MOST_RECORDS || this.total >= MOST_CHARACTERS) return this.conclude();
    return isNew ? earlyChoice(this.tallies, this.dialect) : undefined;
  }

  private endRecord(): boolean {
    if (this.lastIndex >= 0) this.weigh('\n');
    const isNew = !this.isBlank;
    if (isNew) this.tallies.push(this.tally);
    this.tally = emptyTally();
    this.length = 0;
    this.isBlank = true;
    return isNew;
  }
}

function emptyTally(): Tally {
  return { line: 0, counts: [0, 0, 0, 0], weights: [0, 0, 0, 0], decimals: 0 };
}
