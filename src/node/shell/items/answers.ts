// When a write is answered. Node is told as soon as there is room for the next. A writer who gave a callback is told
// only when the stream is through with the chunk, since it may then fill the same buffer again.
import { withMembers } from '../station/graph';
import type { Station } from '../station/station';
import type { Answer } from '../station/worker';
import { awaitAll } from '../waiting/all';

/** Lets Node go on with the next write, if that is due. */
export function answerWrite(station: Station): void {
  const { port, inbox, outbox } = station;
  const { heldWrite } = port;
  if (!heldWrite || inbox.size > 0 || station.gates > 0) return;
  if (!outbox.hasRoom() && !station.isRefusing) return;
  if (port.isHeldWriteAwaited && !isThrough(station)) return;
  port.heldWrite = undefined;
  heldWrite();
}

/** The callback to give to Node for a writer's own. A worker that can tell when to call it takes the next write meanwhile. */
export function confirming({ worker }: Station, answer: Answer): Answer {
  return (error) => (error || !worker.afterFlush ? answer(error) : worker.afterFlush(answer));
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
