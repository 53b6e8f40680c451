import { fault } from '../../core/errors';
import { isThenable } from '../../core/shapes';
import type { RowError } from '../../transforms/formats/reading/parser';
import type { Rejects } from '../parsers/rejects';
import { fail, refuse, type Station, type Worker } from '../shell';
import { loadProgram } from './load';
import { NAME } from './messages';
import { canGoOn, settingsOf, type ReaderSettings } from './reading';
import type { Program } from './roles';
import { Sharing, type Rules } from './sharing';

/** The work of a `$parallel` stream: it loads the module, runs it, and is done when its threads have exited. */
export class ParallelWorker implements Worker {
  readonly members: readonly Station[] | undefined;
  /** Until the module tells otherwise, since a reader would misread such a string. */
  takesBytes = true;
  private sharing: Sharing | undefined;
  private loading: Promise<void> | undefined;
  private closing: Promise<unknown> | undefined;
  private isClosed = false;
  private asyncStep: string | undefined;

  constructor(
    private readonly station: Station,
    private readonly rules: Rules,
    private readonly rejects: Rejects | undefined,
  ) {
    this.members = rejects?.members;
  }

  get isBusy(): boolean {
    return !this.closing && (this.sharing?.isBusy ?? true);
  }

  get isFull(): boolean {
    return !this.sharing || this.station.inbox.size > 0;
  }

  get awaited(): string | undefined {
    return this.sharing?.pool.isHomeBusy && !this.closing ? this.asyncStep : undefined;
  }

  work(): boolean {
    const { station, rejects } = this;
    this.loading ??= this.load().then(station.wake, (error) => void (this.closing || fail(station, error)));
    if (station.isStopped) refuse(station);
    if (!this.closing && (station.isStopped || this.sharing?.advance())) void this.close();
    return rejects ? rejects.work(this.isClosed) : this.isClosed;
  }

  abort(): Promise<unknown> {
    return Promise.all([this.close(), this.rejects?.abort()]);
  }

  private async load(): Promise<void> {
    const { setup } = this.rules;
    // The threads get their copies later, when a step here may have changed its own.
    const program = await loadProgram({ ...setup, data: structuredClone(setup.data) });
    if (this.closing) return;
    this.takesBytes = program.reader !== undefined;
    this.asyncStep = [...program.middle, ...program.tail].find(({ mode }) => mode === 'async')?.name;
    this.sharing = new Sharing(this.station, program, this.rules, this.callbacksOf(program));
  }

  private callbacksOf({ reader }: Program): ReaderSettings {
    const { rejects } = this;
    const settings = settingsOf(reader);
    if (!rejects) return settings;
    if (!reader || !canGoOn(reader)) {
      const message = 'rejects needs a first step that can go on after a bad row, such as $parse_csv.';
      throw fault('ERR_BAD_ARGUMENT', NAME, message);
    }
    const on_error = (error: unknown) => {
      const room = rejects.put(error as RowError);
      const own = settings.on_error?.(error);
      return isThenable(own) ? Promise.all([own, room]) : room;
    };
    return { ...settings, on_error };
  }

  private close(): Promise<unknown> {
    return (this.closing ??= Promise.resolve(this.sharing?.pool.close()).then(() => {
      this.isClosed = true;
      this.station.wake();
    }));
  }
}
