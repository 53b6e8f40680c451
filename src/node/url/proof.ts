import { platform } from '#platform';
import type { Hash } from 'node:crypto';
import { WHERE } from './address';

/** Where no header vouches for a version: tells whether a body that is read again begins as it did before. */
export class Proof {
  private readonly sent = newHash();
  private again: Hash | undefined;

  /** Notes bytes that have gone to the reader. */
  add(bytes: Uint8Array): void {
    this.sent.update(bytes);
  }

  /** The body starts over. */
  restart(): void {
    this.again = newHash();
  }

  /** Notes bytes that have come again. */
  repeat(bytes: Uint8Array): void {
    this.again?.update(bytes);
  }

  /** When all that was sent has come again: whether it was the same. */
  holds(): boolean {
    const { again } = this;
    this.again = undefined;
    return !again || again.digest().equals(this.sent.copy().digest());
  }
}

function newHash(): Hash {
  return platform.load(WHERE, 'crypto').createHash('sha256');
}
