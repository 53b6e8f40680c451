import { platform } from '#platform';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { keptOrders } from '../../transforms/formats/tabular/column-order';
import { Lane } from './lane';
import { NAME, type Block, type Post, type Report, type Setup } from './messages';
import type { Program } from './roles';

/** Opens a lane that joins a run. `onDeath` is called if it ends without having been closed. */
export type Hire = (
  setup: Setup,
  head: readonly Block[],
  onReport: (report: Report) => void,
  onDeath: (error: Error) => void,
) => Post;

/** A lane in this thread. Its errors stay the objects that they are. */
export function openHere(
  program: Program,
  hasRejects: boolean,
  head: readonly Block[] | undefined,
  report: (report: Report) => void,
): Post {
  const lane = new Lane(program, { hasRejects, head, report, pack: (value) => ({ value }) });
  return { send: (message) => lane.receive(message), close: () => lane.abandon() };
}

/** A lane in a worker thread. */
export const startThread: Hire = (setup, head, onReport, onDeath) => {
  const { Worker } = platform.load(NAME, 'worker_threads');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a run that starts a thread pays for it.
  const source: string = require('#thread');
  const thread = new Worker(source, { eval: true, workerData: { setup, head, orders: keptOrders() } });
  let jobs = 0;
  let isAsking = false;
  let isClosed = false;
  let uncaught: { cause: unknown } | undefined;
  // A thread that waits for us must not keep alive a process whose chain has come to a stand.
  const holdIfWorking = () => (isClosed || (jobs > 0 && !isAsking) ? thread.ref() : thread.unref());
  thread.on('message', (report: Report) => {
    isAsking = report.state === 'asking';
    if (report.outcome) jobs--;
    holdIfWorking();
    if (!isClosed) onReport(report);
  });
  // Its last reports may come after this event, but not after 'exit'.
  thread.on('error', (cause) => (uncaught ??= { cause }));
  thread.on('messageerror', (cause) => ((uncaught ??= { cause }), void thread.terminate()));
  thread.on('exit', (status) => isClosed || onDeath(died(status, uncaught)));
  return {
    send(message) {
      if (message.type === 'turn') isAsking = false;
      else jobs++;
      holdIfWorking();
      thread.postMessage(
        message,
        message.type === 'block' ? [message.block.bytes.buffer as ArrayBuffer] : [],
      );
    },
    close() {
      isClosed = true;
      holdIfWorking();
      return thread.terminate();
    },
  };
};

function died(status: number, uncaught: { cause: unknown } | undefined): Error {
  const how = uncaught
    ? `died of ${(uncaught.cause as Error | undefined)?.message ?? show(uncaught.cause)}. The error is in cause`
    : `exited with the status ${status}. A step must not call process.exit`;
  return fault('ERR_WORKER_DIED', NAME, `a worker thread ${how}.`, { status, ...uncaught });
}
