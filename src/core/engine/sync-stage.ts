import { isThenable } from '../shapes';
import type { Hooks, Host, Send, Step } from '../step/protocol';
import { END } from '../symbols';
import type { Bucket, Outlet } from './bucket';
import { lateSend, makeSend, type Place, type Stage } from './stage';

/** A synchronous step during one run. */
export class SyncStage implements Stage {
  readonly input: Bucket;
  readonly output: Outlet;
  readonly hooks: Hooks<unknown, unknown>;
  readonly item: Step<unknown>;
  readonly send: Send<unknown>;
  isCalling = false;
  isFinished = false;
  isWaiting = false;
  private isStarted = false;
  private isStopped = false;
  private hasMore = false;
  private isClosed = false;
  private closing: unknown = undefined;
  private readonly ownSend: Send<unknown>;

  constructor(
    readonly name: string,
    open: (send: Send<unknown>, host: Host) => Hooks<unknown, unknown>,
    private readonly place: Place,
  ) {
    const { input, output } = place;
    this.input = input;
    this.output = output;
    this.ownSend = makeSend((item) => {
      if (this.isCalling && (typeof item !== 'symbol' || item !== END)) output.put(item);
      else this.sendUnusual(item);
    }, place);
    this.hooks = open(this.ownSend, place.supervisor.host);
    this.item = this.hooks.item;
    this.send = this.hooks.send ?? this.ownSend;
  }

  get isIdle(): boolean {
    return this.input.size === 0 && !this.hasMore && !this.isWaiting;
  }

  isFree(): boolean {
    return this.isStarted && !this.hasMore && this.input.size === 0 && this.output.hasRoom();
  }

  work(isInputOver: boolean): boolean {
    if (this.isFinished || this.isWaiting) return false;
    const isLast = isInputOver && this.input.size === 0 && !this.hasMore;
    // The first and the last call need no room: a reader that is not there yet must not hold up the end.
    if (this.isStarted && !isLast && !(this.output.hasRoom() && (this.hasMore || this.input.size > 0))) {
      return false;
    }
    this.isCalling = true;
    if (!this.isStarted) this.start();
    else if (isLast) this.stop();
    else if (this.hasMore) this.resume();
    else this.take();
    this.isCalling = false;
    return true;
  }

  close(): unknown {
    if (this.isClosed) return this.closing;
    this.isClosed = true;
    return (this.closing = this.hooks.close?.());
  }

  private start(): void {
    this.isStarted = true;
    this.hooks.start?.(this.send);
    this.hasMore = this.hooks.more !== undefined;
  }

  private take(): void {
    const { item, send } = this;
    item(this.input.take(), send);
    this.hasMore = this.hooks.more !== undefined;
  }

  private resume(): void {
    const { supervisor, position } = this.place;
    const result = !supervisor.isCutOff(position + 1) && this.hooks.more?.(this.send);
    if (typeof result === 'object') return this.await(result, () => {});
    this.hasMore = result === true;
    if (this.isStopped && !this.hasMore) this.finish();
  }

  private stop(): void {
    const result = this.hooks.stop?.(this.send);
    const goOn = () => {
      this.isStopped = true;
      this.hasMore = this.hooks.more !== undefined;
      if (!this.hasMore) this.finish();
    };
    if (isThenable(result)) this.await(result, goOn);
    else goOn();
  }

  private finish(): void {
    const closing = this.close();
    if (isThenable(closing)) this.await(closing, () => (this.isFinished = true));
    else this.isFinished = true;
  }

  private await(promise: PromiseLike<unknown>, then: () => void): void {
    const { supervisor, position } = this.place;
    this.isWaiting = true;
    Promise.resolve(promise)
      .then(() => {
        this.isWaiting = false;
        then();
        supervisor.wake();
      })
      .catch((error) => supervisor.fail(error, position));
  }

  private sendUnusual(item: unknown): void {
    const { supervisor, position } = this.place;
    if (item === END) return this.ownSend.end();
    if (!this.isWaiting)
      return supervisor.fail(lateSend(this.name, 'Use $async for a step that sends later.'), position);
    this.output.put(item);
    supervisor.wake();
  }
}
