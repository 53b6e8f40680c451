const KIB = 1024;
const COPIED = 4096 * KIB;
const MOST = 256 * KIB;
const LEAST = 32 * KIB;
/** Milliseconds that the readers may take for one chunk before chunks get smaller. */
const SLOW = 10;

/**
 * How much of a file to read at once. Large chunks are fastest. But one that waits long for a slow reader is
 * moved to the old generation, where some 64 MB of dead chunks pile up before V8 frees them.
 */
export class ChunkSize {
  /** Only file writes see the chunks, so their memory is used again and their size costs nothing. */
  isCopied = false;
  /** When the last read came back. The time of a read does not count, since a slow disk wants large ones. */
  lastReadAt: number | undefined;
  private size = MOST;

  /** The size of the read that starts now. */
  next(now: number): number {
    const taken = now - (this.lastReadAt ?? now);
    if (taken > SLOW) this.size = Math.max(LEAST, this.size / 2);
    else if (taken < SLOW / 4) this.size = Math.min(MOST, this.size * 2);
    return this.isCopied ? COPIED : this.size;
  }
}
