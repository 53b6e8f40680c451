import { failureReport, Job, type Ledger } from './ledger';
import type { Block, Order, Outcome, Post, Report, Setup } from './messages';
import { openHere, type Hire } from './posts';
import type { Program } from './roles';

/** A lane and the jobs that it has yet to finish. */
interface Hand {
  post: Post;
  jobs: { job: Job; onOutcome(outcome: Outcome): void }[];
}

/** The lanes of a run: that of the main thread, and those of the threads, which start when there is work for them. */
export class Pool {
  private readonly home: Hand;
  private readonly hands: Hand[] = [];

  constructor(
    program: Program,
    private readonly setup: Setup,
    private readonly rules: { threads: number; hire: Hire; head: readonly Block[] },
    private readonly ledger: Ledger,
    private readonly wake: () => void,
  ) {
    const post = openHere(program, setup.hasRejects, undefined, (report) => this.receive(this.home, report));
    this.home = { post, jobs: [] };
  }

  get isHomeBusy(): boolean {
    return this.home.jobs.length > 0;
  }

  /** Whether a thread has fewer jobs than this, or can be started. */
  hasRoom(depth: number): boolean {
    return this.hands.length < this.rules.threads || this.hands.some(({ jobs }) => jobs.length < depth);
  }

  /** Gives a job to the main thread's lane, or to the thread with the fewest. */
  give(order: Order, isShared: boolean, onOutcome: (outcome: Outcome) => void = () => {}): void {
    this.assign(isShared ? this.leastBusy() : this.home, order, onOutcome);
  }

  /** Has the steps of each thread make their last calls. */
  stopThreads(): void {
    for (const hand of this.hands) this.assign(hand, { type: 'stop' }, () => {});
  }

  /** Resolves when all threads have exited and the main thread's steps have let go. */
  close(): Promise<unknown> {
    return Promise.all([this.home, ...this.hands].map(({ post }) => post.close()));
  }

  private assign(hand: Hand, order: Order, onOutcome: (outcome: Outcome) => void): void {
    const job = new Job((turn) => hand.post.send(turn));
    hand.jobs.push({ job, onOutcome });
    this.ledger.add(job);
    hand.post.send({ ...order, decision: this.ledger.decision });
  }

  private leastBusy(): Hand {
    const { hands, rules } = this;
    const best = hands.reduce((one, other) => (other.jobs.length < one.jobs.length ? other : one), hands[0]);
    if (best && (best.jobs.length === 0 || hands.length >= rules.threads)) return best;
    const hand: Hand = {
      jobs: [],
      post: rules.hire(
        this.setup,
        rules.head,
        (report) => this.receive(hand, report),
        (error) => this.bury(hand, error),
      ),
    };
    hands.push(hand);
    return hand;
  }

  private receive({ jobs }: Hand, report: Report): void {
    jobs[0]?.job.add(report);
    if (report.outcome) jobs.shift()?.onOutcome(report.outcome);
    this.wake();
  }

  /** Its jobs fail in their place. With none, or none that counts, what its steps had gathered is still lost. */
  private bury(hand: Hand, error: Error): void {
    for (const { job } of hand.jobs.splice(0)) job.add(failureReport(error));
    hand.post = { send: () => this.bury(hand, error), close: () => undefined };
    this.ledger.addFailure(error);
    this.wake();
  }
}
