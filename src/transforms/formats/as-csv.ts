import { badArgument, checkChoice, checkSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { checkHeaders, checkMark } from './csv/dialect';
import { cellText, guardFormula, type FormulaSettings } from './writing/cells';
import { csvHeader, csvLine } from './writing/csv-line';
import { checkRow, valuesOf } from './writing/rows';

/** The settings of `$as_csv`. */
export interface AsCsvSettings extends FormulaSettings {
  /** The columns to write, or `false` for no header line. By default the first object's keys. */
  headers?: boolean | readonly string[];
  /** One character. Default a comma. */
  delimiter?: string;
  /** Default LF. */
  newline?: '\n' | '\r\n' | '\r';
  /** Whether to start with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean;
}

const NAME = '$as_csv';

/**
 * Turns objects or lists into lines of CSV, each with its line end.
 * @example $as_csv({ delimiter: ';', newline: '\r\n', bom: true })
 */
export function $as_csv<Row extends object = object>(settings: AsCsvSettings = {}): Step<Row, string> {
  checkSettings(NAME, settings, ['headers', 'delimiter', 'newline', 'bom', 'escape_formulas']);
  const { headers = true, delimiter = ',', newline = '\n', bom = false, escape_formulas = true } = settings;
  checkHeaders(NAME, headers);
  checkMark(NAME, 'delimiter', delimiter, '"');
  if (!['\n', '\r\n', '\r'].includes(newline))
    throw badArgument(NAME, 'newline', "'\\n', '\\r\\n' or '\\r'", newline);
  checkChoice(NAME, 'bom', bom, [true, false]);
  checkChoice(NAME, 'escape_formulas', escape_formulas, [true, false]);
  return defineStep<Row, string>(NAME, (send) => {
    let names = typeof headers === 'boolean' ? undefined : headers;
    /** The names, if they were taken from the first object. Other keys are then an error. */
    let keys: Set<string> | undefined;
    let isFirst = true;
    let row = 0;

    function format(value: unknown): string {
      const text = cellText(NAME, value, row);
      return escape_formulas ? guardFormula(text, value) : text;
    }

    function write(line: string): void {
      send((isFirst && bom ? '\ufeff' : '') + line + newline);
      isFirst = false;
    }

    function writeHeader(): void {
      if (names && headers) write(csvHeader(names.map(format), delimiter));
    }

    function fieldsOf(item: object): unknown[] {
      if (!names) {
        if (row > 1) throw badRow(row, 'is an object, but the rows before it were lists');
        keys = new Set((names = Object.keys(item)));
        writeHeader();
      }
      const own = keys ? Object.keys(item) : [];
      // Mostly the keys are the same and in the same order, and no name needs to be looked up.
      if (own.length === names.length && own.every((key, index) => key === names?.[index]))
        return Object.values(item);
      const other = own.find((key) => !keys?.has(key));
      if (other !== undefined) throw badRow(row, `has the key ${show(other)}, which the first row lacks`);
      return valuesOf(item, names);
    }

    function cellsOf(list: unknown[]): unknown[] {
      const length = names?.length ?? list.length;
      if (list.length > length) throw badRow(row, `has ${list.length} cells for ${length} columns`);
      const cells = [...list];
      while (cells.length < length) cells.push('');
      return cells;
    }

    return {
      start: writeHeader,
      item(item) {
        checkRow(NAME, item, ++row);
        const values = Array.isArray(item) ? cellsOf(item) : fieldsOf(item);
        write(csvLine(values.map(format), delimiter, isFirst));
      },
    };
  });
}

function badRow(row: number, cause: string) {
  return fault('ERR_BAD_ROW', NAME, `row ${row} ${cause}. List the columns to write in headers: […].`);
}
