import { isDate } from '../../core/shapes';
import { show } from '../../core/show';
import { NULL } from '../../core/symbols';
import { jsonOf } from '../text/json';
import { closed, coloursInForce } from './colours';
import { glyphsOf, spell, widthOf, type Glyph } from './glyphs';
import type { Alignment, Style } from './settings';

/** One column of a table. */
export interface Column {
  key: PropertyKey;
  width: number;
  alignment: Alignment;
}

/** The lines of one cell, each exactly as wide as its column. */
export function cellLines(value: unknown, column: Column, { overflow, ellipsis }: Style): string[] {
  const glyphs = glyphsOf(cellText(value));
  const lines =
    overflow === 'show' ? wrap(glyphs, column.width, ellipsis) : [cut(glyphs, column.width, ellipsis)];
  return lines.map((line) => align(line, column));
}

function cellText(value: unknown): string {
  if (value === undefined) return '';
  if (value === NULL) return 'null';
  if (typeof value === 'function') return show(value);
  if (typeof value !== 'object') return String(value);
  return isDate(value) ? (value.toJSON() ?? String(value)) : jsonOf('$tabulate', value);
}

function cut(glyphs: Iterable<Glyph>, width: number, ellipsis: string): Glyph[] {
  const line: Glyph[] = [];
  let used = 0;
  for (const glyph of glyphs) {
    line.push(glyph);
    used += glyph.width;
    if (used <= width) continue;
    const mark = cut(glyphsOf(ellipsis), width, '');
    for (used += widthOf(mark); used > width;) used -= line.pop()!.width;
    return closed([...line, ...mark]);
  }
  return closed(line);
}

function wrap(glyphs: Iterable<Glyph>, width: number, ellipsis: string): Glyph[][] {
  const lines: Glyph[][] = [];
  let line: Glyph[] = [];
  let used = 0;
  for (const glyph of glyphs) {
    if (glyph.width > 0 && used > 0 && used + glyph.width > width) {
      lines.push(closed(line));
      line = coloursInForce(line);
      used = 0;
    }
    line.push(glyph);
    used += glyph.width;
  }
  // A wide character fits in no line of a column of width 1.
  return [...lines, line].map((each) => cut(each, width, ellipsis));
}

function align(line: Glyph[], { width, alignment }: Column): string {
  const spare = width - widthOf(line);
  const left = alignment === 'left' ? 0 : alignment === 'right' ? spare : Math.floor(spare / 2);
  return ' '.repeat(left) + spell(line) + ' '.repeat(spare - left);
}
