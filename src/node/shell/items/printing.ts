// A writer whose strings only a file would see gives that file their bytes instead.
import { Page, printSome, tryToPrint, type Printer } from '../../../core/step/page';
import type { Station } from '../station/station';
import { takeTurn } from './turn';
import { countAsPassed, isClear, isUnseen, leadsOnlyTo } from './unseen';

/** Prints for a step some of these items, whose turn it is, and tells how many. */
export function printIfUnseen(step: Station, items: readonly unknown[], from: number, to: number): number {
  const { printing } = step.worker;
  if (!printing) return 0;
  const [next] = step.readers;
  // If its turn always came after the step's, it would always have strings waiting.
  if (next?.worker.takesUtf8 && next.inbox.size > 0) takeTurn(next);
  const sink = sinkOf(step);
  return sink
    ? printSome(printing, items, { from, to }, (bytes, count) => pass(step, sink, bytes, count))
    : 0;
}

/**
 * The same for one of thousands of steps that get one item at a time. To look at their streams for each would miss
 * every cache, so the items gather on a page until either stream is woken, as it is by any change.
 */
export class Chute {
  private printer: Printer | undefined = undefined;
  private page: Page | undefined = undefined;
  private count = 0;

  /** `feeder` is the stream above the step, which nothing may overtake. */
  constructor(
    private readonly feeder: Station,
    private readonly step: Station,
    private readonly sink: Station,
  ) {}

  /** False if the item has to go the long way. All before it have then reached the sink. */
  take(item: unknown): boolean {
    const printer = this.printer ?? this.open();
    if (!printer) return false;
    const page = this.page as Page;
    if (!tryToPrint(printer, item, page)) return (this.close(), false);
    this.count++;
    // A getter of the item may have woken a stream.
    if (page.isFull || !this.printer) this.empty();
    return true;
  }

  private open(): Printer | undefined {
    const { feeder, step, sink } = this;
    if (feeder.outbox.size > 0 || !isClear(step) || sinkOf(step) !== sink || sink.readers.length > 0)
      return undefined;
    const printer = step.worker.printing?.printer();
    if (!printer) return undefined;
    this.page ??= new Page(4096);
    // From now on the sink is busy, and will see to being woken.
    sink.worker.gatherBytes?.(this.page.take());
    step.onWake = sink.onWake = this.close;
    return (this.printer = printer);
  }

  private readonly close = (): void => {
    this.printer = this.step.onWake = this.sink.onWake = undefined;
    this.empty();
  };

  private empty(): void {
    const { step, sink, count } = this;
    if (count === 0) return;
    this.count = 0;
    step.inbox.total += count;
    step.worker.printing?.skip(count);
    pass(step, sink, (this.page as Page).take(), count);
    if (!sink.worker.takesUtf8) this.close();
  }
}

/** The sink that could take a step's output as bytes now. */
function sinkOf(step: Station): Station | undefined {
  const [sink] = step.readers;
  const isNext = sink?.worker.takesUtf8 && step.outbox.size === 0 && leadsOnlyTo(step, sink);
  return isNext && isClear(sink) && isUnseen(sink) ? sink : undefined;
}

function pass(step: Station, sink: Station, bytes: Uint8Array, count: number): void {
  if (sink.stream.destroyed) return;
  step.outbox.total += count;
  countAsPassed(sink, count);
  sink.worker.gatherBytes?.(bytes);
}
