// The program of a worker thread. scripts/build-thread.js makes a string of it.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Lane } from './lane';
import { loadProgram } from './load';
import type { Block, Order, Report, Setup, Turn } from './messages';
import { packThrown } from './thrown';

const port = parentPort as MessagePort;
const { setup, head } = workerData as { setup: Setup; head: Block[] };
let orders = 0;
let isStopping = false;

loadProgram(setup)
  .then(serve)
  .catch((error) => {
    post({
      parts: [],
      state: 'done',
      outcome: { milliseconds: 0, rows: 0, failure: { error: packThrown(error) } },
    });
    // To exit now would be a second error.
    port.on('message', () => {});
  });

function serve(program: Awaited<ReturnType<typeof loadProgram>>): void {
  const lane = new Lane(program, { hasRejects: setup.hasRejects, head, report, pack: packThrown });
  let isAsking = false;
  // While it works, the port must not keep the thread alive, or a step that never completes would stall the run.
  const holdIfIdle = () => (isAsking || orders === 0 ? port.ref() : port.unref());
  process.on('beforeExit', () => lane.giveUp());
  port.on('message', (message: Order | Turn) => {
    if (message.type === 'turn') isAsking = false;
    else orders++;
    isStopping ||= message.type === 'stop';
    lane.receive(message);
    holdIfIdle();
  });

  function report(report: Report): void {
    isAsking = report.state === 'asking';
    if (report.outcome) orders--;
    holdIfIdle();
    // The thread is ended after its last report, and what the steps have printed would be lost.
    if (report.outcome && (isStopping || report.outcome.failure)) afterPrinting(() => post(report));
    else post(report);
  }
}

function post(report: Report): void {
  const memory = report.parts.flatMap((part) =>
    part.type === 'text' ? (part.bytes.buffer as ArrayBuffer) : [],
  );
  port.postMessage(report, report.outcome?.spare ? [...memory, report.outcome.spare] : memory);
}

function afterPrinting(then: () => void): void {
  const waiting = [process.stdout, process.stderr].find((stream) => stream.writableLength > 0);
  if (waiting) waiting.write('', () => afterPrinting(then));
  else then();
}
