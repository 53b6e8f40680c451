import { platform } from '#platform';
import { isForgivable } from '../failure/raise';
import { abortError } from '../failure/signal';
import { isLoopAlone } from '../items/delivery';
import { takeTurn } from '../items/turn';
import { upstream, withMembers } from '../station/graph';
import { hasReader, lateReader, welcomeReader } from '../station/readers';
import type { Station } from '../station/station';

/** Node's own iterator, but items at hand go past it, and leaving the loop is an early end and not an abort. */
export function iterate(station: Station): NodeJS.AsyncIterator<unknown> {
  if (station.hasDiscarded && !station.failure) return refuseLoop(station);
  const { stream, outbox, port } = station;
  const state = (stream as unknown as { _readableState: { length: number; destroyed: boolean } })
    ._readableState;
  const iterator = stream.iterator({ destroyOnReturn: false });
  const [ask, leave] = [iterator.next.bind(iterator), iterator.return?.bind(iterator)];
  const loop = { requests: 0 };
  // Node's iterator listens for errors only once it has been asked.
  let isAsked = false;
  const answered = () => void loop.requests--;
  station.taker = loop;
  welcomeReader(station);
  iterator.next = () => {
    if (outbox.size > 0 && isAsked && loop.requests === 0 && station.taker === loop) {
      if (state.length === 0 && !state.destroyed && (port.isLoopAlone ||= isLoopAlone(station))) {
        if (outbox.size === 1) station.wake();
        return Promise.resolve({ done: false, value: outbox.take() });
      }
    }
    isAsked = true;
    loop.requests++;
    station.wake();
    const answer = ask();
    answer.then(answered, answered);
    return answer;
  };
  iterator.return = async (value) => {
    // Node's iterator lets go only after it has answered an open request, which the early end makes it do.
    const leaving = leave?.(value);
    await Promise.race([leaving, Promise.resolve().then().then()]);
    if (station.taker === loop) station.taker = undefined;
    if (!stream.readableEnded) await endEarly(station);
    return { done: true, value };
  };
  return iterator;
}

async function endEarly(station: Station): Promise<void> {
  const { stream } = station;
  if (hasReader(station) && stream.listenerCount('readable') === 0) return station.wake();
  const chain = [station, ...upstream(station)];
  // A step that worked ahead has failed. The loop is the last one who can be told.
  const failed = chain.find((from) => from.failure && !from.failure.isHeard);
  const generators = chain.flatMap(withMembers).filter(({ worker, isDone }) => worker.cleanUp && !isDone);
  station.noteReaders('lose');
  takeTurn(station);
  if (failed?.failure && !isForgivable(failed)) {
    failed.failure.hear();
    throw failed.failure.error;
  }
  if (!station.isStopped || !station.traits.isKeeper) tellPipeline(station);
  if (station.isDone || !station.isStopped) stream.destroy();
  if (generators.length > 0) await awaitGenerators(generators);
}

/** `stream.pipeline` takes its verdict from this field. An 'error' event would make the early end a failure. */
function tellPipeline(station: Station): void {
  const { stream, traits } = station;
  if (stream.listenerCount('finish') === 0 || stream.writableFinished) return;
  const state = (stream as unknown as { _writableState: { errored: unknown } })._writableState;
  stream.prependOnceListener('close', () => {
    if (stream.listenerCount('error') > 0 && !stream.writableFinished && !station.failure)
      state.errored = abortError(traits.name);
  });
}

/** As when the loop had run over the generator itself, leaving it waits for the clean-up and throws its error. */
async function awaitGenerators(generators: readonly Station[]): Promise<void> {
  const hearings = generators.map((station) => station.hear());
  await new Promise<void>((resolve) => platform.nextLoop(resolve));
  await Promise.allSettled(generators.map(({ worker }) => worker.cleanUp?.over));
  for (const stopHearing of hearings) stopHearing();
  const failure = generators.find((station) => station.failure && station.isStopped)?.failure;
  failure?.hear();
  if (failure) throw failure.error;
}

// eslint-disable-next-line require-yield
async function* refuseLoop(station: Station): NodeJS.AsyncIterator<unknown> {
  throw lateReader(station);
}
