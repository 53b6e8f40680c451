const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\r': '\\r', '\n': '\\n' };
const MEANINGS: Record<string, string> = { '\\': '\\', t: '\t', r: '\r', n: '\n' };

/** Escapes backslash, tab, CR and LF. */
export function escapeTsv(text: string): string {
  return text.replace(/[\\\t\r\n]/g, (character) => ESCAPES[character]);
}

/** Escapes only what would break the table: tab, CR and LF. */
export function escapeBreaks(text: string): string {
  return text.replace(/[\t\r\n]/g, (character) => ESCAPES[character]);
}

/** Reverses `escapeTsv`. Any other backslash stays. */
export function unescapeTsv(text: string): string {
  return text.replace(/\\([\\trn])/g, (_, letter: string) => MEANINGS[letter]);
}
