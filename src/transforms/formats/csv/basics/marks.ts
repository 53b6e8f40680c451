// The lines around a table that are known by how they start.

/** Whether a line starts as comments do, and as names and values do not. */
export function isRemark(line: string): boolean {
  return /^ *(#(#|[-=*!]|\s|$)|(\/\/|%+|--|!)( |$))/.test(line) && !line.startsWith('#\t');
}

/** Whether a line may be a comment. `#id,name` may also be a header, and `#f00,red` a row. */
export function mayBeRemark(line: string): boolean {
  // With a quote left open, it would be the start of a longer record.
  return isRemark(line) || (line.startsWith('#') && line.split('"').length % 2 === 1);
}

/** Whether a comment is only a line that is drawn. */
export function isRuler(line: string): boolean {
  return /^[\s#/%!*=-]{4,}$/.test(line);
}

/** Whether a line opens or closes a block of code in Markdown. */
export function isFence(line: string): boolean {
  return /^ *(`{3,}|~{3,}) ?\w*\s*$/.test(line);
}

/** Whether a line above a fence is what a writer says about the table. */
export function isLeadIn(line: string): boolean {
  return /\p{L} .*[.:!]\s*$/u.test(line.slice(-200));
}

/** Whether a text has too many words for a name. */
export function isSentence(text: string): boolean {
  return /^\s*(\S+ +){3}\S/.test(text);
}
