import { badArgument } from '../../core/check';
import { cellLines, type Column } from './cell';
import { closed } from './colours';
import { glyphsOf, spell, widthOf } from './glyphs';
import type { Style } from './settings';

const BOXES = {
  plain: { top: '┌┬┐', middle: '├┼┤', bottom: '└┴┘' },
  round: { top: '╭┬╮', middle: '├┼┤', bottom: '╰┴╯' },
};

/** Draws the lines of a table whose keys are known. */
export class Table {
  private readonly columns: Column[];
  private readonly pad: string;
  private readonly padWidth: number;

  constructor(
    keys: readonly PropertyKey[],
    private readonly style: Style,
  ) {
    const pad = closed([...glyphsOf(style.pad)]);
    this.pad = spell(pad);
    this.padWidth = widthOf(pad);
    const wanted = keys.map((_, index) => style.widths[index] ?? style.width);
    const frame = keys.length * (2 * this.padWidth + 1) + 1;
    const widths = style.fit === undefined ? wanted : fitted(wanted, style.fit, frame);
    this.columns = keys.map((key, index) => ({
      key,
      width: widths[index],
      alignment: style.alignments[index] ?? style.alignment,
    }));
  }

  /** All that stands above the first row. */
  head(): string[] {
    const { headings } = this.style;
    if (headings === false) return [this.rule('top')];
    const texts = this.columns.map(({ key }, index) => (headings === true ? key : (headings[index] ?? key)));
    return [this.rule('top'), ...this.lines(texts), this.rule('middle')];
  }

  row(item: object): string[] {
    return this.lines(this.columns.map(({ key }) => Reflect.get(item, key)));
  }

  rule(place: 'top' | 'middle' | 'bottom'): string {
    const [left, cross, right] = BOXES[this.style.box][place];
    return left + this.columns.map(({ width }) => '─'.repeat(width + 2 * this.padWidth)).join(cross) + right;
  }

  private lines(values: unknown[]): string[] {
    const { columns, pad, style } = this;
    const cells = columns.map((column, index) => cellLines(values[index], column, style));
    const height = cells.reduce((most, cell) => Math.max(most, cell.length), 1);
    return Array.from({ length: height }, (_, line) => {
      const texts = cells.map((cell, index) => pad + (cell[line] ?? ' '.repeat(columns[index].width)) + pad);
      return `│${texts.join('│')}│`;
    });
  }
}

/** Widths of 1 or more, in proportion to those wanted, which together with the frame make exactly `fit`. */
function fitted(wanted: number[], fit: number, frame: number): number[] {
  const least = frame + wanted.length;
  if (fit < least) throw badArgument('$tabulate', 'fit', `${least} or more for these columns`, fit);
  let room = fit - frame;
  let weight = wanted.reduce((sum, width) => sum + width, 0);
  return wanted.map((width, index) => {
    const columnsToCome = wanted.length - index - 1;
    const share = Math.max(1, Math.min(Math.round((room * width) / weight), room - columnsToCome));
    room -= share;
    weight -= width;
    return share;
  });
}
