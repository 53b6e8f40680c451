import { reword } from '../../core/errors';
import type { Decision, Outcome, Part, Report, Turn } from './messages';
import { unpackThrown } from './thrown';

/** A job that was given out, and whose output has not all left. */
export class Job {
  parts: Part[] = [];
  /** How many of them have left. */
  at = 0;
  decision: Decision | undefined;
  outcome: Outcome | undefined;
  isAsking = false;
  isVoid = false;

  constructor(readonly grant: (turn: Turn) => void) {}

  add({ parts, state, decision, outcome }: Report): void {
    this.parts = this.parts.slice(this.at).concat(parts);
    this.at = 0;
    this.decision ??= decision;
    this.isAsking = state === 'asking';
    this.outcome = outcome;
  }
}

/** Lets the output of jobs leave, in their order or as it comes. A failure leaves after all that precedes it. */
export class Ledger {
  /** What the writer's first row has decided, once that row has left. */
  decision: Decision | undefined;
  /** A step has ended the run. */
  hasEnded = false;
  private readonly jobs: Job[] = [];
  private rows = 0;

  /** `deliver` gives false if it cannot take a part now. */
  constructor(
    private readonly isOrdered: boolean,
    private readonly deliver: (part: Part) => boolean,
  ) {}

  get size(): number {
    return this.jobs.length;
  }

  /** A job has failed or ended the run, so that later ones would be in vain. */
  get isClosing(): boolean {
    return this.jobs.some(({ outcome }) => isFinal(outcome));
  }

  add(job: Job): void {
    this.jobs.push(job);
  }

  /** Adds a failure, behind all jobs. */
  addFailure(error: unknown): void {
    const job = new Job(() => {});
    job.add(failureReport(error));
    this.add(job);
  }

  /** Delivers what can leave now, and throws the failure whose turn has come. */
  release(): void {
    const { jobs } = this;
    for (let index = 0; index < jobs.length;) {
      const job = jobs[index];
      for (; job.at < job.parts.length; job.at++) if (!job.isVoid && !this.deliver(job.parts[job.at])) return;
      if (!job.isVoid) this.decision ??= job.decision;
      if (job.isAsking && index === 0) {
        job.isAsking = false;
        job.grant({ type: 'turn', decision: this.decision, isVoid: job.isVoid });
      }
      if (job.outcome && (index === 0 || !isFinal(job.outcome))) {
        jobs.splice(index, 1);
        if (!job.isVoid) this.retire(job.outcome);
      } else if (this.isOrdered) return;
      else index++;
    }
  }

  private retire({ rows, failure, hasEnded }: Outcome): void {
    this.rows += rows;
    if (failure) {
      const error = unpackThrown(failure.error);
      if (failure.isOfRow) renumber(error, this.rows);
      throw error;
    }
    if (!hasEnded) return;
    this.hasEnded = true;
    for (const job of this.jobs) job.isVoid = true;
  }
}

/** The report of a job that has failed without output. */
export function failureReport(error: unknown): Report {
  return {
    parts: [],
    state: 'done',
    outcome: { milliseconds: 0, rows: 0, failure: { error: { value: error } } },
  };
}

function isFinal(outcome: Outcome | undefined): boolean {
  return outcome?.failure !== undefined || outcome?.hasEnded === true;
}

/** A writer counts only the rows of its own lane. */
function renumber(error: unknown, row: number): void {
  const message: unknown = (error as Error | undefined)?.message;
  const place = /^(\$as_\w+: row )\d+/;
  if (typeof message === 'string' && place.test(message))
    reword(
      error as Error,
      message.replace(place, (_, start: string) => start + row),
    );
}
