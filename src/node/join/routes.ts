import { fault } from '../../core/errors';
import { listed, show } from '../../core/show';
import { wrapperOf } from '../foreign/foreign';
import { labelOf } from '../foreign/watch';
import { isa_writable_stream, reach, stationOf, streamsBelow, type Station } from '../shell';
import { Row } from './row';

/** As a key of `$select`: the item goes on, past all tracks. */
export const PASS: unique symbol = Symbol.for('pass');

/** As a key of `$select`: the item is dropped. */
export const DROP: unique symbol = Symbol.for('drop');

/** A track under its key, as the user gave it and as a stream of ours. */
export interface TrackEntry {
  key: string | symbol;
  member: unknown;
  track: Station;
}

/** Where the items of one key go. */
export interface Route {
  /** Its output is kept in the order of the input. */
  readonly isOrdered: boolean;
  readonly row?: Row;
  /** Takes the item if it can. If not, the `$select` is woken when it may. */
  offer(item: unknown): boolean;
}

/** A route through streams of its own. */
export type Track = Route & { row: Row };

/** The routes of one `$select`, by key. */
export class Routes {
  readonly tracks: Track[] = [];
  /** The tracks that have output or a failure, so that a turn need not look at all. */
  readonly stirred = new Set<Track>();
  private readonly byKey = new Map<unknown, Route>();
  private readonly keys: string[];

  constructor(
    private readonly station: Station,
    entries: readonly TrackEntry[],
  ) {
    const { outbox } = station;
    this.keys = entries.map(({ key }) => String(key));
    this.byKey.set(DROP, { isOrdered: false, offer: () => true });
    this.byKey.set(PASS, { isOrdered: true, offer: (item) => outbox.hasRoom() && (outbox.put(item), true) });
    for (const { key, member, track } of entries) {
      const route = this.byKey.get(member) ?? this.addTrack(track);
      this.byKey.set(key, route).set(member, route);
      if (typeof key === 'string' && String(Number(key)) === key) this.byKey.set(Number(key), route);
    }
  }

  find(key: unknown): Route {
    return this.byKey.get(key) ?? this.findOther(key);
  }

  private addTrack(track: Station): Route {
    const row = new Row(this.station, [track], {
      isFed: true,
      isRead: true,
      onOutput: () => this.stirred.add(route),
    });
    const offer = (item: unknown) => row.isRefusing || (row.hasRoom() && (row.put(item), true));
    const route: Track = { isOrdered: track.traits.isSync === true, row, offer };
    this.tracks.push(route);
    return route;
  }

  private findOther(key: unknown): Route {
    if (typeof key === 'boolean' && this.byKey.has(String(key))) return this.find(String(key));
    if (!isa_writable_stream(key)) {
      const allowed = `${this.keys.length > 0 ? `${listed(this.keys)}, ` : ''}PASS, DROP or a stream further down`;
      throw fault('ERR_UNKNOWN_TRACK', '$select', `${show(key)} is no key of a track. Allowed: ${allowed}.`);
    }
    const target = wrapperOf(key) ?? key;
    if (!reach<object>(this.station.stream, streamsBelow).includes(target) && !this.station.isStopped) {
      const name = stationOf(key)?.traits.name ?? labelOf(key);
      const fix = 'List it among the tracks, or pipe it in below the $select.';
      throw fault(
        'ERR_UNKNOWN_TRACK',
        '$select',
        `the stream ${name} is no track, and not further down this chain. ${fix}`,
      );
    }
    const route = skipAhead(this.station, target);
    this.byKey.set(key, route);
    return route;
  }
}

function skipAhead({ wake }: Station, target: NodeJS.WritableStream & { destroyed?: boolean }): Route {
  const events = ['drain', 'finish', 'close'];
  let isFull = false;
  const resume = () => {
    for (const event of events) target.removeListener(event, resume);
    isFull = false;
    wake();
  };
  const offer = (item: unknown) => {
    // A stream in between has ended the chain early.
    if (!target.writable || target.destroyed) return true;
    if (isFull) return false;
    isFull = target.write(item as string) === false;
    if (isFull) for (const event of events) target.on(event, resume);
    return true;
  };
  return { isOrdered: false, offer };
}
