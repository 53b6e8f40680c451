import type { Block } from './block';
import { sizeAt } from './record';
import type { ScratchFile } from './scratch';

/** Records in sorted order, one at a time. */
export interface Records {
  readonly isOver: boolean;
  /** Where the present record is. */
  readonly block: Block;
  readonly start: number;
  /** Goes to the next record. Gives a promise if that must be read first. */
  advance(): Promise<void> | undefined;
}

/** The records of a block, in the given order. */
export class HeldRecords implements Records {
  private index = 0;

  constructor(
    readonly block: Block,
    private readonly starts: Uint32Array,
  ) {}

  get isOver(): boolean {
    return this.index === this.starts.length;
  }

  get start(): number {
    return this.starts[this.index];
  }

  advance(): undefined {
    this.index++;
  }
}

/** A stretch of a file that holds sorted records. */
export interface Run {
  from: number;
  to: number;
}

/** The records of a run. `refill` must be called first. */
export class RunRecords implements Records {
  isOver = false;
  start = 0;
  private position: number;

  constructor(
    private readonly file: ScratchFile,
    private readonly run: Run,
    readonly block: Block,
  ) {
    this.position = run.from;
  }

  advance(): Promise<void> | undefined {
    this.start += sizeAt(this.block, this.start);
    return this.missing() > 0 ? this.refill() : undefined;
  }

  /** Reads until the present record is whole. */
  async refill(): Promise<void> {
    const { block, run } = this;
    block.bytes.copyWithin(0, this.start, block.used);
    block.used -= this.start;
    this.start = 0;
    while (this.missing() > 0 && this.position < run.to) {
      block.reserve(this.missing());
      const length = Math.min(block.bytes.length - block.used, run.to - this.position);
      await this.file.read(block, this.position, length);
      this.position += length;
    }
    this.isOver = block.used === 0;
  }

  private missing(): number {
    const held = this.block.used - this.start;
    return (held < 4 ? 4 : sizeAt(this.block, this.start)) - held;
  }
}
