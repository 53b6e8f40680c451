import { badArgument, checkChoice } from '../../core/check';
import { fault } from '../../core/errors';
import type { Step } from '../../core/step/protocol';
import { fieldNames, type Fields } from './reading/fields';
import { fieldsMaker } from './reading/fields-maker';
import { checkParserSettings, defineParser, type ParserSettings } from './reading/parser';
import type { Chunk } from './reading/piecewise';
import { LineSplitter } from './reading/splitters';
import { unescapeTsv } from './tsv-escapes';

export type Names = readonly (string | null | undefined)[];

/** The settings of `$split_tsv`. */
export interface SplitTsvSettings extends ParserSettings {
  /** Makes the rows objects: the columns' names, or `'inline'` for those in the first row. */
  names?: Names | 'inline';
  /** What starts a comment, as a line or as a field. Default `'#'`. */
  comments?: string | RegExp | ((text: string) => boolean) | false;
  /** Whether to keep empty lines and lines of empty fields. */
  empty?: boolean;
  /** What stands between two fields. Default a tab. */
  splitter?: string | RegExp;
  /** Whether to reverse the escapes of `$as_tsv`. */
  unescape?: boolean;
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
  checkParserSettings(NAME, settings, ['names', 'comments', 'empty', 'splitter', 'unescape']);
  const { names, comments = '#', empty = false, splitter = '\t', unescape = false } = settings;
  checkNames(names);
  checkChoice(NAME, 'empty', empty, [true, false]);
  checkChoice(NAME, 'unescape', unescape, [true, false]);
  if (!isPattern(splitter))
    throw badArgument(NAME, 'splitter', 'a string that is not empty or a RegExp', splitter);
  const isComment = commentTest(comments);
  return defineParser<Fields | string[]>(NAME, settings, (outbox, limit) => {
    let toFields = typeof names === 'object' ? namer(names) : undefined;
    /** The inline names, until the first row has been held against them. */
    let header: string[] | undefined;
    const lines: LineSplitter = new LineSplitter(NAME, limit, (line) => {
      const text = line.trim();
      if (text !== '' && isComment(text)) return;
      let cells = line.split(splitter).map((cell = '') => cell.trim());
      const comment = cells.findIndex((cell) => cell !== '' && isComment(cell));
      if (comment === 0) return;
      if (comment > 0) cells.length = comment;
      const isHeader = names === 'inline' && !toFields;
      if ((isHeader || !empty) && cells.every((cell) => cell === '')) return;
      if (unescape) cells = cells.map(unescapeTsv);
      if (header && settings.splitter === undefined) refuseCsv(header, cells, lines.line);
      header = isHeader ? cells : undefined;
      if (isHeader) toFields = namer(cells);
      else outbox.send(toFields ? toFields(cells) : cells);
    });
    return lines;
  });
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

function isPattern(value: unknown): value is string | RegExp {
  return typeof value === 'string'
    ? value !== ''
    : Object.prototype.toString.call(value) === '[object RegExp]';
}

function commentTest(comments: NonNullable<SplitTsvSettings['comments']>): (text: string) => boolean {
  if (comments === false) return () => false;
  if (typeof comments === 'function') return comments;
  if (!isPattern(comments))
    throw badArgument(NAME, 'comments', 'a prefix, a RegExp, a function or false', comments);
  if (typeof comments === 'string') return (text) => text.startsWith(comments);
  return (text) => text.search(comments) === 0;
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
