import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import type { Socket } from 'node:net';
import type { Channel } from './channel';
import type { Waits } from './waits';

/** A descriptor in the care of the event loop. */
export interface Pipe {
  socket: Socket;
  /** Reads without waiting. Nothing if there is nothing to read yet. */
  readNow?(buffer: Buffer): number | undefined;
  /** Lets go of it. `unread` came from it and was not wanted. */
  release(unread: Buffer | undefined): Promise<void> | void;
}

/** A pipe, a socket or a terminal. The event loop waits for it, so it occupies no thread and can be left at any time. */
export class PipeChannel implements Channel {
  private unread: Buffer | undefined;
  private isWriting = false;

  constructor(
    readonly fd: number,
    readonly stats: BigIntStats,
    private readonly pipe: Pipe,
    private readonly waits: Waits,
  ) {
    pipe.socket.on('error', this.ignore);
  }

  async read(buffer: Buffer): Promise<number> {
    const length = this.unread ? undefined : this.pipe.readNow?.(buffer);
    if (length !== undefined) return length;
    if (!this.unread) await this.receive();
    const { unread } = this;
    if (!unread) return 0;
    this.unread = unread.length > buffer.length ? unread.subarray(buffer.length) : undefined;
    return unread.copy(buffer);
  }

  write(bytes: Uint8Array): Promise<number> {
    return this.waits.for((resolve, reject) => {
      this.isWriting = true;
      // Who has replaced `process.stdout.write` has not asked for what goes to the descriptor.
      platform.Duplex.prototype.write.call(this.pipe.socket, bytes, 'utf8', (error) => {
        if (error) return reject(error);
        this.isWriting = false;
        resolve(bytes.length);
      });
    });
  }

  async close(): Promise<void> {
    // A write that has failed, or may yet, is followed by an event.
    if (!this.isWriting) this.pipe.socket.off('error', this.ignore);
    await this.pipe.release(this.unread);
  }

  /** Errors are heard by the read or the write that they concern. */
  private readonly ignore = () => {};

  private async receive(): Promise<void> {
    const { socket } = this.pipe;
    if (socket.errored) throw socket.errored;
    if (socket.readableEnded || socket.destroyed) return;
    await this.waits.for((resolve, reject) => {
      const onData = (chunk: Buffer | string) => {
        socket.pause();
        this.unread =
          typeof chunk === 'string' ? platform.Buffer.from(chunk, socket.readableEncoding ?? 'utf8') : chunk;
        resolve();
      };
      const onEnd = () => resolve();
      socket.on('data', onData).on('end', onEnd).on('close', onEnd).on('error', reject).resume();
      return () =>
        void socket.pause().off('data', onData).off('end', onEnd).off('close', onEnd).off('error', reject);
    });
  }
}
