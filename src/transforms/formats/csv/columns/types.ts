import { badArgument, checkFunction } from '../../../../core/check';
import { fault } from '../../../../core/errors';
import { isPlainObject, isThenable, tagOf } from '../../../../core/shapes';
import { listed, show } from '../../../../core/show';
import { isBlank } from '../../reading/fields';
import { isSchema, wordIssues, type StandardSchema } from '../../reading/schema';
import { PARSE_CSV } from '../basics/dialect';
import { toDate, type DateOrder } from './dates';
import { Misfit } from './misfit';
import { toBigint, toInteger, toNumber, type Notation } from './numbers';

/** What each named type of column gives. */
interface Values {
  text: string;
  number: number;
  integer: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

/** How a column's text becomes a value. With `optional.`, an empty cell is `null`. */
export type ColumnType =
  keyof Values | `optional.${keyof Values}` | ((text: string) => unknown) | StandardSchema;

/** The columns to pick, each with its type. */
export type Columns = Readonly<Record<string, ColumnType>>;

type ValueOf<Type> =
  Type extends StandardSchema<infer Output>
    ? Output
    : Type extends keyof Values
      ? Values[Type]
      : Type extends `optional.${infer Name extends keyof Values}`
        ? Values[Name] | null
        : Type extends (text: string) => infer Value
          ? Value
          : never;

/** The row that these columns give. */
export type TypedRow<Given extends Columns> = { -readonly [Name in keyof Given]: ValueOf<Given[Name]> } & {};

/** Gives a cell's value, or throws a `Misfit`. */
export type Conversion = (text: string) => unknown;

/** A checked entry of `columns`. */
export interface Column {
  name: string;
  conversionFor(delimiter: string): Conversion;
}

const TRUTHS = new Map([
  ...'true yes y t on 1 wahr ja vrai oui verdadero sí'.split(' ').map((word) => [word, true] as const),
  ...'false no n f off 0 falsch nein faux non falso'.split(' ').map((word) => [word, false] as const),
]);

const NAMED: Record<keyof Values, (notation: Notation, order: DateOrder | undefined) => Conversion> = {
  text: () => (text) => text,
  number: (notation) => (text) => toNumber(text, notation),
  integer: (notation) => (text) => toInteger(text, notation),
  bigint: (notation) => (text) => toBigint(text, notation),
  boolean: () => toBoolean,
  date: (_, order) => (text) => toDate(text, order),
};

/** Checks the setting `columns`. */
export function readColumns(columns: unknown, decimal?: '.' | ',', order?: DateOrder): Column[] {
  if (!isPlainObject(columns) || Object.keys(columns).length === 0)
    throw badArgument(
      PARSE_CSV,
      'columns',
      "an object of names and types, such as { id: 'integer' }",
      columns,
    );
  return Object.entries(columns).map(([name, type]): Column => {
    const what = `the type of the column ${show(name)}`;
    if (isSchema(type)) return { name, conversionFor: () => bySchema(type, what) };
    if (typeof type === 'function') {
      checkFunction(PARSE_CSV, what, type);
      if (tagOf(type) === 'AsyncFunction') throw tooLate(what);
      return { name, conversionFor: () => byFunction(type as Conversion, what) };
    }
    const base = (typeof type === 'string' ? type.replace(/^optional\./, '') : '') as keyof Values;
    if (!Object.hasOwn(NAMED, base)) {
      const expected = `one of ${listed(Object.keys(NAMED))}, with or without 'optional.', a function or a Standard Schema`;
      throw badArgument(PARSE_CSV, what, expected, type);
    }
    return {
      name,
      conversionFor(delimiter) {
        // Files have semicolons where the comma is the decimal mark.
        const convert = NAMED[base](
          { decimal: decimal ?? '.', isInDoubt: !decimal && delimiter === ';' },
          order,
        );
        if (base !== type) return (text) => (isBlank(text) ? null : convert(text));
        if (base === 'text') return convert;
        return (text) => {
          if (isBlank(text)) throw new Misfit(`is empty. If it may be, make the column 'optional.${base}'`);
          return convert(text);
        };
      },
    };
  });
}

function toBoolean(text: string): boolean {
  const truth = TRUTHS.get(text) ?? TRUTHS.get(text.trim().toLowerCase());
  if (truth === undefined) throw new Misfit('is no truth value such as true, false, yes, no, 1 or 0');
  return truth;
}

function byFunction(convert: Conversion, what: string): Conversion {
  return (text) => {
    let value: unknown;
    try {
      value = convert(text);
    } catch (cause) {
      throw new Misfit(
        `its function refuses (${(cause as Error | undefined)?.message ?? show(cause)})`,
        cause,
      );
    }
    return now(value, what);
  };
}

function bySchema(schema: StandardSchema, what: string): Conversion {
  const standard = schema['~standard'];
  return (text) => {
    const verdict = now(standard.validate(text), what);
    if (verdict.issues)
      throw new Misfit(`does not fit its schema (${wordIssues(verdict.issues)})`, verdict.issues);
    return verdict.value;
  };
}

function now<Value>(value: Value | PromiseLike<Value>, what: string): Value {
  if (!isThenable(value)) return value;
  // Its own failure comes second to this one.
  value.then(undefined, () => {});
  throw tooLate(what);
}

function tooLate(what: string) {
  const fix = 'Make it synchronous, or check the whole row with schema, which a stream waits for.';
  return fault('ERR_ASYNC_FUNCTION', PARSE_CSV, `${what} is async, and nothing would wait for it. ${fix}`);
}
