import { END } from '../symbols';
import type { Stage, Supervisor } from './stage';
import { SyncStage } from './sync-stage';

/** The short cut for the usual case: nothing waits anywhere, and each step sends one item or none. */
export class Straight {
  private constructor(
    private readonly stages: SyncStage[],
    private readonly supervisor: Supervisor,
  ) {}

  /** The short cut over these stages, if all of them do their work within one call. */
  static over(stages: Stage[], supervisor: Supervisor): Straight | undefined {
    const isPlain = (stage: Stage): stage is SyncStage => stage instanceof SyncStage && !stage.hooks.more;
    return stages.every(isPlain) ? new Straight(stages, supervisor) : undefined;
  }

  /** Takes an item down the row. Gives the position before which several items now wait, or else -1. */
  carry(first: unknown): number {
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
      const { item: call, send } = stage;
      stage.isCalling = true;
      call(item, send);
      stage.isCalling = false;
      if (position === last) return -1;
      const { input } = stages[position + 1];
      if (input.size !== 1) return input.size === 0 ? -1 : position + 1;
      item = input.take();
    }
  }
}
