import { platform } from '#platform';
import { areStrings } from '../bytes/are-strings';
import { Utf8Encoder } from '../bytes/utf8';
import { packItems } from './cloning';
import type { Part } from './messages';

const SMALLEST_SLAB = 1024;
const LARGEST_SLAB = 1024 * 1024;
/** What a part without bytes counts for. */
const NOTICE_SIZE = 512;

/** Collects the output of a lane's job, in parts whose memory is theirs alone and can move to another thread. */
export class Output {
  /** The bytes that were added since this was last set to 0. */
  size = 0;
  private parts: Part[] = [];
  private slab: Uint8Array | undefined;
  private filled = 0;
  /** The text of the last report and of this one. One is likely to be as long as the other. */
  private lastText = 0;
  private text = 0;
  private readonly encoder = new Utf8Encoder();

  get isEmpty(): boolean {
    return this.parts.length === 0 && this.filled === 0;
  }

  /** Adds the items up to the first that cannot be cloned, for which it throws. */
  addItems(items: readonly unknown[]): void {
    const { bytes, error } = packItems(items);
    this.add({ type: 'items', bytes }, bytes.length);
    if (error) throw error;
  }

  /** Adds the strings and bytes of a writer. */
  addText(pieces: readonly unknown[]): void {
    if (areStrings(pieces)) return this.encode(pieces.join(''));
    for (const piece of pieces) {
      if (typeof piece === 'string') this.encode(piece);
      else this.copy(piece as Uint8Array);
    }
  }

  add(part: Part, size = NOTICE_SIZE): void {
    // Notices may be many, so the text before one is copied out and the slab serves on.
    if (this.slab && this.filled > 0)
      this.parts.push({ type: 'text', bytes: this.slab.slice(0, this.filled) });
    this.filled = 0;
    this.parts.push(part);
    this.size += size;
  }

  take(): Part[] {
    this.cut();
    if (this.text > 0) [this.lastText, this.text] = [this.text, 0];
    return this.parts.splice(0);
  }

  private encode(text: string): void {
    for (let rest = text; rest !== '';) {
      const { read, written } = this.encoder.encodeInto(rest, this.room(rest.length));
      this.count(written);
      rest = rest.slice(read);
    }
  }

  private copy(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0;) {
      const room = this.room(rest.length);
      const piece = rest.subarray(0, room.length);
      room.set(piece);
      this.count(piece.length);
      rest = rest.subarray(piece.length);
    }
  }

  /** Free memory for at least one character. */
  private room(wanted: number): Uint8Array {
    if (!this.slab || this.slab.length - this.filled < 4) {
      this.cut();
      const likely = Math.max(wanted, this.lastText - this.text, this.text / 2);
      const size = Math.min(LARGEST_SLAB, SMALLEST_SLAB + Math.ceil(likely * 1.125));
      this.slab = new Uint8Array(platform.Buffer.allocUnsafeSlow(size).buffer);
    }
    return this.slab.subarray(this.filled);
  }

  private count(length: number): void {
    this.filled += length;
    this.text += length;
    this.size += length;
  }

  private cut(): void {
    if (this.slab && this.filled > 0)
      this.parts.push({ type: 'text', bytes: this.slab.subarray(0, this.filled) });
    this.slab = undefined;
    this.filled = 0;
  }
}
