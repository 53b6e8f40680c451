import { commentTest } from '../../tabular/comments';
import type { Dialect, Form } from '../basics/dialect';
import { isFence, isRemark, mayBeRemark } from '../basics/marks';
import { earlyChoice, finalChoice } from './choice';
import { count, openTally, type Tally } from './tally';

const MOST_RECORDS = 20;
const MOST_CHARACTERS = 1024 * 1024;
/** Sentences above a table, and lines such as `#f00,red`, are read for this long before they count as rows. */
const MOST_DOUBTFUL = 200;
const MOST_NOTE_CHARACTERS = 16 * MOST_CHARACTERS;

/**
 * Looks at the first lines until they tell the delimiter, the quote, and where the comments above the table end.
 * It takes whole lines, so that it has seen the same when it decides, wherever the chunks were cut.
 */
export class Survey {
  /** The length so far of a record that has not ended. */
  held = 0;
  private line: number;
  private quote: string | undefined;
  private readonly tallies: Tally[] = [];
  private open: Tally | undefined;
  private total = 0;
  private isAfterGap = false;
  private readonly isComment: (line: string) => boolean;
  private readonly findsNotes: boolean;
  /** Undefined while all lines have looked like comments. */
  private notesEnd: number | undefined;
  private noteCharacters = 0;
  /** How many in a row have had no space after their mark. */
  private unspaced = 0;
  private readonly firstNotes: [text: string, line: number][] = [];
  /** Those lines from the first on that may also be the table's own. */
  private readonly doubtful: [text: string, line: number][] = [];

  constructor(
    private readonly dialect: Dialect,
    private readonly delimiter: string | undefined,
    private readonly firstLine: number,
  ) {
    this.line = firstLine - 1;
    this.quote = dialect.quote;
    this.isComment = commentTest(dialect.comments ?? false);
    this.findsNotes = !dialect.strict && dialect.skip === undefined && dialect.comments === undefined;
    if (!this.findsNotes) this.notesEnd = 0;
  }

  /** Looks at the next line, which comes without its end. Gives the form once it is known. */
  read(text: string): Form | undefined {
    this.line++;
    if (!this.open && this.notesEnd === undefined && this.isNote(text)) return this.note(text);
    this.total += text.length + 1;
    if (this.open || !this.isOutside(text)) {
      this.notesEnd ??= this.endNotes();
      if (this.tallies.length === 0 && !this.open && this.hasQuotedWords(text)) return this.form(' ');
      this.tally(text, this.line);
      const delimiter = this.delimiter ?? (this.open ? undefined : earlyChoice(this.tallies, this.dialect));
      if (delimiter) return this.form(delimiter);
    }
    const { tallies } = this;
    const table = tallies.findIndex(({ isProse }, at) => at > 0 && !isProse);
    const isLong = tallies.length >= MOST_RECORDS + (table < 0 ? MOST_DOUBTFUL : table - 1);
    const isLarge = this.total >= MOST_CHARACTERS && (tallies.length > 0 || !this.open);
    return isLong || isLarge ? this.conclude() : undefined;
  }

  /** The form, going by what was seen. */
  conclude(): Form {
    if (this.notesEnd === undefined) {
      // No table has followed, so these lines are all that there is.
      const lines = this.doubtful.length > 0 ? this.doubtful : this.firstNotes;
      this.notesEnd = lines[0]?.[1] ?? 0;
      for (const [text, line] of lines.slice(0, MOST_RECORDS)) this.tally(text, line);
    }
    if (this.open) this.tallies.push(this.open);
    return this.form(this.delimiter ?? finalChoice(this.tallies, this.dialect));
  }

  /** R writes `"a" "b"` unless it is given a delimiter. With any other, such a line would be an error. */
  private hasQuotedWords(text: string): boolean {
    const isFree = this.delimiter === undefined && !this.dialect.strict && (this.quote ?? '"') === '"';
    return isFree && text.length < MOST_CHARACTERS && /^"[^"]*"( "[^"]*")+$/.test(text);
  }

  private isNote(text: string): boolean {
    const [[first] = [text]] = this.firstNotes;
    return isRemark(text) || (mayBeRemark(text) && first.includes('#'));
  }

  /** Gives the line in which the notes end, now that another line has come. */
  private endNotes(): number {
    const [first, second] = this.firstNotes;
    // Alone, `% share` or `#` is a name rather than a comment.
    if (first && !second && !/^ *#./.test(first[0])) {
      this.tally(...first);
      return 0;
    }
    // And `#id;name` just above the others is their header more often than not.
    if (this.doubtful.length === 1 && this.doubtful[0][1] === this.line - 1) this.tally(...this.doubtful[0]);
    return this.line;
  }

  private note(text: string): Form | undefined {
    if (!isRemark(text) || this.doubtful.length > 0) this.doubtful.push([text, this.line]);
    if (this.firstNotes.length < MOST_RECORDS) this.firstNotes.push([text, this.line]);
    this.noteCharacters += text.length;
    this.unspaced = isRemark(text) ? 0 : this.unspaced + 1;
    const most = this.dialect.headers === true ? MOST_DOUBTFUL : MOST_RECORDS;
    const isEnough = this.unspaced >= most || this.noteCharacters > MOST_NOTE_CHARACTERS;
    return isEnough ? this.conclude() : undefined;
  }

  /** Whether a line is no part of the table. */
  private isOutside(text: string): boolean {
    const { strict } = this.dialect;
    // A line of tabs is mostly stray white space.
    if ((strict ? /^ *$/ : /^[ \t]*$/).test(text)) return (this.isAfterGap = true);
    if (this.isComment(text) || (!strict && isFence(text))) return true;
    return this.findsNotes && this.tallies.length > 0 && isRemark(text) && !/[;\t|]|,\S/.test(text);
  }

  private tally(text: string, line: number): void {
    this.quote ??= !this.dialect.strict && this.delimiter !== "'" && hasSingleQuotes(text) ? "'" : '"';
    const tally = this.open ?? openTally(text, line, this.isAfterGap);
    count(tally, text, this.quote, this.dialect.escape);
    this.isAfterGap = false;
    this.open = tally.isQuoted ? tally : undefined;
    this.held = this.open ? this.held + text.length + 1 : 0;
    if (!this.open) this.tallies.push(tally);
  }

  private form(delimiter: string): Form {
    return { delimiter, quote: this.quote ?? '"', firstLine: this.firstLine, notesEnd: this.notesEnd ?? 0 };
  }
}

/** Whether the first line has several cells between single quotes, or one among numbers, and none between double ones. */
function hasSingleQuotes(text: string): boolean {
  if (!text.includes("'")) return false;
  const marked = text.slice(0, 4096).replace(/(?<=^|[,;\t|]) *'([^']|'')*' *(?=[,;\t|]|$)/g, "'");
  const cells = marked.split(/[,;\t|]/).map((cell) => cell.trim());
  const others = cells.filter((cell) => cell !== "'");
  const quoted = cells.length - others.length;
  if (others.some((cell) => /^["']/.test(cell))) return false;
  return quoted > 1 || (quoted === 1 && others.length > 0 && others.every((cell) => /^-?[\d.]+$/.test(cell)));
}
