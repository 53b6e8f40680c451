import type { Glyph } from './glyphs';

const RESET: Glyph = { text: '\x1b[0m', width: 0, isColour: true };

/** The parameters of colour codes that end a style, each with those that begin it. */
const ENDS: Record<string, RegExp> = {
  22: /^[12]$/,
  23: /^3$/,
  24: /^(4|21)$/,
  25: /^[56]$/,
  27: /^7$/,
  28: /^8$/,
  29: /^9$/,
  39: /^(3[0-8]|9[0-7])$/,
  49: /^(4[0-8]|10[0-7])$/,
};

/** A line whose colours and other styles end with it, so that they reach no border and no prompt. */
export function closed(line: Glyph[]): Glyph[] {
  return isStyledAtEnd(line) ? [...line, RESET] : line;
}

/** The codes with which the next line must begin to go on in the style of this one. */
export function coloursInForce(line: Glyph[]): Glyph[] {
  if (!isStyledAtEnd(line)) return [];
  const codes = line
    .slice(line.findLastIndex((glyph) => glyph.text === RESET.text) + 1)
    .filter((glyph) => glyph.isColour);
  // Of equal codes only the last has an effect; keeping them all would make each line longer than the one before.
  return codes.filter(({ text }, index) => codes.findLastIndex((code) => code.text === text) === index);
}

function isStyledAtEnd(line: Glyph[]): boolean {
  let begun: string[] = [];
  for (const { text, isColour } of line) {
    if (!isColour) continue;
    const parameters = text.slice(2, -1).split(';');
    // In a longer code a number may be an argument, as the 0 of `38;5;0` is. Such a code counts as a beginning.
    if (parameters.every((one) => Number(one) === 0)) begun = [];
    else if (parameters.length === 1 && parameters[0] in ENDS)
      begun = begun.filter((one) => !ENDS[parameters[0]].test(one));
    else
      begun.push(
        /^[34]8;(5;\d+|2(;\d+){3})$/.test(parameters.join(';')) ? parameters[0] : parameters.join(';'),
      );
  }
  return begun.length > 0;
}
