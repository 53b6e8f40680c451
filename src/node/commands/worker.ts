import { platform } from '#platform';
import { Encoder } from '../bytes/encoder';
import { refuse, type Station, type Worker } from '../shell';
import { Child } from './child';
import { isAwaited, isUnfed } from './role';
import type { Command } from './settings';

/** Bytes that may wait while the child takes others. */
const MOST_WAITING = 256 * 1024;

/** Writes its input to a child, and sends what the child writes. Only a clean end closes the child's stdin. */
export class CommandWorker implements Worker {
  readonly endsQuietly = true;
  readonly takesBytes = true;
  private child: Child | undefined;
  private readonly encoder: Encoder;
  private isWriting = false;
  private isAskingRole = false;
  private phase: 'running' | 'closing' | 'closed' = 'running';

  constructor(
    private readonly station: Station,
    private readonly command: Command,
  ) {
    this.encoder = new Encoder(command.name, 'utf8', 'Put $as_line() before it.');
  }

  /** What the child has taken does not count: it may hold that back until its input ends. */
  get isBusy(): boolean {
    return this.phase === 'running' && !this.child?.isDeaf && (this.isWriting || this.encoder.size > 0);
  }

  work(): boolean {
    const { station } = this;
    if (this.phase !== 'running') return this.phase === 'closed';
    if (station.isStopped) return this.close();
    const child = (this.child ??= new Child(this.command, station.wake));
    for (let chunk; station.outbox.hasRoom() && (chunk = child.stdout?.read());) station.outbox.put(chunk);
    if (child.isThrough()) return this.close();
    if (child.isDeaf) refuse(station);
    else this.feed(child);
    this.askRole();
    return false;
  }

  abort(): Promise<void> | undefined {
    this.phase = 'closing';
    return this.child?.close();
  }

  private feed({ stdin }: Child): void {
    const { station, encoder } = this;
    const { inbox, outbox } = station;
    if (inbox.size > 0 && outbox.hasRoom() && encoder.size < MOST_WAITING) {
      const { error } = encoder.add(inbox.takeAll().items);
      if (error) throw error;
    }
    if (this.isWriting || !stdin?.writable) return;
    const isOver = station.isInputOver && inbox.size === 0;
    if (isOver) encoder.end();
    const chunks = encoder.take(true);
    this.isWriting = chunks.length > 0;
    chunks.forEach((chunk, index) =>
      stdin.write(chunk, index === chunks.length - 1 ? this.onWritten : undefined),
    );
    if (isOver) stdin.end();
  }

  private readonly onWritten = (): void => {
    this.isWriting = false;
    this.station.wake();
  };

  /** As a source it has no input. Its writable side is ended, so that a later write is an error and no loss. */
  private askRole(): void {
    const { station } = this;
    const isSource = () => isUnfed(station) && isAwaited(station) && !station.stream.destroyed;
    if (this.isAskingRole || !isUnfed(station)) return;
    this.isAskingRole = true;
    platform.nextLoop(() => {
      this.isAskingRole = false;
      if (isSource()) station.stream.end();
    });
  }

  private close(): false {
    const { station } = this;
    refuse(station);
    if (isUnfed(station)) station.stream.end();
    void Promise.resolve(this.abort()).then(() => {
      this.phase = 'closed';
      station.wake();
    });
    return false;
  }
}
