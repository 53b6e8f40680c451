import { packItems } from './cloning';
import type { Feeder, Supply, Task } from './feeder';
import type { Outcome } from './messages';
import { Pace, type Tuning } from './pace';
import type { Program } from './roles';
import { Tray } from './tray';

/** The bytes that an item counts for at least. */
const ITEM_SIZE = 100;

/** Makes batches of items. They are cloned for the main thread too, so that steps get the same wherever they run. */
export class ItemFeeder implements Feeder {
  readonly pace: Pace;
  readonly head = [];
  total = 0;
  refusal: Error | undefined;
  private readonly tray = new Tray(1);

  constructor(
    private readonly supply: Supply,
    { middle, tail }: Program,
    tuning: Tuning,
  ) {
    // A lane finishes one batch before it starts the next, so calls can overlap only within a batch.
    const overlaps = [...middle, ...tail].map((plan) =>
      plan.mode === 'async' ? plan.open().concurrency : 1,
    );
    this.pace = new Pace(1 + 4 * (Math.max(1, ...overlaps) - 1), tuning.largestBatch);
  }

  get isEmpty(): boolean {
    return this.tray.size === 0;
  }

  fill(): void {
    const { supply, tray } = this;
    tray.most = this.pace.size;
    while (supply.size > 0 && tray.hasRoom() && !this.refusal) tray.put(supply.take());
  }

  next(mayShare: boolean): Task | undefined {
    if (this.isEmpty) return undefined;
    const items = this.tray.takeAll();
    const { bytes, error } = packItems(items);
    this.refusal = error;
    this.total += Math.max(bytes.length, items.length * ITEM_SIZE);
    return { order: { type: 'items', bytes }, size: items.length, isShared: mayShare };
  }

  settle({ size }: Task, { milliseconds }: Outcome): void {
    this.pace.note(size, milliseconds);
  }
}
