/**
 * `text.charCodeAt(at)`, for loops over items. Where V8 has seen more than four of its kinds of string, it looks the
 * method up anew for each character, which takes three times as long.
 */
export function codeAt(text: string, at: number): number {
  return ''.charCodeAt.call(text, at);
}
