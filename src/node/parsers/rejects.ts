import type { ErrorCode } from '../../core/errors';
import type { RowError } from '../../transforms/formats/reading/parser';
import { Row } from '../join/row';
import type { Branch } from '../join/types';
import {
  awaitAll,
  downstream,
  fail,
  isEmpty,
  isSettled,
  prematureClose,
  withMembers,
  type Station,
} from '../shell';

/** A bad row, as `rejects` gets it. */
export interface Reject {
  line: number;
  raw: string;
  code: ErrorCode;
  message: string;
}

/** For the parsers that can go on after a bad row, as streams. */
export interface RejectSettings {
  /** A stream, or a list of members in a row, that gets each bad row in place of the run failing. */
  rejects?: Branch<Reject>;
}

/** The stream that takes a parser's bad rows. The parser's worker lists `members`, and calls `work` and `abort`. */
export class Rejects {
  private readonly row: Row;
  private isEnded = false;
  private room: Promise<void> | undefined;
  private makeRoom = () => {};

  /** `side` is what `adoptWritable` makes of the setting. */
  constructor(
    private readonly station: Station,
    private readonly side: Station,
  ) {
    side.drain();
    this.row = new Row(station, [side], { isFed: true, isRead: false });
  }

  get members(): readonly Station[] {
    return this.row.stations;
  }

  /** The parser has been told to wait. */
  get isFull(): boolean {
    return this.room !== undefined;
  }

  /** Takes a bad row. The next must wait for the promise, if there is one. */
  put({ line, raw, code, message }: RowError): Promise<void> | undefined {
    const { row } = this;
    if (row.isRefusing) return undefined;
    // The advice on how to go on is of no use to one who has.
    row.put({ line, raw, code, message: message.replace(/ on_error takes .*$/, '') } satisfies Reject);
    if (!row.hasRoom()) this.room ??= new Promise((resolve) => (this.makeRoom = resolve));
    return this.room;
  }

  /** To be called in each turn. Once the parser `isOver`, it tells whether all is written and closed. */
  work(isOver: boolean): boolean {
    const { row, side, station } = this;
    if (side.isClosed && !side.isDone && !side.failure && !side.cause) throw prematureClose(side.traits.name);
    if (row.isRefusing || row.hasRoom()) {
      this.room = undefined;
      this.makeRoom();
    }
    if (!isOver) return false;
    this.isEnded = true;
    row.end();
    // What the stream is piped into belongs to the parser, unless it waits for the parser itself.
    const own = new Set(downstream(station));
    const beyond = downstream(side).filter((to) => !own.has(to));
    return row.awaitEnd() && awaitAll(beyond, isSettled, station.wake);
  }

  /** The parser closes unfinished. If that is for a failure, the bad rows so far are written first. */
  async abort(): Promise<void> {
    const { row, side, station } = this;
    const failure = station.failure ?? station.cause;
    const isAborted = !failure || (failure.error as { name?: unknown } | undefined)?.name === 'AbortError';
    const inlet = row.inlet as Station;
    if (!isAborted && !side.failure && !side.cause) {
      // A fault in input that nobody wanted any more does not fail the run.
      const isForgiven = station.isStopped && !station.stream.destroyed;
      if (isForgiven) row.end();
      else if (!this.isEnded && !inlet.isStopped) fail(inlet, failure);
      await new Promise<void>((resolve) => {
        const check = () => {
          const parts = withMembers(side);
          if (side.isClosed || side.isDone || (!isForgiven && awaitCommit(parts))) resolve();
          else for (const part of parts) part.watch(check);
        };
        check();
      });
    }
    await row.abort();
  }
}

/** Whether these streams have nothing left but the commit of an atomic write, which a failed run never allows. */
function awaitCommit(parts: readonly Station[]): boolean {
  return (
    parts.some(({ state }) => state.work === 'prepared' || state.work === 'pledged') && parts.every(isEmpty)
  );
}
