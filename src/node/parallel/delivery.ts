import { platform } from '#platform';
import { isThenable } from '../../core/shapes';
import { asBuffer } from '../bytes/as-buffer';
import { fail, type Station } from '../shell';
import { unpackItems } from './cloning';
import type { Part } from './messages';
import type { ReaderSettings } from './reading';
import { unpackThrown } from './thrown';

/** Takes the output of the lanes to the stream's readers, and a reader's notices to its callbacks in this thread. */
export class Delivery {
  /** A callback's promise has yet to settle. */
  isWaiting = false;
  private readonly warned = new Set<unknown>();

  constructor(
    private readonly station: Station,
    private readonly callbacks: Pick<ReaderSettings, 'on_error' | 'on_warning'>,
  ) {}

  /** False if the part has to wait. */
  readonly deliver = (part: Part): boolean => {
    const { outbox } = this.station;
    if (this.isWaiting || !outbox.hasRoom()) return false;
    if (part.type === 'text') outbox.put(asBuffer(part.bytes));
    else if (part.type === 'items') for (const item of unpackItems(part.bytes)) outbox.put(item);
    else if (part.type === 'reject') this.await(this.callbacks.on_error?.(unpackThrown(part.error)));
    else if (part.type === 'doubt') this.doubt(unpackThrown(part.error) as Error & { kind?: string });
    else if (part.type === 'warning' && this.isNew(part.message)) platform.warn(part.message);
    return true;
  };

  private doubt(warning: Error & { kind?: string }): void {
    const { on_warning } = this.callbacks;
    if (!this.isNew(warning.kind ?? warning.message)) return;
    if (on_warning) this.await(on_warning(warning));
    else platform.warn(warning.message);
  }

  /** Each lane warns once, and the user is to hear it once. */
  private isNew(kind: string): boolean {
    return !this.warned.has(kind) && this.warned.add(kind).size > 0;
  }

  private await(result: unknown): void {
    if (!isThenable(result)) return;
    this.isWaiting = true;
    result.then(
      () => ((this.isWaiting = false), this.station.wake()),
      (error) => fail(this.station, error),
    );
  }
}
