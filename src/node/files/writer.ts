import { platform } from '#platform';
import { fail, mayCommit, prematureClose, type Answer, type Loan, type Station } from '../shell';
import type { Encoder } from '../bytes/encoder';
import type { Tally, Thrifty } from '../bytes/tally';
import type { Destination } from './destination';
import { explained } from './system';
import { CANCELLED } from './waits';

/** Writes its items to a file, and passes them on at once, so that the writes of a chain overlap. */
export class FileWriter implements Thrifty {
  readonly endsQuietly = true;
  private job: Promise<void> | undefined;
  private phase: 'writing' | 'closed' | 'committed' | 'failed' = 'writing';
  private hasItems = false;
  /** The error for an item that cannot be written. It waits until those before it are. */
  private refusal: unknown;
  /** The callbacks of writes, for the flush that is under way and for the next. */
  private answers: { now: Answer[]; next: Answer[] } = { now: [], next: [] };
  /** The loans of the chunks that wait in the encoder. */
  private readonly loans: Loan[] = [];
  private tally: Tally | undefined;
  /** What the tally has been told of the bytes in the encoder. */
  private tallied = 0;
  /** What waits has all come by `gather`, and the tally will say when to write it. */
  private isDeferred = false;

  constructor(
    private readonly station: Station,
    private readonly destination: Destination,
    private readonly encoder: Encoder,
    private readonly mostWaiting: number,
  ) {}

  get isBusy(): boolean {
    return this.phase !== 'failed' && (this.job !== undefined || this.hasItems);
  }

  get awaitsCommit(): boolean {
    return this.phase === 'closed' && !this.job;
  }

  get bytesWritten(): number {
    return this.destination.bytesWritten;
  }

  get takesUtf8(): boolean {
    return this.hasRoom && this.encoder.takesUtf8;
  }

  private get hasRoom(): boolean {
    return !this.refusal && this.phase === 'writing' && this.encoder.size < this.mostWaiting;
  }

  economize(tally: Tally): void {
    this.tally = tally;
    this.encoder.economize(tally.spares);
    this.destination.economize();
  }

  work(): boolean {
    const { station, destination, encoder } = this;
    const { inbox, outbox } = station;
    if (inbox.size > 0) this.isDeferred = false;
    if (inbox.size > 0 && outbox.hasRoom() && encoder.size < this.mostWaiting && !this.refusal) this.take();
    const isOver = station.isInputOver && inbox.size === 0 && !this.refusal;
    if (this.job || (this.isDeferred && !isOver)) return false;
    if (isOver) encoder.end();
    if (this.hasItems || encoder.size > 0) this.start(this.flush());
    else if (this.refusal) throw this.refusal;
    else if (!isOver) return false;
    else if (this.phase === 'writing') this.start(destination.close(), 'closed');
    else if (this.phase === 'closed' && !destination.isReplacing) this.phase = 'committed';
    else if (this.phase === 'closed' && mayCommit(station)) this.start(destination.commit(), 'committed');
    return this.phase === 'committed';
  }

  gather(items: readonly unknown[]): boolean {
    if (!this.tally || !this.hasRoom) return false;
    const wasIdle = !this.hasItems;
    this.encode(items);
    if (this.refusal) this.hasten();
    else if (wasIdle && this.hasItems) this.seeToWrite();
    return true;
  }

  gatherBytes(bytes: Uint8Array): void {
    const wasIdle = !this.hasItems;
    this.encoder.addCopy(bytes);
    this.hasItems = true;
    if (wasIdle) this.seeToWrite();
    this.count(bytes.length);
  }

  async abort(): Promise<void> {
    this.destination.interrupt();
    await this.job;
    await this.destination.abort();
    this.count(-this.tallied);
    const { now, next } = this.answers;
    for (const answer of [...now.splice(0), ...next.splice(0)]) this.afterFlush(answer);
  }

  afterFlush(answer: Answer): void {
    const { stream, failure, isDone, traits } = this.station;
    if (stream.destroyed && !isDone) answer(failure?.error ?? prematureClose(traits.name));
    else if (this.hasItems || this.refusal || this.phase === 'failed') this.answers.next.push(answer);
    else if (this.job && this.phase === 'writing') this.answers.now.push(answer);
    else answer();
  }

  private readonly hasten = (): void => {
    this.isDeferred = false;
    this.station.wake();
  };

  private seeToWrite(): void {
    this.isDeferred = this.tally !== undefined;
    if (this.tally) this.tally.defer(this.hasten);
    else this.station.wake();
  }

  /** Tells how many of the items could be encoded. */
  private encode(items: readonly unknown[]): number {
    const before = this.encoder.size;
    const { count, error } = this.encoder.add(items);
    this.refusal = error;
    this.hasItems ||= count > 0;
    this.count(this.encoder.size - before);
    return count;
  }

  private take(): void {
    const { inbox, outbox } = this.station;
    const batch = inbox.takeAll();
    const count = this.encode(batch.items);
    outbox.putAll(this.refusal ? { ...batch, items: batch.items.slice(0, count) } : batch);
    if (this.refusal || !this.destination.isNative) return;
    for (const loan of batch.loans) loan.hold();
    this.loans.push(...batch.loans);
    outbox.keepLoans(batch.loans);
  }

  /** Even an empty item opens the file. */
  private async flush(): Promise<void> {
    let loans: Loan[] = [];
    let weight = 0;
    await this.destination.write(() => {
      loans = this.loans.splice(0);
      weight = this.tallied;
      this.hasItems = false;
      if (!this.refusal) this.answers = { now: this.answers.next, next: [] };
      // There is room again for what comes during the write.
      if (this.station.inbox.size > 0) this.station.wake();
      return this.encoder.take(this.destination.isNative);
    });
    for (const loan of loans) loan.release();
    this.count(-weight);
  }

  private count(bytes: number): void {
    this.tallied += bytes;
    this.tally?.add(bytes);
  }

  private start(job: Promise<void>, next = this.phase): void {
    const { station } = this;
    this.job = job.then(
      () => {
        this.job = undefined;
        this.phase = next;
        for (const answer of this.answers.now.splice(0))
          platform.nextTick(() => (this.station.stream.destroyed ? this.afterFlush(answer) : answer()));
        station.wake();
      },
      (error) => {
        this.phase = 'failed';
        if (error !== CANCELLED) fail(station, explained(error, 'write', this.destination.path));
        // The failure may take its time to close the stream, while others wait for the descriptor.
        return this.destination.abort();
      },
    );
  }
}
