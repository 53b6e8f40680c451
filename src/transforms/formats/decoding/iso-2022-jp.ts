import type { BadBytes, Codec } from './codec';
import { BAD, indexOf } from './indexes';

type Mode = 'ascii' | 'roman' | 'kana' | 'kanji';

const ESC = 0x1b;
const MODES: Record<string, Mode> = {
  '(B': 'ascii',
  '(J': 'roman',
  '(I': 'kana',
  '$@': 'kanji',
  $B: 'kanji',
};

/** ISO-2022-JP, in which escape sequences switch between character sets. Node takes some that are not allowed. */
export class Iso2022Jp implements Codec {
  bad?: BadBytes;
  private readonly kanji = indexOf('euc-jp');
  private mode: Mode = 'ascii';
  /** An unfinished escape sequence, or the first byte of a kanji. */
  private held: number[] = [];
  /** Two switches with nothing between them can hide text from a filter, and are not allowed. */
  private hasJustSwitched = false;
  private text = '';

  constructor(private readonly replaces: boolean) {}

  decode(bytes: Uint8Array): string {
    this.text = '';
    for (const byte of bytes) this.take(byte);
    return this.text;
  }

  flush(): string {
    this.text = '';
    while (this.held.length > 0) this.refuseFirst();
    return this.text;
  }

  private take(byte: number): void {
    const { held } = this;
    held.push(byte);
    if (held[0] === ESC) this.readEscape();
    else if (held.length === 2 && byte === ESC) this.refuseFirst();
    else if (this.mode !== 'kanji') this.give(this.single(byte));
    else if (byte < 0x21 || byte > 0x7e) this.give(BAD);
    else if (held.length === 2) this.give(this.kanji.entryOf((held[0] << 8) | byte | 0x8080));
  }

  private readEscape(): void {
    const sequence = String.fromCharCode(...this.held.slice(1));
    if (sequence === '' || sequence === '(' || sequence === '$') return;
    if (!Object.hasOwn(MODES, sequence)) return this.refuseFirst();
    if (this.hasJustSwitched) this.give(BAD);
    this.mode = MODES[sequence];
    this.held = [];
    this.hasJustSwitched = true;
  }

  private single(byte: number): number {
    if (this.mode === 'kana') return byte >= 0x21 && byte <= 0x5f ? 0xff61 + byte - 0x21 : BAD;
    if (byte > 0x7f || byte === 0x0e || byte === 0x0f) return BAD;
    return this.mode === 'ascii' ? byte : byte === 0x5c ? 0xa5 : byte === 0x7e ? 0x203e : byte;
  }

  /** The first byte that is held is bad. The others are read afresh. */
  private refuseFirst(): void {
    const others = this.held.slice(1);
    this.give(BAD);
    for (const byte of others) this.take(byte);
  }

  private give(code: number): void {
    this.held = [];
    this.hasJustSwitched = false;
    if (code === BAD && !this.replaces) this.bad = {};
    if (!this.bad) this.text += String.fromCharCode(code);
  }
}
