import { isPlainObject, tagOf } from './shapes';

const LONGEST = 60;

/** A short description of any value, for error messages. It never throws. */
export function show(value: unknown): string {
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (typeof value === 'string') return shorten(JSON.stringify(value.slice(0, LONGEST + 1)));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  try {
    if (Array.isArray(value) || isPlainObject(value)) return shorten(JSON.stringify(value));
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

function shorten(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
