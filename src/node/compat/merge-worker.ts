import { Row } from '../join/row';
import type { Station, Worker } from '../shell';

/** Reads each source as a row of its own, and takes one item in turn from those that have any. */
export class MergeWorker implements Worker {
  readonly members: readonly Station[];
  private readonly all: readonly Row[];
  /** The rows that have not ended, from the one whose turn is next. */
  private open: Row[];

  constructor(
    private readonly station: Station,
    sources: readonly Station[][],
  ) {
    this.all = sources.map((source) => new Row(station, source, { isFed: false, isRead: true }));
    this.open = [...this.all];
    this.members = this.all.flatMap((row) => row.stations);
  }

  work(): boolean {
    if (this.station.isStopped) for (const row of this.open) row.stop();
    else this.takeTurns();
    this.open = this.open.filter((row) => waitingIn(row) > 0 || !row.awaitEnd());
    return this.open.length === 0;
  }

  abort(): Promise<unknown> {
    return Promise.all(this.all.map((row) => row.abort()));
  }

  private takeTurns(): void {
    const { outbox } = this.station;
    // What has come before a failure goes out ahead of it, room or not: it is one batch of each source at most.
    const isFailing = this.open.some((row) => row.isFailing);
    let ready = this.open.filter((row) => waitingIn(row) > 0);
    while (ready.length > 1 || (ready.length > 0 && isFailing)) {
      let isOneEmpty = false;
      for (const row of ready) {
        if (!isFailing && !outbox.hasRoom()) return this.goOnAt(row);
        const outlet = row.outlet as Station;
        outbox.put(outlet.inbox.take());
        if (outlet.inbox.size > 0) continue;
        outlet.wake();
        isOneEmpty = true;
      }
      if (!isOneEmpty) continue;
      // A source that has run dry may have more at once, so it gets the chance before the others go on.
      if (!isFailing) return this.station.wake();
      ready = ready.filter((row) => waitingIn(row) > 0);
    }
    ready[0]?.collect();
  }

  private goOnAt(row: Row): void {
    this.open.push(...this.open.splice(0, this.open.indexOf(row)));
  }
}

function waitingIn({ outlet }: Row): number {
  return outlet?.inbox.size ?? 0;
}
