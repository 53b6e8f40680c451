import {
  allClosed,
  awaitAll,
  closeFor,
  enclose,
  failAtOnce,
  isEmpty,
  isSettled,
  openStation,
  refuse,
  takeTurn,
  upstream,
  Waiting,
  withMembers,
  type Batch,
  type Station,
} from '../shell';

/**
 * Streams that work inside another, their host. They are piped like any others, between an inlet that the host
 * fills and an outlet that it empties, so failures, stops and back-pressure need no second protocol.
 */
export class Row {
  /** From the inlet to the outlet. */
  readonly stations: readonly Station[];
  readonly inlet: Station | undefined;
  readonly outlet: Station | undefined;
  private isEnded = false;
  private deep: Station[] | undefined;
  private ending: Waiting | undefined;

  constructor(
    private readonly host: Station,
    members: readonly Station[],
    private readonly sides: { isFed: boolean; isRead: boolean; onOutput?(): void },
  ) {
    this.inlet = sides.isFed ? this.openInlet() : undefined;
    this.outlet = sides.isRead ? this.openOutlet() : undefined;
    this.stations = [this.inlet ?? [], members, this.outlet ?? []].flat();
    enclose(host, members, [this.inlet, this.outlet]);
    pipeAll(this.stations);
  }

  /** It wants no more input. */
  get isRefusing(): boolean {
    return this.inlet?.isStopped ?? true;
  }

  /** A member has failed, and waits for the host to take what it sent before. */
  get isFailing(): boolean {
    return this.outlet?.failingAbove?.failure !== undefined;
  }

  hasRoom(): boolean {
    return this.inlet?.outbox.hasRoom() === true;
  }

  put(item: unknown): void {
    this.inlet?.outbox.put(item);
    this.inlet?.wake();
  }

  putAll(batch: Batch): void {
    this.inlet?.outbox.putAll(batch);
    this.inlet?.wake();
  }

  /** No more input will come. */
  end(): void {
    if (!this.isEnded) this.inlet?.wake();
    this.isEnded = true;
  }

  /** Its output is no longer wanted. */
  stop(): void {
    if (this.outlet) refuse(this.outlet);
  }

  /** Output waits to be collected. */
  get hasOutput(): boolean {
    return this.outlet !== undefined && this.outlet.inbox.size > 0;
  }

  /** Moves its output to the host's, if there is room. */
  collect(): void {
    const { outlet, host } = this;
    if (!outlet || outlet.inbox.size === 0 || !(host.outbox.hasRoom() || this.isFailing)) return;
    host.outbox.putAll(outlet.inbox.takeAll());
    outlet.wake();
  }

  /** Gives each stream a turn now, which takes what was put in through synchronous members. */
  pump(): void {
    for (const station of this.stations) if (station !== this.outlet) takeTurn(station);
  }

  /** Whether no item is in it. If one is, the host is woken when that may have changed. */
  awaitEmpty(): boolean {
    this.deep ??= this.stations.flatMap(withMembers);
    return awaitAll(this.deep, this.isClear, this.host.wake);
  }

  /** Whether it has come to a good end. If not, the host is woken when that may have changed. */
  awaitEnd(): boolean {
    const { outlet } = this;
    if (outlet && !outlet.isDone) return false;
    const list = () => (outlet ? [outlet, ...upstream(outlet)] : this.stations);
    return (this.ending ??= new Waiting(list, isSettled, this.host.wake)).isOver();
  }

  /** The host closes unfinished, and so do the members, for the same reason. */
  async abort(): Promise<void> {
    const { failure, cause } = this.host;
    for (const station of this.stations) {
      // A member may have failed too, by itself. Only the host's error is to surface.
      const isSecond = failure && station.failure && station.failure !== failure;
      if (isSecond) station.failure?.hear();
      if (station.stream.destroyed) continue;
      if (cause) closeFor(station, cause);
      else if (isSecond) closeFor(station, failure);
      else if (failure) failAtOnce(station, failure);
      else station.stream.destroy();
    }
    await allClosed(this.stations);
    // The run waits for the calls in flight, but knows only the host's failure.
    const own = cause ?? failure;
    for (const other of new Set(this.stations.flatMap((one) => [one.failure, one.cause])))
      if (other && other !== own) own?.calls.push(...other.calls.splice(0));
  }

  /** A member that has broken off has lost items. Nothing may overtake the error that is on its way. */
  private readonly isClear = (station: Station): boolean => {
    const isBroken = station.failure || (station.stream.destroyed && !station.stream.readableEnded);
    return isBroken ? this.outlet?.isDone === true : isEmpty(station);
  };

  private openInlet(): Station {
    return openStation({ name: this.host.traits.name, isSource: true }, (inlet) => ({
      work: () => {
        if (inlet.outbox.hasRoom()) this.host.wake();
        return this.isEnded || inlet.isStopped;
      },
    }));
  }

  private openOutlet(): Station {
    return openStation({ name: this.host.traits.name, isSink: true }, (outlet) => ({
      work: () => {
        const { host, inlet, sides } = this;
        // A host that has failed works no more, but the items that it had given out came before its failure.
        if (host.failure && inlet && outlet.inbox.size > 0) {
          host.outbox.putAll(outlet.inbox.takeAll());
          host.wake();
        }
        const isOver = outlet.isRefusing || (outlet.isInputOver && outlet.inbox.size === 0);
        if (outlet.inbox.size > 0 || this.isFailing) sides.onOutput?.();
        if (isOver || outlet.inbox.size > 0) host.wake();
        return isOver;
      },
    }));
  }
}

/** Pipes each stream into the next. */
export function pipeAll(stations: readonly Station[]): void {
  stations.slice(1).forEach((to, index) => {
    const from = stations[index];
    if (!from.readers.includes(to)) from.stream.pipe(to.stream);
  });
}
