import type { GeneratorOptions } from '../../core/duct/source';
import { isEmpty, openStation, refuse, type Station } from '../shell';
import { Asker } from './asker';

/** An async generator function that reads the items above it. */
export type GeneratorStage = (
  source: AsyncIterable<never>,
  options: GeneratorOptions,
) => AsyncIterable<unknown>;

/** A stream whose work is done by an async generator function. */
export function openGenerator(stage: GeneratorStage): Station {
  return openStation({ name: stage.name || 'async generator' }, (station) => {
    const input = openStation({ name: station.traits.name, isSource: true }, (self) => ({
      work() {
        if (self.outbox.size === 0 || self.isStopped) station.wake();
        return self.isStopped || (station.isInputOver && station.inbox.size === 0);
      },
    }));
    // The generator may take any time to begin to read.
    input.noteReaders('resume');
    input.stream.on('error', () => {});
    return new GeneratorWorker(station, input, stage);
  });
}

/** The generator reads a stream of its own, `input`, which this fills. */
class GeneratorWorker extends Asker {
  private isEnded = false;

  constructor(
    station: Station,
    private readonly input: Station,
    stage: GeneratorStage,
  ) {
    super(station, called(stage, input.stream));
  }

  /** It is through with its items only when it asks for the next. */
  get isBusy(): boolean {
    const { input, cursor } = this;
    if (!cursor?.isAsking || !isEmpty(input) || input.isStopped) return true;
    return typeof input.taker === 'object' && input.taker.requests === 0;
  }

  override work(): boolean {
    const { station, input } = this;
    if (input.isStopped || input.stream.destroyed) refuse(station);
    else if (station.inbox.size > 0 && input.outbox.size === 0 && input.stream.readableLength === 0) {
      input.outbox.putAll(station.inbox.takeAll());
      input.wake();
    }
    if (station.isInputOver && station.inbox.size === 0 && !this.isEnded) input.wake();
    this.isEnded = station.isInputOver && station.inbox.size === 0;
    const isOver = super.work();
    if (isOver) input.stream.destroy();
    return isOver;
  }

  protected override mayAsk(): boolean {
    return true;
  }

  /** A generator that waits for input gets an error in its place, so that it cannot take a part for the whole. */
  protected override close(): Promise<void> {
    const closing = super.close();
    this.input.stream.destroy(this.station.failure?.error as Error | undefined);
    return closing;
  }
}

/** The stage as a source. In the first place of a pipeline it may be one, and look for `{ signal }` in its input. */
function called(stage: GeneratorStage, input: object): (options: GeneratorOptions) => AsyncIterable<unknown> {
  const generate = (options: GeneratorOptions) => {
    Object.defineProperty(input, 'signal', { get: () => options.signal, configurable: true });
    return stage(input as AsyncIterable<never>, options);
  };
  return Object.defineProperty(generate, 'name', { value: stage.name });
}
