import { isDate } from '../../core/shapes';
import { NULL } from '../../core/symbols';

/** Bytes of a name. File systems take 255, which leaves room for what the user puts around it. */
const LONGEST = 120;
/** All but letters, digits, `_`, `-`, and single dots and spaces inside. Windows drops those at the end. */
const UNSAFE = /[^\p{L}\p{N}\p{M}_. -]|^[. ]|[. ]$|(?<=\.)\./gu;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** Gives each key a file name of its own. */
export class Names {
  private readonly taken = new Set<string>();

  /** The name of a key that has none yet. */
  add(key: unknown): string {
    const text = textOf(key);
    const whole =
      text.replace(UNSAFE, escaped).replace(DEVICE, (name) => escaped(name[0]) + name.slice(1)) || '%';
    const start = cut(whole);
    let name = start;
    for (let round = 0; (round === 0 && start !== whole) || this.taken.has(folded(name)); round++)
      name = `${start}~${hashOf(`${round} ${typeof key} ${text}`)}`;
    this.taken.add(folded(name));
    return name;
  }
}

function textOf(key: unknown): string {
  if (Array.isArray(key)) return key.map(textOf).join('_');
  if (isDate(key) && !Number.isNaN(key.getTime()))
    return key.toISOString().replace('T00:00:00.000Z', '').replaceAll(':', '-');
  return String(key === NULL ? null : key);
}

function escaped(character: string): string {
  return Array.from(
    bytesOf(character),
    (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  ).join('');
}

function cut(name: string): string {
  if (name.length * 3 <= LONGEST) return name;
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(LONGEST)).read);
}

/** What a disk that ignores case and the form of accents may take a name for. */
function folded(name: string): string {
  return name.normalize('NFKD').toLowerCase().toUpperCase().toLowerCase().normalize('NFKD');
}

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

function bytesOf(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
