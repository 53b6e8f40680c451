import { printSome, type Printing } from '../../core/step/page';
import type { Hooks, Host, Plan, Send } from '../../core/step/protocol';
import type { WriterHooks, WriterHost } from '../../core/step/sharing';
import { Leg, type Receiver, type Surroundings } from './leg';
import type { Decision, Turn } from './messages';
import { needsAllItems } from './roles';

type SyncPlan = Plan & { mode: 'sync' };
type AnyHooks = Hooks<unknown, unknown> & Partial<WriterHooks<unknown, unknown>>;

/** What a lane's writer needs of it. */
export interface WritingRules {
  /** Whether this is the lane whose writer begins the text. */
  isFirst: boolean;
  awaitTurn(): Promise<Turn>;
}

/**
 * The writer of a lane, and the steps after it. The run's first row decides how the others are written, so a lane
 * that has not been told of that row waits until all before its own have left. The text is ended by `closingOf`.
 */
export class Writing {
  readonly leg: Leg;
  /** The items that the writer got in this job. */
  rows = 0;
  /** It is writing a row, or has failed to. */
  isInRow = false;
  private hooks!: AnyHooks;
  private isDecided = false;
  private isToTell = false;
  /** Set if no step would see the writer's strings. */
  private readonly printing: Printing | undefined;

  constructor(
    [writer, ...tail]: readonly Plan[],
    private readonly next: Receiver,
    surroundings: Surroundings,
    private readonly rules: WritingRules,
  ) {
    this.leg = new Leg([this.adapt(writer as SyncPlan), ...tail], next, surroundings);
    this.printing = tail.length === 0 ? this.hooks.printing : undefined;
  }

  readonly push: Receiver = async (items) => {
    if (this.isDecided || !this.hooks.save || items.length === 0) return this.write(items);
    const { decision, isVoid } = await this.rules.awaitTurn();
    if (isVoid) return true;
    await this.adopt(decision);
    this.isToTell = !decision;
    this.isDecided = true;
    return this.leg.push(items);
  };

  /** Starts the writer, if it has not started, and has it go on as another lane's has begun. */
  async adopt(decision: Decision | undefined): Promise<void> {
    await this.leg.push([]);
    if (!decision || this.isDecided) return;
    this.hooks.load?.(decision.saved);
    this.isDecided = true;
  }

  /** What the run's first row has decided, once, and only if it came to this lane. */
  takeDecision(): Decision | undefined {
    if (!this.isToTell || this.rows === 0) return undefined;
    this.isToTell = false;
    return { saved: this.hooks.save?.() };
  }

  private async write(items: unknown[]): Promise<boolean> {
    const { printing } = this;
    let from = 0;
    while (printing && from < items.length) {
      let isWanted: Promise<boolean> | undefined;
      from += printSome(printing, items, { from, to: items.length }, (bytes, count) => {
        this.rows += count;
        isWanted = this.next([bytes]);
      });
      if (!isWanted) break;
      if (!(await isWanted)) return false;
    }
    return this.leg.push(from === 0 ? items : items.slice(from));
  }

  private adapt(writer: SyncPlan): Plan {
    const open: SyncPlan['open'] = (send, host) => {
      let isMuted = !this.rules.isFirst;
      const ownSend = isMuted ? sendTo((item) => isMuted || send(item)) : send;
      const hooks: AnyHooks = (this.hooks = writer.open(ownSend, shared(host)));
      // Modifiers hide `save` and add `stop`.
      if (!hooks.save && (writer.name !== '$as_tsv' || hooks.stop)) throw needsAllItems(writer);
      return {
        start() {
          hooks.start?.(ownSend);
          isMuted = false;
        },
        item: (item) => {
          this.rows++;
          this.isInRow = true;
          hooks.item(item, send);
          this.isInRow = false;
        },
      };
    };
    return { ...writer, open };
  }
}

/** The text that a writer ends with, after all lanes' rows. */
export function closingOf(writer: Plan, decision: Decision | undefined): string {
  let text = '';
  const send = sendTo((item) => (text += item));
  const hooks: AnyHooks = (writer as SyncPlan).open(send, shared({ canWait: false }));
  if (decision) hooks.load?.(decision.saved);
  hooks.stop?.(send);
  return text;
}

function shared(host: Host): WriterHost {
  return { ...host, isShared: true };
}

function sendTo(deliver: (item: unknown) => unknown): Send<unknown> {
  return Object.assign(deliver, { end() {}, is_cut_off: false });
}
