import { platform } from '#platform';
import { FileReader } from '../files/reader';
import { refuse, type Station } from '../shell';
import { BlockFeeder } from './block-feeder';
import { Delivery } from './delivery';
import type { Feeder } from './feeder';
import { ItemFeeder } from './item-feeder';
import { Ledger } from './ledger';
import type { Setup } from './messages';
import type { Tuning } from './pace';
import { Pool } from './pool';
import type { Hire } from './posts';
import type { ReaderSettings } from './reading';
import type { Program } from './roles';
import { closingOf } from './writing';

/** The jobs that wait in a thread, so that it has work while the main thread waits for a core. */
const DEPTH = 4;
/** A file that is so many times as large as the main thread's share is not begun by that thread alone. */
const LARGE = 4;

/** The checked settings of a run. */
export interface Rules {
  setup: Setup;
  threads: number;
  isOrdered: boolean;
  tuning: Tuning;
  hire: Hire;
}

/** The main thread's part in a run: gives out jobs, and lets their output leave. */
export class Sharing {
  readonly pool: Pool;
  private readonly feeder: Feeder;
  private readonly ledger: Ledger;
  private readonly delivery: Delivery;
  private phase: 'reading' | 'finishing' | 'stopping threads' | 'stopping' = 'reading';
  private mayShare = false;
  private milliseconds = 0;

  constructor(
    private readonly station: Station,
    private readonly program: Program,
    private readonly rules: Rules,
    callbacks: ReaderSettings,
  ) {
    const { reader } = program;
    const { inbox, wake } = station;
    this.feeder = reader
      ? new BlockFeeder(inbox, reader, rules.tuning)
      : new ItemFeeder(inbox, program, rules.tuning);
    this.delivery = new Delivery(station, callbacks);
    this.ledger = new Ledger(rules.isOrdered, this.delivery.deliver);
    this.pool = new Pool(program, rules.setup, { ...rules, head: this.feeder.head }, this.ledger, wake);
  }

  /** Jobs are made as soon as they can be, so with none under way, nothing more comes of the input so far. */
  get isBusy(): boolean {
    return this.ledger.size > 0 || this.delivery.isWaiting;
  }

  /** Does what can be done now. True when all output has left. */
  advance(): boolean {
    const { ledger, pool, program, station } = this;
    ledger.release();
    if (ledger.hasEnded) refuse(station);
    if (this.phase === 'reading') this.giveOut();
    // The last calls come after all else, and the main thread's after the others'.
    if (this.phase === 'finishing' && !this.isBusy) {
      this.phase = 'stopping threads';
      pool.stopThreads();
    }
    if (this.phase === 'stopping threads' && !this.isBusy) {
      this.phase = 'stopping';
      pool.give({ type: 'stop' }, false);
    }
    if (this.phase !== 'stopping' || this.isBusy) return false;
    const closing = program.writer && closingOf(program.writer, ledger.decision);
    if (closing) station.outbox.put(platform.Buffer.from(closing));
    return true;
  }

  private giveOut(): void {
    const { feeder, ledger, pool, station } = this;
    while (!ledger.hasEnded && !ledger.isClosing) {
      feeder.fill();
      if (!this.hasRoom()) return;
      const task = feeder.next(this.mayShare, station.isInputOver);
      if (!task) break;
      pool.give(task.order, task.isShared, (outcome) => {
        this.milliseconds += outcome.milliseconds;
        feeder.settle(task, outcome);
      });
    }
    if (ledger.hasEnded) this.phase = 'finishing';
    if (ledger.hasEnded || ledger.isClosing || !feeder.isEmpty) return;
    if (feeder.refusal) {
      ledger.addFailure(feeder.refusal);
      station.wake();
    } else if (station.isInputOver) {
      this.phase = 'finishing';
      if (this.program.reader) pool.give({ type: 'finish' }, false);
    }
  }

  private hasRoom(): boolean {
    const { feeder, ledger, pool } = this;
    const { threads, tuning } = this.rules;
    if (pool.isHomeBusy) return false;
    if (!this.mayShare) {
      // Whatever the order, the start of the output is the main thread's.
      if (ledger.size > 0) return false;
      const bytes = feeder.total + (feeder.waiting ?? 0);
      const isLarge = feeder.hasHead === true && (sizeAbove(this.station) ?? 0) > LARGE * tuning.bytes;
      this.mayShare = this.milliseconds > tuning.milliseconds || bytes > tuning.bytes || isLarge;
    }
    const depth = feeder.pace.isSlow ? DEPTH / 2 : DEPTH;
    return pool.hasRoom(depth) && ledger.size < threads * (DEPTH + 2);
  }
}

/** The size of the file that is piped straight into a stream. */
function sizeAbove({ above }: Station): number | undefined {
  const worker = above[0]?.from.worker;
  return worker instanceof FileReader ? worker.total : undefined;
}
