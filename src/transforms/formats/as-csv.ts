import { badArgument, checkChoice, readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import type { WriterHooks } from '../../core/step/sharing';
import { orderedKeys } from './tabular/column-order';
import { checkHeaders, checkMark } from './csv/basics/dialect';
import { isFormula } from './tabular/formulas';
import { cellText, guardFormula, type FormulaSettings } from './writing/cells';
import { csvHeader, csvLine, laterLine } from './writing/csv-line';
import { csvPrinter } from './writing/csv-printer';
import { FieldReader, valuesBy } from './writing/field-reader';
import { checkRow } from './writing/rows';

/** The settings of `$as_csv`. */
export interface AsCsvSettings extends FormulaSettings {
  /** The columns to write, or `false` for no header line. By default the first object's keys, in the order of its file. */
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
  settings = readSettings(NAME, settings, ['headers', 'delimiter', 'newline', 'bom', 'escape_formulas']);
  const { headers = true, delimiter = ',', newline = '\n', bom = false, escape_formulas = true } = settings;
  checkHeaders(NAME, headers);
  checkMark(NAME, 'delimiter', delimiter, '"');
  if (!['\n', '\r\n', '\r'].includes(newline))
    throw badArgument(NAME, 'newline', "'\\n', '\\r\\n' or '\\r'", newline);
  checkChoice(NAME, 'bom', bom, [true, false]);
  checkChoice(NAME, 'escape_formulas', escape_formulas, [true, false]);
  const textOf = escape_formulas ? guardedText : plainText;
  return defineStep<Row, string>(NAME, (send): WriterHooks<Row, string> => {
    let fields = typeof headers === 'boolean' ? undefined : new FieldReader(headers);
    let isFirst = true;
    let hasLists = false;
    let row = 0;

    const format = (value: unknown) => textOf(value, row);

    function write(line: string): void {
      send(isFirst && bom ? `\ufeff${line}${newline}` : line + newline);
      isFirst = false;
    }

    function writeHeader(): void {
      if (fields && headers) write(csvHeader(fields.names.map(format), delimiter));
    }

    function fieldsOf(item: object): unknown[] {
      if (!fields) {
        if (hasLists) throw badRow(row, 'is an object, but the rows before it were lists');
        fields = new FieldReader(orderedKeys(item));
        writeHeader();
      }
      // Where the names were taken from the first object, a value under another key would be lost.
      const other = typeof headers === 'boolean' ? fields.otherKey(item) : undefined;
      if (other !== undefined) throw badRow(row, `has the key ${show(other)}, which the first row lacks`);
      return fields.read(item);
    }

    function cellsOf(list: unknown[]): unknown[] {
      hasLists = true;
      const length = fields?.names.length ?? list.length;
      if (list.length > length) throw badRow(row, `has ${list.length} cells for ${length} columns`);
      return list.length === length ? list : Array.from({ length }, (_, index) => list[index]);
    }

    function lineOf(values: unknown[]): string {
      const cells = new Array<string>(values.length);
      for (let index = 0; index < values.length; index++) cells[index] = format(values[index]);
      return isFirst || cells.length < 2 ? csvLine(cells, delimiter, isFirst) : laterLine(cells, delimiter);
    }

    return {
      start: writeHeader,
      item(item) {
        row++;
        const known = fields?.layout && valuesBy(fields.layout, item);
        if (known) return write(lineOf(known));
        checkRow(NAME, item, row);
        write(lineOf(Array.isArray(item) ? cellsOf(item) : fieldsOf(item)));
      },
      printing: {
        printer() {
          const style = {
            delimiter,
            newline,
            format: textOf,
            layout: fields?.layout,
            width: fields?.names.length,
          };
          return isFirst ? undefined : csvPrinter(style);
        },
        skip: (count) => void (row += count),
      },
      save: () => fields?.names,
      load(saved) {
        if (saved) fields = new FieldReader(saved as string[]);
        hasLists = !saved;
        isFirst = false;
      },
    };
  });
}

/** `row` is for the error, should the value have no text. */
function plainText(value: unknown, row = 0): string {
  return typeof value === 'number' ? `${value}` : cellText(NAME, value, row);
}

function guardedText(value: unknown, row = 0): string {
  if (typeof value === 'string') return isFormula(value) ? `'${value}` : value;
  return typeof value === 'number' ? `${value}` : guardFormula(cellText(NAME, value, row), value);
}

function badRow(row: number, cause: string) {
  return fault('ERR_BAD_ROW', NAME, `row ${row} ${cause}. List the columns to write in headers: […].`);
}
