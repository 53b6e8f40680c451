import { withoutPasswords } from './secrets';
import { isPlainObject, tagOf } from './shapes';

const LONGEST = 60;
/** Secrets are taken out before a text is cut, since half a password cannot be told from other text. */
const SEARCHED = 4096;
const SECRET_KEY = /^(auth|(proxy-)?authorization|cookie)$|pass(word|wd|phrase)|secret|token$|api.?key/i;

/** A short description of any value, for error messages. It shows no password, and never throws. */
export function show(value: unknown): string {
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (typeof value === 'string') return shorten(JSON.stringify(discreet(value)));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  try {
    if (Array.isArray(value) || isPlainObject(value)) return shorten(JSON.stringify(value, hideSecret));
    if (tagOf(value) === 'URL')
      return `a URL with the protocol '${(value as { protocol: string }).protocol}'`;
    return `an instance of ${value.constructor.name}`;
  } catch {
    return Array.isArray(value) ? 'a list' : 'an object';
  }
}

/** Names in quotes, for a message that lists what is allowed. */
export function listed(names: Iterable<string>): string {
  return Array.from(names, (name) => `'${name}'`).join(', ');
}

function hideSecret(key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return SECRET_KEY.test(key) ? '…' : discreet(value);
}

/** The start of a text. Where that is a URL, the query goes too, which may hold a token. */
function discreet(text: string): string {
  return withoutPasswords(text.slice(0, SEARCHED))
    .replace(/^(\s*[a-z][\w+.-]*:\/\/)[^/]*@/i, '$1…@')
    .replace(/^(\s*https?:\/\/[^?\s]*\?)\S+/i, '$1…')
    .slice(0, LONGEST + 1);
}

function shorten(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
