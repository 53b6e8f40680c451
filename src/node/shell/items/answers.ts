// When a write is answered. Node is told as soon as there is room for the next. A writer who gave a callback is told
// only when the stream is through with the chunk, since it may then fill the same buffer again.
import { withMembers } from '../station/graph';
import type { Station } from '../station/station';
import type { Answer } from '../station/worker';
import { awaitAll } from '../waiting/all';

/** Lets Node go on with the next write, if that is due. */
export function answerWrite(station: Station): void {
  const { port, inbox, outbox } = station;
  const { heldWrite, heldReceipt } = port;
  if (!heldWrite || inbox.size > 0 || station.gates > 0) return;
  if (!outbox.hasRoom() && !station.isRefusing) return;
  if (heldReceipt && !isThrough(station)) return;
  port.heldWrite = port.heldReceipt = undefined;
  heldReceipt?.();
  heldWrite();
}

/**
 * The callback to give to Node for a writer's own, just before the write. A worker that can tell when it is through
 * with a chunk takes the next meanwhile.
 */
export function confirming(station: Station, answer: Answer): Answer {
  const { port, stream, worker } = station;
  let due = 1;
  const settle: Answer = (error) => {
    if (due === 0 || (!error && --due > 0)) return;
    due = 0;
    answer(error);
  };
  // The writes that Node holds already come first.
  const queued = stream.writableLength - (port.heldWrite ? 1 : 0);
  while (port.receipts.length < queued) port.receipts.push(undefined);
  port.receipts.push(() => worker.afterFlush && (due++, worker.afterFlush(settle)));
  return settle;
}

/** After a failure it never is: the answer is then the error, when the stream is destroyed. */
function isThrough(station: Station): boolean {
  if (station.failure) return false;
  if (station.worker.afterFlush || station.isDone) return true;
  return (
    isIdle(station, true) &&
    awaitAll(withMembers(station).slice(1), (member) => isIdle(member, false), station.wake)
  );
}

function isIdle(station: Station, mayHoldOutput: boolean): boolean {
  const { inbox, outbox, worker, failure, cause } = station;
  if (failure || cause) return false;
  return inbox.size === 0 && (station.isDone || !worker.isBusy) && (mayHoldOutput || outbox.size === 0);
}
