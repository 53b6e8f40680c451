import { platform } from '#platform';
import { fail, openStation, type Station } from '../shell';
import { passOn } from '../workers/pass';

/** What a meter has seen by its end. The times are in milliseconds. */
export interface Reading {
  items: number;
  sinceMade: number;
  /** Zero if there was no item. */
  sinceFirstItem: number;
}

/** A stream that passes whole batches on, so as to add nothing to the time, and ends after `report`. */
export function openMeter(name: string, report: (reading: Reading) => unknown): Station {
  const made = platform.now();
  let first: number | undefined;
  let phase: 'passing' | 'reporting' | 'over' = 'passing';
  return openStation({ name, isSync: true }, (station) => ({
    work() {
      const items = station.inbox.total;
      if (items > 0) first ??= platform.now();
      if (phase !== 'passing' || !passOn(station)) return phase === 'over';
      phase = 'reporting';
      const now = platform.now();
      Promise.resolve(report({ items, sinceMade: now - made, sinceFirstItem: now - (first ?? now) })).then(
        () => ((phase = 'over'), station.wake()),
        (error) => fail(station, error),
      );
      return false;
    },
  }));
}
