import { closeFor } from '../failure/raise';
import type { Failure } from '../station/failure';
import type { Station } from '../station/station';
import { allClosed, awaitAll } from '../waiting/all';

/** The atomic writes of a run with `atomic: true`. Each passes its end on, and commits when all else has succeeded. */
export class Transaction {
  private readonly writers = new Set<Station>();
  private readonly admitted = new Set<Station>();

  /** Enlists a write, and tells whether its turn has come. */
  admit(writer: Station): boolean {
    this.writers.add(writer);
    return this.admitted.has(writer);
  }

  /** Commits the writes in turn. Gives the failure that stopped that, if there was one. */
  async commit(): Promise<Failure | undefined> {
    for (const writer of this.writers) {
      writer.hear();
      this.admitted.add(writer);
      writer.wake();
      await new Promise<void>((resolve) => {
        const isOver = () => writer.isDone || writer.isClosed;
        const check = () => void (awaitAll([writer], isOver, check) && resolve());
        check();
      });
      const failure = writer.failure ?? writer.cause;
      if (failure) return failure;
    }
    await allClosed([...this.writers].filter(({ stream }) => stream.writableEnded));
    return undefined;
  }

  /** Removes the temporary files of those that have not committed. */
  abort(failure: Failure): Promise<void> {
    for (const writer of this.writers) closeFor(writer, failure);
    return allClosed([...this.writers]);
  }
}
