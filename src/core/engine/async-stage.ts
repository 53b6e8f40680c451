import { fault } from '../errors';
import type { AsyncCall, AsyncHooks } from '../step/protocol';
import { asFailure } from '../step/remit-async';
import { END } from '../symbols';
import { Bucket } from './bucket';
import { Roster, type Linked } from './roster';
import { lateSend, makeSend, type Place, type Stage } from './stage';

/** A call that has begun. It is no literal, since V8 may take to making all of those in its old generation. */
class Slot implements Linked<Slot> {
  isComplete = false;
  older: Slot | undefined = undefined;
  newer: Slot | undefined = undefined;

  /** `held` keeps its output for as long as an earlier call's must go first. */
  constructor(
    readonly number: number,
    public held: unknown[] | undefined,
  ) {}
}

/** An asynchronous step during one run. */
export class AsyncStage implements Stage {
  readonly input: Bucket;
  private readonly due = new Bucket();
  /** In order, the calls that wait behind `front` for their turn to send. */
  private readonly line = new Bucket();
  private front: Slot | undefined;
  /** The calls in flight, oldest first. */
  private readonly open = new Roster<Slot>();
  private begun = 0;
  /** The earliest call that has failed. Its error waits for the calls before it. */
  private failed: { number: number; error: unknown } | undefined;
  private isBroken = false;
  private readonly waiters: { until: number; tell(): void }[] = [];
  private phase: 'new' | 'starting' | 'items' | 'stopping' = 'new';

  constructor(
    readonly name: string,
    readonly hooks: AsyncHooks<unknown, unknown>,
    private readonly place: Place,
  ) {
    this.input = place.input;
  }

  get isWaiting(): boolean {
    return this.open.size > 0;
  }

  get isFinished(): boolean {
    return this.phase === 'stopping' && this.open.size + this.due.size === 0 && !this.failed;
  }

  isFree(): boolean {
    return this.phase === 'items' && this.input.size + this.due.size === 0 && this.hasCapacity();
  }

  get isIdle(): boolean {
    return this.input.size + this.due.size + this.open.size === 0;
  }

  /** Calls back when the calls that are in flight now are complete, and tells whether none of them has failed. */
  afterCalls(callback: (isWell: boolean) => void): void {
    const until = this.begun;
    const tell = () => callback(!this.failed || this.failed.number >= until);
    if (this.open.size === 0) tell();
    else this.waiters.push({ until, tell });
  }

  work(isInputOver: boolean): boolean {
    if (this.failed) return false;
    if (this.phase === 'new') return this.enter('starting', this.hooks.start);
    if (this.phase === 'starting' && this.open.size === 0) this.phase = 'items';
    if (this.due.size + this.input.size === 0) {
      const isLast = isInputOver && this.phase === 'items' && this.open.size === 0;
      return isLast && this.enter('stopping', this.hooks.stop);
    }
    if (!this.hasCapacity()) return false;
    if (this.due.size === 0) for (const call of this.callsOf(this.input.take())) this.due.put(call);
    if (this.due.size > 0) this.begin(this.due.take() as AsyncCall<unknown>);
    return true;
  }

  close(): unknown {
    if (this.isFinished) return undefined;
    this.hooks.cancel?.();
    return this.hooks.close?.();
  }

  private callsOf(item: unknown): AsyncCall<unknown>[] {
    try {
      return this.hooks.calls(item);
    } catch (error) {
      return [(_send, done) => done(asFailure(this.name, error))];
    }
  }

  private hasCapacity(): boolean {
    const { concurrency } = this.hooks;
    // Some slack behind a slow call keeps the others busy; a limit on it keeps held results bounded.
    const isBounded = this.open.size < concurrency && this.line.size < 2 * concurrency - 1;
    const isUnderWay = this.phase === 'items' || this.phase === 'stopping';
    return isUnderWay && isBounded && !this.failed && this.place.output.hasRoom();
  }

  private enter(phase: 'starting' | 'stopping', call: AsyncCall<unknown> | undefined): true {
    this.phase = phase;
    if (call) this.begin(call);
    return true;
  }

  private begin(call: AsyncCall<unknown>): void {
    const { supervisor, output, position } = this.place;
    const slot = new Slot(this.begun++, this.front && []);
    if (this.front) this.line.put(slot);
    else if (this.hooks.ordered) this.front = slot;
    this.open.add(slot);
    const send = makeSend((item) => {
      if (item === END) send.end();
      else if (this.failed && slot.number >= this.failed.number) return;
      else if (slot.isComplete) {
        supervisor.fail(lateSend(this.name, 'Send first, and complete it afterwards.'), position);
      } else if (slot.held) slot.held.push(item);
      else {
        output.put(item);
        supervisor.wake();
      }
    }, this.place);
    try {
      call(send, (error) => this.complete(slot, error));
    } catch (error) {
      if (this.isBroken) throw error;
      this.complete(slot, asFailure(this.name, error));
    }
  }

  private complete(slot: Slot, error: unknown): void {
    const { supervisor, position } = this.place;
    if (slot.isComplete) {
      if (slot.number === this.failed?.number) return;
      const twice = () => fault('ERR_DONE_TWICE', this.name, 'done was called twice. Call it once per item.');
      return supervisor.fail(error || twice(), position);
    }
    slot.isComplete = true;
    this.open.delete(slot);
    if (error && !(this.failed && this.failed.number < slot.number))
      this.failed = { number: slot.number, error };
    const sequel = this.failed ? undefined : this.hooks.more?.();
    if (sequel) this.due.put(sequel);
    this.moveUp();
    const oldest = this.open.oldest?.number ?? this.begun;
    while (this.waiters.length > 0 && this.waiters[0].until <= oldest) this.waiters.shift()?.tell();
    supervisor.wake();
    if (!this.failed || this.isBroken || oldest < this.failed.number) return;
    this.isBroken = true;
    supervisor.fail(this.failed.error, position);
  }

  /** Sends what the calls behind a complete one have held, as far as the one that has failed. */
  private moveUp(): void {
    while (this.front?.isComplete && this.front.number !== this.failed?.number) {
      this.front = this.line.size > 0 ? (this.line.take() as Slot) : undefined;
      if (!this.front) break;
      for (const item of this.front.held ?? []) this.place.output.put(item);
      this.front.held = undefined;
    }
  }
}
