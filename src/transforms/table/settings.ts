import { badArgument, checkChoice, readSettings } from '../../core/check';
import { checkSize, isPropertyKey } from '../basic/checks';

/** Where a text stands in its cell. */
export type Alignment = 'left' | 'right' | 'center';

/** The settings of `$tabulate`. Widths count the columns of a terminal, without padding and borders. */
export interface TabulateSettings {
  /** The properties or indexes to show. Default: those of the first item. */
  keys?: readonly PropertyKey[];
  /** `true` (default) shows the keys above the columns, a list shows those texts, and `false` nothing. */
  headings?: boolean | readonly (string | null | undefined)[];
  /** The width of each column. Default 12. */
  width?: number;
  /** Widths by column. A gap or `null` leaves that column to `width`. */
  widths?: readonly (number | null | undefined)[];
  /** The alignment of each column. Default 'left'. */
  alignment?: Alignment;
  /** Alignments by column. A gap or `null` leaves that column to `alignment`. */
  alignments?: readonly (Alignment | null | undefined)[];
  /** What stands on both sides of each cell: a text, or a number of spaces. Default 1. */
  pad?: number | string;
  /** What marks a text that was cut. Default '…'. */
  ellipsis?: string;
  /** The look of the corners. Default 'plain'. */
  box?: 'plain' | 'round';
  /** The width of the whole table, borders included. The columns share it in proportion to their widths. */
  fit?: number;
  /** A text that is too wide is cut ('hide', the default), or goes on in further lines ('show'). */
  overflow?: 'show' | 'hide';
}

/** The settings, checked and with their defaults. */
export type Style = Required<Omit<TabulateSettings, 'keys' | 'fit' | 'pad'>> &
  Pick<TabulateSettings, 'keys' | 'fit'> & { pad: string };

const WHERE = '$tabulate';
const NAMES = 'keys headings width widths alignment alignments pad ellipsis box fit overflow'.split(' ');
const ALIGNMENTS = ['left', 'right', 'center'];

/** Checks the settings and fills in their defaults. */
export function readStyle(settings: TabulateSettings): Style {
  settings = readSettings(WHERE, settings, NAMES);
  const { keys, headings = true, width = 12, widths = [], alignment = 'left', alignments = [] } = settings;
  const { pad = 1, ellipsis = '…', box = 'plain', fit, overflow = 'hide' } = settings;
  if (keys !== undefined && !(Array.isArray(keys) && keys.length > 0 && keys.every(isPropertyKey))) {
    throw badArgument(WHERE, 'keys', 'a list of one or more properties or indexes', keys);
  }
  if (typeof headings !== 'boolean') {
    for (const heading of given('headings', headings, 'true, false or a list'))
      checkText('a heading', heading);
  }
  for (const each of [width, ...given('widths', widths)]) checkSize(WHERE, 'a width', each, 1);
  for (const each of [alignment, ...given('alignments', alignments)]) {
    checkChoice(WHERE, 'an alignment', each, ALIGNMENTS);
  }
  if (typeof pad !== 'string') checkSize(WHERE, 'pad, unless it is a string,', pad, 0);
  checkText('ellipsis', ellipsis);
  checkChoice(WHERE, 'box', box, ['plain', 'round']);
  if (fit !== undefined) checkSize(WHERE, 'fit', fit, 1);
  checkChoice(WHERE, 'overflow', overflow, ['show', 'hide']);
  const padding = typeof pad === 'string' ? pad : ' '.repeat(pad);
  return { keys, headings, width, widths, alignment, alignments, pad: padding, ellipsis, box, fit, overflow };
}

/** The entries of a list by column that are not left to the default. */
function given(what: string, list: unknown, expected = 'a list'): unknown[] {
  if (!Array.isArray(list)) throw badArgument(WHERE, what, expected, list);
  return list.filter((entry) => entry !== null && entry !== undefined);
}

function checkText(what: string, value: unknown): void {
  if (typeof value !== 'string') throw badArgument(WHERE, what, 'a string', value);
}
