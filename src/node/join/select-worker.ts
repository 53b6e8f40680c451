import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { NULL } from '../../core/symbols';
import { refuse, type Station, type Worker } from '../shell';
import { Routes, type Route, type TrackEntry } from './routes';

/** Keeps the order of synchronous tracks by letting only one of them hold items at a time. */
export class SelectWorker implements Worker {
  readonly members: readonly Station[];
  readonly endsQuietly = true;
  private readonly routes: Routes;
  /** The ordered route that was last given something, until all of that has come out. */
  private current: Route | undefined;
  private needsPump = false;
  /** The item at hand, and the routes that have yet to take it. */
  private data: unknown;
  private due: Route[] = [];
  private opened = 0;
  private isStopped = false;
  private isEnding = false;
  /** How many tracks, from the first on, refuse, have been ended, and have come to their end. */
  private refusing = 0;
  private ended = 0;
  private settled = 0;

  constructor(
    private readonly station: Station,
    private readonly dispatch: (item: unknown) => unknown,
    entries: readonly TrackEntry[],
  ) {
    this.routes = new Routes(station, entries);
    this.members = this.routes.tracks.flatMap(({ row }) => row.stations);
  }

  get isBusy(): boolean {
    return this.due.length > 0;
  }

  work(quota: number): boolean {
    const { station } = this;
    const { tracks, stirred } = this.routes;
    const isFree = this.opened === tracks.length && !this.current && !station.isInputOver;
    if (station.isStopped && !this.isStopped) for (const { row } of tracks) row.stop();
    this.isStopped = station.isStopped;
    let isFailing = false;
    for (const track of stirred) {
      const { row, isOrdered } = track;
      if (!isOrdered || isFree || row.isFailing) row.collect();
      isFailing ||= row.isFailing;
      if (!row.hasOutput && !row.isFailing) stirred.delete(track);
    }
    while (station.isStopped && tracks[this.refusing]?.row.isRefusing) this.refusing++;
    if (station.isStopped && this.refusing === tracks.length) {
      refuse(station);
      this.due = [];
    }
    if (!this.openTracks() || isFailing || !this.distribute(quota) || !this.settle()) return false;
    return (station.isInputOver || station.isRefusing) && this.endTracks();
  }

  abort(): Promise<unknown> {
    return Promise.all(this.routes.tracks.map(({ row }) => row.abort()));
  }

  /** What tracks send at their start comes out in the order of their keys. */
  private openTracks(): boolean {
    const { tracks } = this.routes;
    while (this.opened < tracks.length && this.settle()) {
      const track = tracks[this.opened++];
      if (track.isOrdered) this.current = track;
    }
    return this.opened === tracks.length;
  }

  /** Tells whether all input at hand has been given out. */
  private distribute(quota: number): boolean {
    const { inbox } = this.station;
    for (let left = quota; left > 0; left--) {
      for (; this.due.length > 0; this.due.shift()) if (!this.give(this.due[0])) return false;
      if (inbox.size === 0) return true;
      this.decide(inbox.take());
    }
    this.station.wake();
    return false;
  }

  private decide(item: unknown): void {
    try {
      const verdict = this.dispatch(item) as { key?: unknown; data?: unknown } | undefined;
      if (typeof verdict !== 'object' || verdict === null || !('key' in verdict)) {
        const fix = 'Return { key } or { key, data }.';
        throw fault('ERR_UNKNOWN_TRACK', '$select', `dispatch returned ${show(verdict)}. ${fix}`);
      }
      const { key, data = item } = verdict;
      this.data = data ?? NULL;
      if (Array.isArray(key)) this.due = key.map((one) => this.routes.find(one));
      else this.due.push(this.routes.find(key));
    } catch (error) {
      // What the items before it have caused goes out first.
      this.settle();
      throw error;
    }
  }

  private give(route: Route): boolean {
    if (route.isOrdered && route !== this.current && !this.settle()) return false;
    if (!route.offer(this.data)) {
      this.settle();
      return false;
    }
    if (route.isOrdered) [this.current, this.needsPump] = [route, true];
    return true;
  }

  /** Takes the output of the current track, and tells whether that was all. */
  private settle(): boolean {
    const row = this.current?.row;
    if (row) {
      if (this.needsPump) row.pump();
      this.needsPump = false;
      row.collect();
      if (row.isFailing || !row.awaitEmpty()) return false;
    }
    this.current = undefined;
    return true;
  }

  /** Ends the synchronous tracks one after another, so that what they send at their end has an order too. */
  private endTracks(): boolean {
    const { tracks } = this.routes;
    if (!this.isEnding) for (const { row, isOrdered } of tracks) if (!isOrdered) row.end();
    this.isEnding = true;
    for (; this.ended < tracks.length; this.ended++) {
      const { row, isOrdered } = tracks[this.ended];
      row.end();
      row.collect();
      if (isOrdered && !row.awaitEnd()) return false;
    }
    while (tracks[this.settled]?.row.awaitEnd()) this.settled++;
    return this.settled === tracks.length && tracks.every(({ row }) => row.awaitEnd());
  }
}
