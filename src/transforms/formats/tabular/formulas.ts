import { codeAt } from '../../../core/code-at';

const TAB = 0x09;
const CR = 0x0d;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const MINUS = 0x2d;
const EQUALS = 0x3d;
const AT = 0x40;

/** Whether a spreadsheet would run a text. */
export function isFormula(text: string): boolean {
  if (text === '') return false;
  const first = codeAt(text, 0);
  if (first === PLUS || first === MINUS) return !/^[+-][\d.,]*\d\.?(e[+-]?\d+)?$/i.test(text);
  return first === EQUALS || first === AT || first === TAB || first === CR;
}

/** Takes off the `'` that a writer has put before a formula. */
export function unguardFormula(text: string): string {
  return text !== '' && codeAt(text, 0) === APOSTROPHE && isFormula(text.slice(1)) ? text.slice(1) : text;
}
