import type { Runner } from '../engine/runner';
import { END } from '../symbols';
import { mailboxOf, type Mailbox } from './push-source';
import { Cursor } from './cursor';
import { isAsyncValues, type Values } from './source';

/** A source, joined to the engine. */
export interface Feed {
  /** Feeds the items at hand while the engine is hungry. Tells whether the source has ended. */
  pour(): boolean;
  close(): unknown;
}

/** How a source that had nothing at hand gets back to its circuit. */
interface Callbacks {
  resume(): void;
  fail(error: unknown): void;
}

/** Joins any kind of source to the engine. */
export function openFeed(source: Values<unknown>, runner: Runner, callbacks: Callbacks): Feed {
  const mailbox = mailboxOf(source);
  if (mailbox) return pushFeed(mailbox, runner, callbacks);
  const cursor = new Cursor(source);
  return isAsyncValues(source) ? asyncFeed(cursor, runner, callbacks) : syncFeed(cursor, runner);
}

function syncFeed(cursor: Cursor, runner: Runner): Feed {
  return {
    pour() {
      for (let isHungry = runner.isHungry(); isHungry;) {
        const { done, value } = cursor.next();
        if (done || (typeof value === 'symbol' && value === END)) return true;
        isHungry = runner.feed(value);
      }
      return false;
    },
    close: () => cursor.close(),
  };
}

function pushFeed(mailbox: Mailbox, runner: Runner, { resume }: Callbacks): Feed {
  const { items } = mailbox;
  mailbox.listen(resume);
  return {
    pour() {
      while (items.size > 0 && runner.isHungry()) runner.feed(items.take());
      return mailbox.isEnded && items.size === 0;
    },
    close: () => mailbox.close(),
  };
}

function asyncFeed(cursor: Cursor, runner: Runner, { resume, fail }: Callbacks): Feed {
  let answer: IteratorResult<unknown> | 'awaited' | undefined;
  const receive = (result: IteratorResult<unknown>) => {
    answer = result;
    resume();
  };
  return {
    pour() {
      if (typeof answer === 'object') {
        if (answer.done || answer.value === END) return true;
        if (!runner.isHungry()) return false;
        runner.feed(answer.value);
        answer = undefined;
      }
      if (answer === undefined && runner.isHungry()) {
        answer = 'awaited';
        cursor.nextAsync().then(receive, (error) => runner.hasEnded || fail(error));
      }
      return false;
    },
    close: () => cursor.close(),
  };
}
