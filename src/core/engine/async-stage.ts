import { fault } from '../errors';
import type { AsyncCall, AsyncHooks } from '../step/protocol';
import { END } from '../symbols';
import { Bucket } from './bucket';
import { lateSend, makeSend, type Place, type Stage } from './stage';

/** A call that has begun. `held` keeps its output for as long as an earlier call's must go first. */
interface Slot {
  held: unknown[] | undefined;
  isComplete: boolean;
}

/** An asynchronous step during one run. */
export class AsyncStage implements Stage {
  readonly input: Bucket;
  private readonly due = new Bucket();
  /** In order, the calls that wait behind `front` for their turn to send. */
  private readonly line = new Bucket();
  private front: Slot | undefined;
  private running = 0;
  private phase: 'new' | 'starting' | 'items' | 'stopping' = 'new';

  constructor(
    readonly name: string,
    private readonly hooks: AsyncHooks<unknown, unknown>,
    private readonly place: Place,
  ) {
    this.input = place.input;
  }

  get isWaiting(): boolean {
    return this.running > 0;
  }

  get isFinished(): boolean {
    return this.phase === 'stopping' && this.running === 0;
  }

  isFree(): boolean {
    return this.input.size === 0 && this.due.size === 0 && this.hasCapacity();
  }

  work(isInputOver: boolean): boolean {
    if (this.phase === 'new') return this.enter('starting', this.hooks.start);
    if (this.phase === 'starting' && this.running === 0) this.phase = 'items';
    if (this.due.size + this.input.size === 0) {
      const isLast = isInputOver && this.phase === 'items' && this.running === 0;
      return isLast && this.enter('stopping', this.hooks.stop);
    }
    if (!this.hasCapacity()) return false;
    if (this.due.size === 0) for (const call of this.hooks.calls(this.input.take())) this.due.put(call);
    if (this.due.size > 0) this.begin(this.due.take() as AsyncCall<unknown>);
    return true;
  }

  private hasCapacity(): boolean {
    const { concurrency } = this.hooks;
    // Some slack behind a slow call keeps the others busy; a limit on it keeps held results bounded.
    const isBounded = this.running < concurrency && this.line.size < 2 * concurrency - 1;
    return this.phase === 'items' && isBounded && this.place.output.hasRoom();
  }

  private enter(phase: 'starting' | 'stopping', call: AsyncCall<unknown> | undefined): true {
    this.phase = phase;
    if (call) this.begin(call);
    return true;
  }

  private begin(call: AsyncCall<unknown>): void {
    const { supervisor, output } = this.place;
    const slot: Slot = { held: this.front && [], isComplete: false };
    if (this.front) this.line.put(slot);
    else if (this.hooks.ordered) this.front = slot;
    this.running++;
    const send = makeSend((item) => {
      if (item === END) send.end();
      else if (slot.isComplete)
        supervisor.fail(lateSend(this.name, 'Send first, and complete it afterwards.'));
      else if (slot.held) slot.held.push(item);
      else {
        output.put(item);
        supervisor.wake();
      }
    }, this.place);
    call(send, (error) => (error ? supervisor.fail(error) : this.complete(slot)));
  }

  private complete(slot: Slot): void {
    const { supervisor, output } = this.place;
    if (slot.isComplete) {
      return supervisor.fail(
        fault('ERR_DONE_TWICE', this.name, 'done was called twice. Call it once per item.'),
      );
    }
    slot.isComplete = true;
    this.running--;
    const sequel = this.phase === 'stopping' ? undefined : this.hooks.more?.();
    if (sequel) this.due.put(sequel);
    while (this.front?.isComplete) {
      this.front = this.line.size > 0 ? (this.line.take() as Slot) : undefined;
      if (!this.front) break;
      for (const item of this.front.held ?? []) output.put(item);
      this.front.held = undefined;
    }
    supervisor.wake();
  }
}
