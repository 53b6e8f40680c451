/** A password may hold anything, so this runs to the last `@` of the word. A port and a path are no password. */
const AFTER_SCHEME = /(:\/\/)(?:[^\s/:[]{0,256}:(?!\d+\/)\S{1,2048}|[^\s/]{1,2048})@/g;
/** `user:password@host`, where the scheme was forgotten. */
const BARE = /(?<![\w.%+-])(?!mailto:)([\w.%+-]{1,256}):(?!\/\/|\d+\/)[^\s"]{1,2048}@(?=[\w[])/g;

/** A text without the passwords of the URLs in it. */
export function withoutPasswords(text: string): string {
  if (!text.includes('@')) return text;
  return text.replace(AFTER_SCHEME, '$1…@').replace(BARE, '$1:…@');
}
