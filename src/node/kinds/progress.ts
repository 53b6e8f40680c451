import { platform } from '#platform';
import { isBytes } from '../../core/shapes';
import { FileReader } from '../files/reader';
import { Pump } from '../pump/pump';
import { Bar } from '../progress/bar';
import { hasTerminal, hide, show } from '../progress/terminal';
import { allUpstream, openStation, withMembers, type Station, type Worker } from '../shell';
import { Download } from '../url/download';
import { passOn } from '../workers/pass';
import type { Transfer } from './hints';

/** The stream that draws the bar of the 'progress' hint, if stderr is a terminal. `total` is in bytes. */
export function openProgress(label: string, total: () => number | undefined, transfer: Transfer): Station[] {
  if (!hasTerminal()) return [];
  const isRead = transfer.action === 'read';
  // Before a write of lines stand items, whose bytes are not made yet.
  const bar = new Bar(transfer.action, label, transfer.hasLines && !isRead ? 'lines' : 'bytes');
  const traits = { name: 'progress', mode: isRead ? 'bytes' : 'items', isSync: true } as const;
  return [openStation(traits, (station) => new Gauge(station, bar, total))];
}

/** Passes batches on, and tells the bar of them. The bar appears with the first. */
class Gauge implements Worker {
  readonly endsQuietly = true;
  private isAllBytes = true;

  constructor(
    private readonly station: Station,
    private readonly bar: Bar,
    private readonly total: () => number | undefined,
  ) {}

  work(): boolean {
    const { station, bar } = this;
    const { inbox, outbox } = station;
    // One batch at a time, or the bar would run ahead of a slow reader.
    if (outbox.size > 0) return false;
    if (inbox.size > 0 && outbox.hasRoom()) this.measure(inbox.items.slice(inbox.at));
    const isOver = passOn(station);
    if (isOver) hide(bar, station.isStopped ? 'stopped' : 'done');
    else if (outbox.size > 0) station.wake();
    return isOver;
  }

  abort(): void {
    hide(this.bar, (this.station.failure ?? this.station.cause) ? 'failed' : 'stopped');
  }

  private measure(items: readonly unknown[]): void {
    const { bar } = this;
    if (bar.unit === 'lines') bar.amount += items.length;
    else {
      this.isAllBytes &&= items.every(isBytes);
      for (const item of items)
        if (typeof item === 'string' || isBytes(item)) bar.amount += platform.Buffer.byteLength(item);
      bar.total = this.total() ?? (this.isAllBytes ? totalAbove(this.station) : undefined);
    }
    show(bar);
  }
}

/** The size of the file or URL that the chain reads, if it reads just one. */
function totalAbove(station: Station): number | undefined {
  const workers = allUpstream(station)
    .flatMap(withMembers)
    .map(({ worker }) => worker);
  // What is unpacked has another size than its file.
  if (workers.some((worker) => worker instanceof Pump)) return undefined;
  const reads = workers.filter((worker) => worker instanceof FileReader || worker instanceof Download);
  return reads.length === 1 ? reads[0].total : undefined;
}
