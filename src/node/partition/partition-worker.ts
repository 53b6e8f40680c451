import type { KeyReader } from '../../transforms/gather/keys/reader';
import type { Tally, Thrifty } from '../bytes/tally';
import type { Station } from '../shell';
import { Budget } from './budget';
import { FEW, Round } from './round';
import type { Target } from './target';
import { Targets, type Make } from './targets';

/** Routes items to their targets. No turn looks at all targets, so their number adds nothing to an item's cost. */
export class PartitionWorker implements Thrifty {
  private readonly budget: Budget;
  private readonly targets: Targets;
  private readonly round: Round;
  /** With `sorted`: the target of the present key, and the item that waits for it to close. */
  private current: Target | undefined;
  private next: { item: unknown; key: unknown } | undefined;
  /** The error for an item that has no target. It waits until those before it have gone to theirs. */
  private refusal: { error: unknown } | undefined;
  /** Once no more items come: how many targets are through. */
  private finished: number | undefined;

  constructor(
    private readonly station: Station,
    private readonly keyOf: KeyReader,
    make: Make,
    private readonly isSorted: boolean,
  ) {
    this.budget = new Budget(station.wake);
    this.targets = new Targets(station, make, this.budget);
    this.round = new Round(station.wake);
  }

  get members(): readonly Station[] {
    return this.targets.stations;
  }

  get isBusy(): boolean {
    return this.round.size > 0 || this.next !== undefined || this.refusal !== undefined;
  }

  economize(tally: Tally): void {
    this.budget.outer = tally;
  }

  work(quota: number): boolean {
    const { station, round } = this;
    const known = this.targets.all.length;
    if (!this.refusal) this.sortOut(quota);
    // Once new streams have had their first turn, items can reach them without further ones.
    if (this.targets.all.length > Math.max(known, FEW) && !this.isSorted) return (station.wake(), false);
    const isOver = this.refusal || (station.isInputOver && station.inbox.size === 0 && !this.next);
    if (round.size > 0) {
      const open = this.isSorted ? 1 : this.targets.all.length;
      const isDue = isOver || this.next || round.isRipe(open);
      if (!isDue || !round.awaitTaken() || this.budget.isSpent) return false;
      round.deal(open);
      station.wake();
    }
    if (this.next) this.closeCurrent();
    return isOver ? this.finish() : false;
  }

  abort(): Promise<unknown> {
    this.round.stopTimer();
    this.budget.release();
    return Promise.all(this.targets.all.map(({ row }) => row.abort()));
  }

  private sortOut(quota: number): void {
    const { station, round, keyOf, next } = this;
    const { inbox, outbox } = station;
    try {
      if (next && (this.current || !outbox.hasRoom())) return;
      this.next = undefined;
      if (next) this.route(next.item, next.key);
      for (let left = quota; inbox.size > 0 && round.hasRoom && outbox.hasRoom() && !this.next; left--) {
        if (this.budget.isSpent) return;
        if (left === 0) return station.wake();
        const item = inbox.take();
        this.route(item, keyOf(item));
      }
    } catch (error) {
      this.refusal = { error };
    }
  }

  private route(item: unknown, key: unknown): void {
    let target = this.targets.find(key);
    if (!target && this.current) return void (this.next = { item, key });
    target ??= this.targets.open(key);
    if (this.isSorted) this.current = target;
    const mayPrint = target.last < 0 && !this.isSorted && this.targets.all.length > FEW;
    if (mayPrint && target.chute?.take(item)) this.budget.hasGrown = true;
    else this.round.add(target, item);
    this.station.outbox.put(item);
  }

  private closeCurrent(): void {
    const { current } = this;
    current?.end();
    if (!current?.awaitClosed()) return;
    this.targets.retire();
    this.current = undefined;
    this.station.wake();
  }

  private finish(): boolean {
    const { all } = this.targets;
    this.budget.release();
    if (this.refusal) throw this.refusal.error;
    if (this.finished === undefined) for (const target of all) target.end();
    for (this.finished ??= 0; this.finished < all.length; this.finished++)
      if (!all[this.finished].awaitEnd()) return false;
    return true;
  }
}
