import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { call, type OpenSettings } from '../files/system';
import { HEAD, isUndecided } from '../lines/layout';
import { readAt } from '../lines/read-at';
import type { WholeLines } from './whole-lines';

/** How a file is followed. */
export type TailSettings = OpenSettings & { highWaterMark?: number };

const CHUNK = 256 * 1024;
/** So many bytes are read a second time, to see whether the file is still what it was. */
const PROOF = 1024;

/** One open file that may grow, or be emptied and filled anew. */
export class Tail {
  /** No name leads to the file any more. */
  isDeleted = false;
  private proof: Buffer = platform.Buffer.alloc(0);
  private lines: WholeLines | undefined;

  /** `begin` is called with the first bytes, and again after each truncation. */
  constructor(
    readonly fd: number,
    readonly identity: string | undefined,
    private position: number,
    private readonly settings: TailSettings,
    private readonly begin: (head: Buffer) => WholeLines,
  ) {}

  /** The whole lines among the bytes that are there now. `isLast`: no more are expected. */
  async *read(isLast: boolean): AsyncGenerator<Buffer> {
    const { settings, fd } = this;
    const stats = await this.stat();
    this.isDeleted = stats.nlink === 0n;
    const size = Number(stats.size);
    do {
      if (!this.lines && !(await this.start(size, isLast))) return;
      const { position, proof } = this;
      const wanted = Math.max(0, Math.min(settings.highWaterMark || CHUNK, size - position));
      const bytes = await readAt(settings, fd, position - proof.length, proof.length + wanted);
      // The size alone would not tell of a file that was emptied and has grown past this place since.
      if (!bytes.subarray(0, proof.length).equals(proof)) yield* this.restart();
      else if (bytes.length === proof.length) return;
      else {
        this.position += bytes.length - proof.length;
        this.proof = platform.Buffer.from(bytes.subarray(-PROOF));
        yield* (this.lines as WholeLines).add(bytes.subarray(proof.length));
      }
    } while (this.position < size);
  }

  /** The last line, if it has no end. */
  rest(): Buffer[] {
    return this.lines?.end() ?? [];
  }

  async isEmpty(): Promise<boolean> {
    return (await this.stat()).size === 0n;
  }

  private async start(size: number, isLast: boolean): Promise<boolean> {
    const { settings, fd } = this;
    if (this.position > size) this.position = 0;
    const head = size === 0 ? undefined : await readAt(settings, fd, 0, HEAD);
    if (!head?.length || (isUndecided(head) && !isLast)) return false;
    this.lines = this.begin(head);
    this.position = Math.max(this.position, this.lines.layout.markLength);
    const length = Math.min(PROOF, this.position);
    this.proof = await readAt(settings, fd, this.position - length, length);
    return true;
  }

  private restart(): Buffer[] {
    const rest = this.rest();
    this.position = 0;
    this.lines = undefined;
    return rest;
  }

  private stat(): Promise<BigIntStats> {
    return call<BigIntStats>(this.settings, 'fstat', this.fd, { bigint: true });
  }
}
