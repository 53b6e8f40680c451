// The codes of the characters that give JSON its shape.
export const LF = 0x0a;
export const CR = 0x0d;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;
export const OPEN_LIST = 0x5b;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** How deep values may nest. V8 ends the process when a list grows to some multiple of this. */
export const DEEPEST = 2 ** 24;

/** Whether JSON takes the character for white space. */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === LF || code === CR || code === 0x09;
}

/** What closes a list or an object. */
export function closerOf(opener: number): number {
  return opener === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT;
}
