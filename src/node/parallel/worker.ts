import { fail, refuse, type Station, type Worker } from '../shell';
import { loadProgram } from './load';
import { settingsOf } from './reading';
import { Sharing, type Rules } from './sharing';

/** The work of a `$parallel` stream: it loads the module, runs it, and is done when its threads have exited. */
export class ParallelWorker implements Worker {
  private sharing: Sharing | undefined;
  private loading: Promise<void> | undefined;
  private closing: Promise<unknown> | undefined;
  private isClosed = false;
  private asyncStep: string | undefined;

  constructor(
    private readonly station: Station,
    private readonly rules: Rules,
  ) {}

  get isBusy(): boolean {
    return !this.closing && (this.sharing?.isBusy ?? true);
  }

  get awaited(): string | undefined {
    return this.sharing?.pool.isHomeBusy && !this.closing ? this.asyncStep : undefined;
  }

  work(): boolean {
    const { station } = this;
    if (this.closing) return this.isClosed;
    this.loading ??= this.load().then(station.wake, (error) => fail(station, error));
    if (station.isStopped) refuse(station);
    if (station.isStopped || this.sharing?.advance()) void this.close();
    return false;
  }

  abort(): Promise<unknown> {
    return this.close();
  }

  private async load(): Promise<void> {
    const { setup } = this.rules;
    // The threads get their copies later, when a step here may have changed its own.
    const program = await loadProgram({ ...setup, data: structuredClone(setup.data) });
    if (this.closing) return;
    this.asyncStep = [...program.middle, ...program.tail].find(({ mode }) => mode === 'async')?.name;
    this.sharing = new Sharing(this.station, program, this.rules, settingsOf(program.reader));
  }

  private close(): Promise<unknown> {
    return (this.closing ??= Promise.resolve(this.sharing?.pool.close()).then(() => {
      this.isClosed = true;
      this.station.wake();
    }));
  }
}
