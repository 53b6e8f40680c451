import { Row } from '../join/row';
import type { Station, Worker } from '../shell';

/** Reads each source as a row of its own, and takes one item in turn from those that have any. */
export class MergeWorker implements Worker {
  readonly members: readonly Station[];
  private readonly rows: readonly Row[];
  /** The rows that have told of output, in the order of their turns. Only they are looked at, however many there are. */
  private ready = new Set<Row>();
  private ended = 0;
  private isStopped = false;

  constructor(
    private readonly station: Station,
    sources: readonly Station[][],
  ) {
    this.rows = sources.map((source) => {
      const row: Row = new Row(station, source, {
        isFed: false,
        isRead: true,
        onOutput: () => this.ready.add(row),
      });
      return row;
    });
    this.members = this.rows.flatMap((row) => row.stations);
  }

  work(): boolean {
    const { rows } = this;
    if (!this.station.isStopped) this.takeTurns();
    else if (!this.isStopped) {
      this.isStopped = true;
      for (const row of rows) row.stop();
    }
    while (this.ended < rows.length && rows[this.ended].awaitEnd()) this.ended++;
    return this.ended === rows.length;
  }

  abort(): Promise<unknown> {
    return Promise.all(this.rows.map((row) => row.abort()));
  }

  private takeTurns(): void {
    const { outbox } = this.station;
    const told = [...this.ready];
    const ready = told.filter((row) => row.hasOutput);
    if (told.some((row) => row.isFailing)) return this.flush(ready);
    if (ready.length === 1) ready[0].collect();
    let next = 0;
    let isOneDry = ready.length < 2;
    // It stops after a round in which a source ran dry: that may have more soon, and must get the chance to say so.
    for (; !(isOneDry && next === 0) && outbox.hasRoom(); next = (next + 1) % ready.length) {
      const row = ready[next];
      if (!this.takeFrom(row)) continue;
      // Refilled at once, a source keeps its share however small its batches are.
      row.pump();
      if (!row.hasOutput || row.isFailing) isOneDry = true;
    }
    if (ready.length > 1 && outbox.hasRoom()) this.station.wake();
    this.ready = new Set(
      [...ready.slice(next), ...ready.slice(0, next)].filter((row) => row.hasOutput || row.isFailing),
    );
  }

  /** What has come before a failure goes out ahead of it, room or not: that is one batch of each source at most. */
  private flush(rows: readonly Row[]): void {
    for (const row of rows) while (!this.takeFrom(row));
  }

  /** Moves one item on, and tells whether it was the last at hand. */
  private takeFrom(row: Row): boolean {
    const outlet = row.outlet as Station;
    this.station.outbox.put(outlet.inbox.take());
    if (outlet.inbox.size > 0) return false;
    outlet.wake();
    return true;
  }
}
