import type { Step } from '../../core/step/protocol';
import { asReader } from '../../core/step/sharing';
import { readColumns, type Columns, type TypedRow } from './csv/columns/types';
import { PARSE_CSV } from './csv/basics/dialect';
import { Opening } from './csv/records/opening';
import { knownSettings, readDialect, type ParseCsvSettings } from './csv/settings';
import { Table, type Announce } from './csv/table';
import type { Fields } from './reading/fields';
import { defineParser } from './reading/parser';
import type { Chunk } from './reading/piecewise';
import type { StandardSchema } from './reading/schema';

/**
 * Turns chunks of CSV, as RFC 4180 has it and as spreadsheets write it, into rows: of strings, or typed by `columns`.
 * @example $parse_csv({ columns: { id: 'integer', note: 'optional.text' } })
 */
export function $parse_csv<Row>(
  settings: ParseCsvSettings & { schema: StandardSchema<Row> },
): Step<Chunk, Row>;
export function $parse_csv<const Given extends Columns>(
  settings: Omit<ParseCsvSettings, 'columns'> & { columns: Given },
): Step<Chunk, TypedRow<Given>>;
export function $parse_csv(settings: ParseCsvSettings & { headers: false }): Step<Chunk, string[]>;
export function $parse_csv<Name extends string>(
  settings: ParseCsvSettings & { headers: readonly Name[] },
): Step<Chunk, Record<Name, string>>;
export function $parse_csv(settings?: ParseCsvSettings & { headers?: true }): Step<Chunk, Fields>;
export function $parse_csv(settings?: ParseCsvSettings): Step<Chunk, Fields | string[]>;
export function $parse_csv(settings: ParseCsvSettings = {}): Step<Chunk, unknown> {
  settings = knownSettings(settings);
  const checked = readDialect(settings);
  const { on_table, decimal, date_order } = settings;
  const columns =
    settings.columns === undefined ? undefined : readColumns(settings.columns, decimal, date_order);
  const step = defineParser<unknown>(PARSE_CSV, settings, (outbox, limit, input) => {
    const dialect = { ...checked, limit };
    const announce: Announce = ({ delimiter, quote }, skipped, names) => {
      const table = { delimiter, quote: quote || (false as const), encoding: input.encoding, skipped };
      if (on_table) outbox.call('on_table', () => on_table({ ...table, names: [...names] }));
    };
    return new Opening(dialect, (form) => new Table(dialect, form, columns, outbox, announce));
  });
  return asReader(step, $parse_csv, settings);
}
