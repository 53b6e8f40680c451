import type { Answer } from './worker';

/** What a station notes about Node's side of its stream, where items come and go one at a time. */
export class Port {
  /** Node's callbacks for a `write` and for `end` that have yet to be answered. */
  heldWrite: Answer | undefined = undefined;
  heldEnd: (() => void) | undefined = undefined;
  /** For each write that Node has yet to hand on, and for the held one: if its writer gave a callback, what starts the wait for that. */
  readonly receipts: ((() => void) | undefined)[] = [];
  heldReceipt: (() => void) | undefined = undefined;
  /** What `setDefaultEncoding` was given. */
  encoding: BufferEncoding | undefined = undefined;
  /** The mean weight of what was last pushed into Node's buffer. */
  pushedWeight = 0;
  /** How many writes may come between two looks at the clock, how many are left, and since when. */
  writeQuota = 1;
  writesLeft = 20;
  writesSince = 0;
  /** It was seen empty, open and flowing to foreign listeners alone. Each call that may change that resets it. */
  isPlainFlow = false;
  /** Nobody but a loop was seen to look. A new listener or encoding resets it. */
  isLoopAlone = false;
  isEndPushed = false;
}
