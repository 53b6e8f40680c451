import { platform } from '#platform';
import { fault } from '../../core/errors';
import { isBytes } from '../../core/shapes';
import { show } from '../../core/show';
import type { Loan } from '../shell';
import type { Supply } from './feeder';
import type { Block } from './messages';

const MOST_SPARES = 8;

/**
 * The input that no block has taken yet. A chunk belongs to its source and cannot move to another thread, so it is
 * copied here, once. Strings are kept as UTF-16, which changes none.
 */
export class Pending {
  /** The memory of the next block, filled up to `length`. */
  bytes: Buffer = platform.Buffer.alloc(0);
  length = 0;
  isText = false;
  refusal: Error | undefined;
  /** What is left of the chunk that was taken last. */
  private chunk: string | Uint8Array = '';
  /** Nobody else sees a chunk, so a file can read its next into the same memory. */
  private loans: readonly Loan[] = [];
  private limit = 0;
  private isLineEndDue = false;
  private readonly spares: ArrayBuffer[] = [];

  /** With `areLines`, each item gets a line end. */
  constructor(
    private readonly supply: Supply,
    private readonly where: string,
    private readonly areLines: boolean,
  ) {}

  /** The length of all that it has taken, and no block has. */
  get waiting(): number {
    return this.length + this.chunk.length;
  }

  /** More input waits, which does not fit or is of the other kind. */
  get hasMore(): boolean {
    return this.chunk.length > 0 || this.isLineEndDue || (this.supply.size > 0 && !this.refusal);
  }

  /** Takes input up to `limit` bytes. With `isAlone`, it takes one string and no less or more. */
  fill(limit: number, isAlone: boolean): void {
    this.limit = limit;
    while (this.length < limit && this.hasMore) {
      if (this.chunk.length === 0) this.takeChunk();
      const { chunk } = this;
      if (chunk.length === 0) continue;
      const isText = typeof chunk === 'string';
      const isWhole = isText && isAlone && !this.areLines && !/[\r\n]/.test(chunk);
      if (this.length > 0 && (isText !== this.isText || isWhole)) return;
      this.isText = isText;
      const count = isWhole
        ? chunk.length
        : Math.min(chunk.length, Math.ceil((limit - this.length) / (isText ? 2 : 1)));
      this.reserve(Math.max(limit + 1, this.length + count * (isText ? 2 : 1)));
      if (isText) this.bytes.write(chunk.slice(0, count), this.length, 'utf16le');
      else this.bytes.set(chunk.subarray(0, count), this.length);
      this.length += count * (isText ? 2 : 1);
      this.chunk = count === chunk.length ? '' : isText ? chunk.slice(count) : chunk.subarray(count);
      if (this.chunk === '') for (const loan of this.loans) loan.release();
      if (isWhole) return;
    }
  }

  /** Gives away the first bytes, along with their memory. */
  cut(end: number): Block {
    const { bytes, length } = this;
    this.bytes = platform.Buffer.alloc(0);
    this.length = 0;
    if (end < length) this.reserve(Math.max(this.limit + 1, length - end));
    this.length = bytes.copy(this.bytes, 0, end, length);
    return { bytes: new Uint8Array(bytes.buffer, 0, end), isText: this.isText };
  }

  drop(count: number): void {
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }

  /** Takes the memory of a block back. Fresh memory costs a page fault for every 4 KiB. */
  takeBack(spare: ArrayBuffer): void {
    if (this.spares.length < MOST_SPARES) this.spares.push(spare);
  }

  private takeChunk(): void {
    const lent = !this.isLineEndDue && this.supply.size === 1 ? this.supply.takeAll() : undefined;
    const item = this.isLineEndDue ? '\n' : lent ? lent.items[0] : this.supply.take();
    this.loans = lent?.loans ?? [];
    this.isLineEndDue = this.areLines && !this.isLineEndDue;
    if (typeof item === 'string' || isBytes(item)) return void (this.chunk = item);
    this.isLineEndDue = false;
    this.refusal = fault('ERR_BAD_ITEM', this.where, `takes strings or bytes, but got ${show(item)}.`);
  }

  private reserve(size: number): void {
    const { Buffer } = platform;
    const { bytes, length } = this;
    if (bytes.length >= size) return;
    const spare = this.spares.pop();
    // In steps, so that a spare still fits when the size of blocks has changed a little.
    const fresh = 2 ** Math.ceil(Math.log2(Math.max(64, size - 1))) + 4;
    this.bytes = spare && spare.byteLength >= size ? Buffer.from(spare) : Buffer.allocUnsafeSlow(fresh);
    bytes.copy(this.bytes, 0, 0, length);
  }
}
