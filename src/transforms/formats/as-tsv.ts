import { badArgument, checkChoice, readSettings, checkSyncFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { NULL } from '../../core/symbols';
import { guardComments } from './tsv-comments';
import { escapeBreaks, escapeTsv } from './tsv-escapes';
import { cellText, guardFormula, type FormulaSettings } from './writing/cells';
import { checkRow, valuesOf } from './writing/rows';

/** The settings of `$as_tsv`. */
export interface AsTsvSettings extends FormulaSettings {
  /** Gives a cell's text. Its backslashes are left alone; tabs and line ends are still escaped. */
  stringify?(value: unknown): string;
}

const NAME = '$as_tsv';

/**
 * Writes the names, if any, and then each list as a line of tab-separated fields, with its line end.
 * @example $as_tsv('glyph', 'count')
 */
export function $as_tsv<Row extends object = object>(
  ...args: string[] | [...names: string[], settings: AsTsvSettings]
): Step<Row, string> {
  const last: unknown = args.at(-1);
  const given = isPlainObject(last) || last === null ? (args.pop() as AsTsvSettings) : {};
  const names = args as string[];
  for (const name of names)
    if (typeof name !== 'string') throw badArgument(NAME, 'each name', 'a string', name);
  const settings = readSettings(NAME, given, ['stringify', 'escape_formulas']);
  const { stringify, escape_formulas = true } = settings;
  if (stringify !== undefined) checkSyncFunction(NAME, 'stringify', stringify);
  checkChoice(NAME, 'escape_formulas', escape_formulas, [true, false]);
  const width = names.length || Infinity;
  const guard = escape_formulas ? guardFormula : (text: string) => text;
  return defineStep<Row, string>(NAME, () => {
    let row = 0;
    const plain = (value: unknown) => escapeTsv(guard(cellText(NAME, value, row), value));
    const custom = (value: unknown) =>
      escapeBreaks(guard(cellText(NAME, stringify?.(value === NULL ? null : value), row), value));
    return {
      start(send) {
        if (names.length > 0) send(`${guardComments(names.map(plain), width).join('\t')}\n`);
      },
      item(item, send) {
        checkRow(NAME, item, ++row);
        if (!Array.isArray(item) && names.length === 0) {
          const fix = "Name the fields to write, as in $as_tsv('id', 'name').";
          throw fault('ERR_BAD_ITEM', NAME, `row ${row} is an object and not a list. ${fix}`);
        }
        const values = Array.isArray(item) ? item : valuesOf(item, names);
        send(`${guardComments(values.map(stringify ? custom : plain), width).join('\t')}\n`);
      },
    };
  });
}
