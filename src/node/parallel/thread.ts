// The program of a worker thread. scripts/build-thread.js makes a string of it.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { keepOrder } from '../../transforms/formats/tabular/column-order';
import { Lane } from './lane';
import { loadProgram } from './load';
import type { Block, Order, Report, Setup, Turn } from './messages';
import { packThrown } from './thrown';

const port = parentPort as MessagePort;
const { setup, head, orders } = workerData as { setup: Setup; head: Block[]; orders: string[][] };
let jobs = 0;
let isStopping = false;

// For rows that were parsed above and are written here.
for (const names of orders.reverse()) keepOrder(names);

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
  const holdIfIdle = () => (isAsking || jobs === 0 ? port.ref() : port.unref());
  process.on('beforeExit', () => lane.giveUp());
  port.on('message', (message: Order | Turn) => {
    if (message.type === 'turn') isAsking = false;
    else jobs++;
    isStopping ||= message.type === 'stop';
    lane.receive(message);
    holdIfIdle();
  });

  function report(report: Report): void {
    isAsking = report.state === 'asking';
    if (report.outcome) jobs--;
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
