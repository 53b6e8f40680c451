const APOSTROPHE = 0x27;

/** Whether a spreadsheet would run a text. */
export function isFormula(text: string): boolean {
  // The first test spares most cells the patterns: of all signs, @ has the highest code.
  if (text === '' || text.charCodeAt(0) > 0x40) return false;
  return /^[=+\-@\t\r]/.test(text) && !/^[+-][\d.,]*\d\.?(e[+-]?\d+)?$/i.test(text);
}

/** Takes off the `'` that a writer has put before a formula. */
export function unguardFormula(text: string): string {
  return text !== '' && text.charCodeAt(0) === APOSTROPHE && isFormula(text.slice(1)) ? text.slice(1) : text;
}
