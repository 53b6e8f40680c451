import { fault } from '../../../../core/errors';
import { show } from '../../../../core/show';
import { losesOrder } from '../../tabular/column-order';
import { fieldsMaker } from '../../reading/fields-maker';
import type { Origin, Outbox } from '../../reading/outbox';
import { PARSE_CSV, type Form } from '../basics/dialect';
import { GO_ON } from '../basics/faults';
import { Misfit } from './misfit';
import type { Column, Conversion } from './types';

const MOST_NAMES_SHOWN = 100;

/** Makes typed rows of the cells that `columns` asks for. */
export class Picker {
  /** Where each column's cell stands. */
  readonly places: number[];
  private readonly names: string[];
  private readonly conversions: Conversion[];
  private readonly toRow: (values: unknown[]) => object;

  /** Fails if a column is not among `names`. */
  constructor(
    columns: readonly Column[],
    names: readonly string[],
    header: Origin | undefined,
    { delimiter }: Form,
    private readonly outbox: Outbox<unknown>,
  ) {
    const found = columns.map((column) => ({ column, places: placesOf(column.name, names) }));
    const bad = found.filter(({ places }) => places.length !== 1);
    if (bad.length > 0) throw missing(bad, names, header);
    // The settings, being an object, have lost the order of such names already.
    if (losesOrder(columns.map(({ name }) => name))) found.sort((a, b) => a.places[0] - b.places[0]);
    this.places = found.map(({ places }) => places[0]);
    this.names = found.map(({ column }) => column.name);
    this.conversions = found.map(({ column }) => column.conversionFor(delimiter));
    this.toRow = fieldsMaker<unknown>(this.names);
  }

  send(cells: readonly string[], origin: Origin): void {
    const { places, conversions } = this;
    const values = new Array<unknown>(places.length);
    let index = 0;
    try {
      for (; index < places.length; index++) values[index] = conversions[index](cells[places[index]]);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      return this.refuse(this.names[index], cells[places[index]], error, origin);
    }
    this.outbox.send(this.toRow(values), origin);
  }

  private refuse(
    column: string,
    cell: string,
    { reason, cause }: Misfit,
    { firstLine: line, raw }: Origin,
  ): void {
    const message = `line ${line} has ${show(cell)} in the column ${show(column)}, which ${reason}. ${GO_ON}`;
    const details = { line, column, raw, ...(cause !== undefined && { cause }) };
    this.outbox.reject(fault('ERR_BAD_ROW', PARSE_CSV, message, details));
  }
}

/** Whether these cells name all the columns. */
export function hasColumns(columns: readonly Column[], cells: readonly string[]): boolean {
  const names = new Set(cells.map(plain));
  return columns.every(({ name }) => names.has(plain(name)));
}

/** The name as it is spelled, or else all that differ only in case and outer spaces. */
function placesOf(name: string, names: readonly string[]): number[] {
  if (names.includes(name)) return [names.indexOf(name)];
  return names.flatMap((other, at) => (plain(other) === plain(name) ? [at] : []));
}

function plain(name: string): string {
  return name.trim().normalize().toLowerCase();
}

function missing(
  bad: readonly { column: Column; places: number[] }[],
  names: readonly string[],
  header: Origin | undefined,
) {
  const causes = bad.map(
    ({ column, places }) => `${places.length > 0 ? 'more than one' : 'no'} column ${show(column.name)}`,
  );
  const shown =
    names.slice(0, MOST_NAMES_SHOWN).map(show).join(', ') + (names.length > MOST_NAMES_SHOWN ? ' …' : '');
  const where = header ? `the header in line ${header.firstLine}` : 'the list of headers';
  const fix = 'Correct the name in columns, or set skip or delimiter if that is not the header.';
  const message = `${where} has ${causes.join(' and ')}. It has ${shown}. ${fix}`;
  const details = { column: bad[0].column.name, ...(header && { line: header.firstLine, raw: header.raw }) };
  return fault('ERR_MISSING_COLUMN', PARSE_CSV, message, details);
}
