import { platform } from '#platform';
import type { Hash } from 'node:crypto';
import { badArgument, checkFunction } from '../../core/check';
import { Encoder } from '../bytes/encoder';
import { fail, openStation, streamOf, type Station, type Stream, type Worker } from '../shell';

const WHERE = '$hash';

/**
 * Passes text or bytes on, and calls `on_digest` with their digest in hex at a complete end. If that throws or
 * rejects, the run fails.
 * @example download.pipe($hash('sha256', (hex) => assert.equal(hex, expected))).pipe(atomic_write)
 */
export function $hash<T extends string | Uint8Array>(
  algorithm: string,
  on_digest: (hex: string) => unknown,
): Stream<T, T> {
  const { createHash } = platform.load(WHERE, 'crypto');
  let hash: Hash;
  try {
    hash = createHash(algorithm);
  } catch {
    throw badArgument(WHERE, 'the algorithm', "one of crypto.getHashes(), such as 'sha256'", algorithm);
  }
  checkFunction(WHERE, 'on_digest', on_digest);
  return streamOf(
    openStation({ name: WHERE, isSync: true }, (station) => new Hasher(station, hash, on_digest)),
  );
}

class Hasher implements Worker {
  readonly endsQuietly = true;
  readonly takesBytes = true;
  /** Gives the bytes that a write would, also where a character is cut between two items. */
  private readonly encoder = new Encoder(WHERE, 'utf8', 'Put $as_line() before it.');
  private phase: 'items' | 'ending' | 'due' | 'telling' | 'over' = 'items';
  private telling: Promise<void> | undefined;

  constructor(
    private readonly station: Station,
    private readonly hash: Hash,
    private readonly onDigest: (hex: string) => unknown,
  ) {}

  work(): boolean {
    const { station } = this;
    const { inbox, outbox } = station;
    if (this.phase === 'telling') return false;
    if (this.phase === 'over' || station.isStopped) return true;
    if (inbox.size > 0 && outbox.hasRoom()) this.take();
    if (this.phase === 'due') this.telling = this.tell();
    if (this.phase !== 'items' || !station.isInputOver || inbox.size > 0) return false;
    // The readers get their turn first: one that has had enough leaves the end incomplete.
    this.phase = 'ending';
    platform.nextLoop(() => ((this.phase = 'due'), station.wake()));
    return false;
  }

  abort(): Promise<void> | undefined {
    return this.telling;
  }

  private take(): void {
    const { inbox, outbox } = this.station;
    const batch = inbox.takeAll();
    const { count, error } = this.encoder.add(batch.items);
    this.update();
    outbox.putAll(error ? { ...batch, items: batch.items.slice(0, count) } : batch);
    if (error) throw error;
    outbox.keepLoans(batch.loans);
  }

  private update(): void {
    for (const bytes of this.encoder.take(true)) this.hash.update(bytes);
  }

  private async tell(): Promise<void> {
    const { onDigest, station } = this;
    this.phase = 'telling';
    this.encoder.end();
    this.update();
    try {
      await onDigest(this.hash.digest('hex'));
      this.phase = 'over';
      station.wake();
    } catch (error) {
      fail(station, error);
    }
  }
}
