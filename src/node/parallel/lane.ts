import { platform } from '#platform';
import { fault } from '../../core/errors';
import { decodeUtf8 } from '../bytes/utf8';
import { unpackItems } from './cloning';
import { Leg, type Receiver, type Surroundings } from './leg';
import type { Block, Order, Outcome, Report, Thrown, Turn } from './messages';
import { Output } from './output';
import { Reading } from './reading';
import type { Program } from './roles';
import { Writing } from './writing';

/** The output that one job may make before it waits for the readers. */
const MOST_AHEAD = 2 * 1024 * 1024;

/** Where a lane runs. */
export interface LaneRules {
  hasRejects: boolean;
  /** None for the lane of the main thread, which reads the start of the input and begins the output. */
  head: readonly Block[] | undefined;
  report(report: Report): void;
  pack(thrown: unknown): Thrown;
}

/** One run of the user's steps, over the jobs that it is given. Each thread has one, the main thread too. */
export class Lane {
  private readonly output = new Output();
  private readonly reading: Reading | undefined;
  private readonly middle: Leg | undefined;
  private readonly writing: Writing | undefined;
  private readonly legs: Leg[];
  /** Takes the items that come after the reader. */
  private readonly push: Receiver;
  private queue = Promise.resolve();
  private state: 'new' | 'open' | 'ended' | 'failed' = 'new';
  private onTurn = (_turn: Turn) => {};
  /** Milliseconds of this job that went into waiting for its turn. */
  private waited = 0;

  constructor(
    { reader, middle, writer, tail, givesText }: Program,
    private readonly rules: LaneRules,
  ) {
    const { output } = this;
    const surroundings: Surroundings = {
      host: { canWait: true, warn: (message) => output.add({ type: 'warning', message }), decodeUtf8 },
      onWait: () => void (output.isEmpty || this.report('going')),
    };
    const leave: Receiver = async (items) => {
      if (givesText) output.addText(items);
      else output.addItems(items);
      return output.size < MOST_AHEAD || !(await this.awaitTurn()).isVoid;
    };
    const writingRules = { isFirst: !rules.head, awaitTurn: () => this.awaitTurn() };
    this.writing = writer && new Writing([writer, ...tail], leave, surroundings, writingRules);
    const write = this.writing?.push ?? leave;
    this.middle = middle.length > 0 ? new Leg(middle, write, surroundings) : undefined;
    this.push = this.middle?.push ?? write;
    const notify = (type: 'reject' | 'doubt', error: unknown) =>
      output.add({ type, error: rules.pack(error) });
    this.reading = reader && new Reading(reader, this.push, surroundings, { ...rules, notify });
    this.legs = [this.reading?.leg, this.middle, this.writing?.leg].filter((leg) => leg !== undefined);
  }

  receive(message: Order | Turn): void {
    if (message.type === 'turn') this.onTurn(message);
    else this.queue = this.queue.then(() => this.work(message));
  }

  /** Nothing is left to run that could complete the call that it waits for. */
  giveUp(): void {
    const leg = this.legs.findLast(({ awaited }) => awaited !== undefined);
    const message = 'never completed its call. Call done, or let its promise settle.';
    leg?.fail(fault('ERR_NEVER_DONE', String(leg.awaited), message));
  }

  abandon(): Promise<unknown> {
    this.state = 'failed';
    return Promise.all(this.legs.map((leg) => leg.abandon()));
  }

  private async work(order: Order): Promise<void> {
    const { reading, writing } = this;
    const start = platform.now();
    const outcome: Outcome = { milliseconds: 0, rows: 0 };
    this.output.size = this.waited = 0;
    if (writing) writing.rows = 0;
    try {
      if (this.state !== 'failed' && !(await this.carryOut(order))) outcome.hasEnded = true;
      if (outcome.hasEnded && this.state === 'open') this.state = 'ended';
      outcome.rest = reading?.rest;
    } catch (error) {
      this.state = 'failed';
      outcome.failure = { error: this.rules.pack(error), isOfRow: writing?.isInRow };
    }
    if (order.type === 'block' && !reading?.keepsBlocks)
      outcome.spare = order.block.bytes.buffer as ArrayBuffer;
    outcome.rows = writing?.rows ?? 0;
    outcome.milliseconds = platform.now() - start - this.waited;
    this.report('done', outcome);
  }

  /** Tells whether the steps want more. */
  private async carryOut(order: Order): Promise<boolean> {
    const { reading, middle, writing } = this;
    await writing?.adopt(order.decision);
    if (this.state === 'new') {
      this.state = 'open';
      if (middle && !(await middle.push([]))) return false;
    }
    if (order.type === 'stop') {
      await middle?.close();
      await writing?.leg.close();
      return true;
    }
    if (this.state === 'ended') return false;
    if (order.type === 'items') return this.push(unpackItems(order.bytes));
    return !reading || (order.type === 'block' ? reading.read(order) : reading.leg.close());
  }

  private async awaitTurn(): Promise<Turn> {
    const start = platform.now();
    const turn = await new Promise<Turn>((resolve) => {
      this.onTurn = resolve;
      this.report('asking');
    });
    this.waited += platform.now() - start;
    this.output.size = 0;
    return turn;
  }

  private report(state: Report['state'], outcome?: Outcome): void {
    this.rules.report({ parts: this.output.take(), state, decision: this.writing?.takeDecision(), outcome });
  }
}
