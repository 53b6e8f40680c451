import { Bucket } from '../engine/bucket';
import { fault } from '../errors';
import { END } from '../symbols';

/** A source that is given its items from outside. It holds them until a circuit takes them. */
export interface PushSource<T> extends AsyncIterable<T> {
  send(item: T | typeof END): void;
  end(): void;
}

/** The inside of a push source. */
export class Mailbox {
  readonly items = new Bucket();
  isEnded = false;
  private isClosed = false;
  private listener: (() => void) | undefined;

  /** Has `listener` called after each `send` and `end`. */
  listen(listener: () => void): void {
    if (this.listener) throw fault('ERR_BAD_ARGUMENT', 'pull', 'this push source is in use. Make a new one.');
    this.listener = listener;
  }

  post(item: unknown): void {
    if (item === END) this.isEnded = true;
    else if (this.isEnded)
      throw fault('ERR_LATE_SEND', 'new_push_source', 'send came after end. Call end last.');
    else if (!this.isClosed) this.items.put(item);
    this.listener?.();
  }

  /** The run is over, and wants no more items. */
  close(): void {
    this.isClosed = true;
  }
}

const mailboxes = new WeakMap<object, Mailbox>();

/**
 * Makes a source with `send(item)` and `end()`.
 * @example
 * const source = new_push_source();
 * pull(source, $drain((results) => console.log(results)));
 * source.send(1);
 * source.end();
 */
export function new_push_source<T = unknown>(): PushSource<T> {
  const mailbox = new Mailbox();
  const source: PushSource<T> = {
    send: (item) => mailbox.post(item),
    end: () => mailbox.post(END),
    [Symbol.asyncIterator]: () => iterate(mailbox) as AsyncIterator<T>,
  };
  mailboxes.set(source, mailbox);
  return source;
}

/** The mailbox of a push source, and nothing for any other value. */
export function mailboxOf(source: unknown): Mailbox | undefined {
  return mailboxes.get(source as object);
}

async function* iterate(mailbox: Mailbox): AsyncGenerator<unknown> {
  let resume = () => {};
  mailbox.listen(() => resume());
  try {
    while (mailbox.items.size > 0 || !mailbox.isEnded) {
      if (mailbox.items.size > 0) yield mailbox.items.take();
      else await new Promise<void>((resolve) => (resume = resolve));
    }
  } finally {
    mailbox.close();
  }
}
