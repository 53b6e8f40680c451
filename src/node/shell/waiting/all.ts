import type { Station } from '../station/station';

/** Whether all pass the test. If one does not, `retry` is called when that may have changed. */
export function awaitAll(
  stations: readonly Station[],
  test: (station: Station) => boolean,
  retry: () => void,
): boolean {
  for (const station of stations) {
    if (test(station)) continue;
    station.watch(retry);
    return false;
  }
  return true;
}

/** The same for a part of the graph that may be large: it goes on where it stood, so all tries together are linear. */
export class Waiting {
  private stations: readonly Station[] = [];
  private at = 0;
  private links: unknown;

  constructor(
    private readonly list: () => readonly Station[],
    private readonly test: (station: Station) => boolean,
    private readonly retry: () => void,
  ) {}

  isOver(): boolean {
    // The list is made anew if the awaited stream has lost a link, and once more at its end.
    if (this.at < this.stations.length && this.stations[this.at].below === this.links && !this.moveOn())
      return false;
    this.stations = this.list();
    this.at = 0;
    return this.moveOn();
  }

  private moveOn(): boolean {
    const { stations } = this;
    while (this.at < stations.length && this.test(stations[this.at])) this.at++;
    if (this.at === stations.length) return true;
    this.links = stations[this.at].below;
    stations[this.at].watch(this.retry);
    return false;
  }
}

/** Resolves when all these streams have closed. */
export function allClosed(stations: readonly Station[]): Promise<void> {
  return new Promise((resolve) => {
    let at = 0;
    const check = () => {
      while (at < stations.length && stations[at].isClosed) at++;
      if (at < stations.length) stations[at].watch(check);
      else resolve();
    };
    check();
  });
}
