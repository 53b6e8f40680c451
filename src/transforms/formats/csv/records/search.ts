export const LF = 0x0a;
export const CR = 0x0d;

/** Where a mark next stands, or else the text's length. */
export function find(text: string, mark: string, from: number): number {
  const index = text.indexOf(mark, from);
  return index < 0 ? text.length : index;
}

/** Where the line ends that `from` lies in. It must have an end. */
export function findLineEnd(text: string, from: number): number {
  let at = from;
  for (let code = text.charCodeAt(at); code !== LF && code !== CR;) code = text.charCodeAt(++at);
  return at;
}

/** Where the line after this line end starts. */
export function afterLineEnd(text: string, at: number): number {
  return at + 1 < text.length && text.charCodeAt(at) === CR && text.charCodeAt(at + 1) === LF
    ? at + 2
    : at + 1;
}

/** Where the last line starts, which has no end. At least `from`. */
export function findLastLine(text: string, from: number): number {
  let at = text.length;
  while (at > from && text.charCodeAt(at - 1) !== LF && text.charCodeAt(at - 1) !== CR) at--;
  return at;
}
