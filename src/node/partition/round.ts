import { platform } from '#platform';
import type { Target } from './target';

/** So many targets get enough of each batch as it comes. */
export const FEW = 16;
/** The items for each target that are worth waiting for. */
const WANTED = 16;
const LEAST_ITEMS = 16;
const MOST_ITEMS = 8 * 1024;
/** For strings and bytes, whose size is known. */
const MOST_LENGTH = 4 * 1024 * 1024;

/**
 * Gathers items by target. With many keys, each item of a batch would go to another target, and cost a turn of each
 * of its streams. A round is kept short in time, and small before slow targets, so large items do not pile up.
 */
export class Round {
  size = 0;
  private length = 0;
  private limit = LEAST_ITEMS;
  /**
   * The items, and for each the place of the one before it of the same target. A list for each target would grow old
   * in V8's eyes, and keep its items from being freed until a full collection.
   */
  private readonly items: unknown[] = [];
  private readonly before: number[] = [];
  private targets: Target[] = [];
  /** The targets of the round before that have yet to take its items. */
  private dealt: Target[] = [];
  private dealtCount = 0;
  private blockedSince: number | undefined;
  private isOld = false;
  private cancelTimer: (() => void) | undefined;

  constructor(private readonly wake: () => void) {}

  get hasRoom(): boolean {
    return this.size < this.limit && this.length < MOST_LENGTH && !this.isOld;
  }

  add(target: Target, item: unknown): void {
    if (target.last < 0) this.targets.push(target);
    this.items[this.size] = item;
    this.before[this.size] = target.last;
    target.last = this.size++;
    if (typeof item === 'string') this.length += item.length;
    else if (ArrayBuffer.isView(item)) this.length += item.byteLength;
  }

  /** Whether it should be dealt, given the number of open targets. If not yet, it will wake its owner. */
  isRipe(open: number): boolean {
    if (!this.hasRoom || open <= FEW || this.size >= open * WANTED) return true;
    this.cancelTimer ??= platform.after(allowanceFor(open), this.onTimer);
    return false;
  }

  /** Whether the items of the round before have been taken. If not, the owner is woken when that may have changed. */
  awaitTaken(): boolean {
    const { dealt } = this;
    while (dealt.at(-1)?.awaitTaken()) dealt.pop();
    if (dealt.length > 0) this.blockedSince ??= platform.now();
    return dealt.length === 0;
  }

  deal(open: number): void {
    const isSlow =
      this.blockedSince !== undefined && platform.now() - this.blockedSince > allowanceFor(this.dealtCount);
    if (isSlow) this.limit = Math.max(LEAST_ITEMS, Math.min(this.limit, this.size) >> 1);
    else if (this.size >= this.limit) this.limit = Math.min(MOST_ITEMS, this.limit * 2);
    this.stopTimer();
    const { targets } = this;
    this.dealtCount = targets.length;
    this.targets = [];
    this.size = this.length = 0;
    this.blockedSince = undefined;
    this.dealt = targets.filter((target) => !target.deal(this.takeItemsOf(target), open > FEW));
  }

  stopTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.isOld = false;
  }

  private takeItemsOf(target: Target): unknown[] {
    const { items, before } = this;
    const own: unknown[] = [];
    for (let at = target.last; at >= 0; at = before[at]) {
      own.push(items[at]);
      items[at] = undefined;
    }
    target.last = -1;
    return own.reverse();
  }

  private readonly onTimer = (): void => {
    this.isOld = true;
    this.wake();
  };
}

/** The milliseconds that a round over so many targets may take to gather, or to be taken. */
function allowanceFor(targets: number): number {
  return Math.min(250, 10 + targets / 10);
}
