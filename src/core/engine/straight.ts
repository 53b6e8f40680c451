import { END } from '../symbols';
import type { Stage, Supervisor } from './stage';
import { SyncStage } from './sync-stage';
import { unroll, type Carrier } from './unrolled';

/** Generated code starts slowly, so it pays only for a run that has shown itself to be long. */
const LONG_RUN = 20_000;
/** While the plain loop is as cold, there is nothing to lose, and V8 is spared compiling both. */
const EARLY = 2000;
const MOST_UNROLLED_STAGES = 64;

/** How many more rows of stages are unrolled early. */
let earlyLeft = 16;

/** The short cut for the usual case: nothing waits anywhere, and each step sends one item or none. */
export class Straight implements Carrier {
  private unrolled: Carrier | undefined = undefined;
  private count = 0;

  private constructor(
    private readonly stages: SyncStage[],
    private readonly supervisor: Supervisor,
  ) {}

  /** The short cut over these stages, if all of them do their work within one call. */
  static over(stages: Stage[], supervisor: Supervisor): Straight | undefined {
    const isPlain = (stage: Stage): stage is SyncStage => stage instanceof SyncStage && !stage.hooks.more;
    return stages.every(isPlain) ? new Straight(stages, supervisor) : undefined;
  }

  carry(item: unknown): number {
    const { stages } = this;
    if (stages.length > 1) return this.unrolled ? this.unrolled.carry(item) : this.carryCounting(item);
    // One item through one step has no loop to unroll.
    callStep(stages[0], item);
    return -1;
  }

  carryAll(items: readonly unknown[], stretch: { from: number; to: number }): number {
    return this.unrolled ? this.unrolled.carryAll(items, stretch) : this.carryCounting(items[stretch.from++]);
  }

  private carryCounting(item: unknown): number {
    const isDue = ++this.count === LONG_RUN || (this.count === EARLY && earlyLeft-- > 0);
    if (isDue && this.stages.length <= MOST_UNROLLED_STAGES)
      this.unrolled = unroll(this.stages, this.supervisor);
    return this.carryPlainly(item);
  }

  private carryPlainly(first: unknown): number {
    const { stages } = this;
    const last = stages.length - 1;
    let item = first;
    for (let position = 0; ; position++) {
      const stage = stages[position];
      const { map } = stage.hooks;
      if (map !== undefined && position < last) {
        item = map(item);
        if (typeof item !== 'symbol' || item !== END) continue;
        this.supervisor.endAt(position);
        return -1;
      }
      callStep(stage, item);
      if (position === last) return -1;
      const { input } = stages[position + 1];
      if (input.size !== 1) return input.size === 0 ? -1 : position + 1;
      item = input.take();
    }
  }
}

function callStep(stage: SyncStage, item: unknown): void {
  const { item: call, send } = stage;
  stage.isCalling = true;
  call(item, send);
  stage.isCalling = false;
}
