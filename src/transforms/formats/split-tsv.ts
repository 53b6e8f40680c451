import { badArgument, checkChoice } from '../../core/check';
import { fault } from '../../core/errors';
import type { Step } from '../../core/step/protocol';
import { asReader } from '../../core/step/sharing';
import { checkComments, commentTest, isPattern } from './tabular/comments';
import { unguardFormula } from './tabular/formulas';
import { fieldNames, type Fields } from './reading/fields';
import { fieldsMaker } from './reading/fields-maker';
import { checkParserSettings, defineParser, type ParserSettings } from './reading/parser';
import type { Chunk } from './reading/piecewise';
import { LineSplitter } from './reading/splitters';
import { unguardComment, withoutComment } from './tsv-comments';
import { unescapeTsv } from './tsv-escapes';

export type Names = readonly (string | null | undefined)[];

/** The settings of `$split_tsv`. */
export interface SplitTsvSettings extends ParserSettings {
  /** Makes the rows objects: the columns' names, or `'inline'` for those in the first row. */
  names?: Names | 'inline';
  /** What starts a comment, as a line or as a field. Default `'#'`, which spares values such as `#N/A` and `#00f`. */
  comments?: string | RegExp | ((text: string) => boolean) | false;
  /** Whether to keep empty lines and lines of empty fields. */
  empty?: boolean;
  /** What stands between two fields. Default a tab. */
  splitter?: string | RegExp;
  /** Whether to reverse the escapes of `$as_tsv`. */
  unescape?: boolean;
  /** Whether to remove the `'` that the writers put before what looks like a formula. */
  unescape_formulas?: boolean;
}

const NAME = '$split_tsv';

/**
 * Turns chunks of a hand-kept, commented table into rows of trimmed fields. For a spreadsheet's export use `$parse_csv`.
 * @example $split_tsv({ names: 'inline' })
 */
export function $split_tsv(settings: SplitTsvSettings & { names: Names | 'inline' }): Step<Chunk, Fields>;
export function $split_tsv(settings?: SplitTsvSettings & { names?: undefined }): Step<Chunk, string[]>;
export function $split_tsv(settings?: SplitTsvSettings): Step<Chunk, Fields | string[]>;
export function $split_tsv(settings: SplitTsvSettings = {}): Step<Chunk, Fields | string[]> {
  settings = checkParserSettings(NAME, settings, [
    'names',
    'comments',
    'empty',
    'splitter',
    'unescape',
    'unescape_formulas',
  ]);
  const { unescape_formulas = false } = settings;
  const { names, comments = '#', empty = false, splitter = '\t', unescape = false } = settings;
  checkNames(names);
  checkChoice(NAME, 'empty', empty, [true, false]);
  checkChoice(NAME, 'unescape', unescape, [true, false]);
  if (!isPattern(splitter))
    throw badArgument(NAME, 'splitter', 'a string that is not empty or a RegExp', splitter);
  checkChoice(NAME, 'unescape_formulas', unescape_formulas, [true, false]);
  checkComments(NAME, comments);
  const isComment = commentTest(comments);
  const step = defineParser<Fields | string[]>(NAME, settings, (outbox, limit) => {
    let width = typeof names === 'object' ? names.length : Infinity;
    let toFields = typeof names === 'object' ? namer(names) : undefined;
    /** The inline names, until the first row has been held against them. */
    let header: string[] | undefined;

    function cellsOf(line: string): string[] | undefined {
      const cells = line.split(splitter).map((cell = '') => cell.trim());
      if (comments === '#') return line.includes('#') ? withoutComment(cells, width) : cells;
      const text = line.trim();
      const comment = cells.findIndex((cell) => cell !== '' && isComment(cell));
      if (comment === 0 || (text !== '' && isComment(text))) return undefined;
      return comment > 0 ? cells.slice(0, comment) : cells;
    }

    const lines: LineSplitter = new LineSplitter(NAME, limit, (line) => {
      let cells = cellsOf(line);
      const isHeader = names === 'inline' && !toFields;
      if (!cells || ((isHeader || !empty) && cells.every((cell) => cell === ''))) return;
      if (line.includes('\\#')) cells = cells.map(unguardComment);
      if (unescape) cells = cells.map(unescapeTsv);
      if (unescape_formulas) cells = cells.map(unguardFormula);
      if (header && settings.splitter === undefined) refuseCsv(header, cells, lines.line);
      header = isHeader ? cells : undefined;
      if (isHeader) [toFields, width] = [namer(cells), cells.length];
      else outbox.send(toFields ? toFields(cells) : cells);
    });
    const rest = lines.rest.bind(lines);
    lines.rest = () => (header || (names === 'inline' && !toFields) ? undefined : rest());
    return lines;
  });
  return asReader(step, $split_tsv, settings);
}

function checkNames(names: unknown): void {
  if (names === undefined || names === 'inline') return;
  if (Array.isArray(names) && names.every((name) => typeof (name ?? '') === 'string')) return;
  throw badArgument(NAME, 'names', "a list of names or 'inline'", names);
}

/** A table saved with commas or semicolons would pass for one column. */
function refuseCsv(header: string[], row: string[], line: number): void {
  if (header.length > 1 || row.length > 1) return;
  const mark = [';', ','].find((mark) => header[0].includes(mark) && row[0].includes(mark));
  if (!mark) return;
  const fix = `Use $parse_csv, or set splitter: '${mark}', or splitter: '\\t' if it is one column.`;
  const message = `line ${line} and the names above it have '${mark}' and no tab. ${fix}`;
  throw fault('ERR_AMBIGUOUS_DELIMITER', NAME, message, { line });
}

/** Gives what makes an object of a row. Missing fields are empty, and surplus ones with content get names too. */
function namer(names: Names): (cells: string[]) => Fields {
  const makerFor = (length: number) =>
    fieldsMaker(fieldNames(Array.from({ length }, (_, index) => names[index] || undefined)));
  let width = names.length;
  let toFields = makerFor(width);
  return (cells) => {
    while (cells.length > names.length && cells.at(-1) === '') cells.pop();
    while (cells.length < names.length) cells.push('');
    if (cells.length !== width) toFields = makerFor((width = cells.length));
    return toFields(cells);
  };
}
