import { badArgument } from '../../../core/check';

/** What starts a comment: a prefix, a pattern or a test. `false`: nothing does. */
export type Comments = string | RegExp | ((text: string) => boolean) | false;

/** Whether a value is a string that is not empty, or a RegExp from any realm. */
export function isPattern(value: unknown): value is string | RegExp {
  return typeof value === 'string'
    ? value !== ''
    : Object.prototype.toString.call(value) === '[object RegExp]';
}

/** Refuses a wrong setting `comments`. */
export function checkComments(where: string, comments: unknown): void {
  if (comments === false || typeof comments === 'function' || isPattern(comments)) return;
  throw badArgument(where, 'comments', 'a prefix, a RegExp, a function or false', comments);
}

/** Gives what tells whether a text is a comment. */
export function commentTest(comments: Comments): (text: string) => boolean {
  if (comments === false) return () => false;
  if (typeof comments === 'function') return comments;
  if (typeof comments === 'string') return (text) => text.startsWith(comments);
  return (text) => text.search(comments) === 0;
}
