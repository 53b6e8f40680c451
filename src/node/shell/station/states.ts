// Every state of a station, and the events that change it. An event that a state does not list changes nothing.
// docs/protocol.md says what each state means.

/** The transitions of each side, from its first state on. */
export const TRANSITIONS = {
  input: {
    open: { end: 'ended', foresee: 'foreseen', refuse: 'refusing' },
    foreseen: { end: 'ended' },
    ended: { refuse: 'refused', spend: 'spent' },
    refusing: { end: 'refused' },
    refused: {},
    spent: {},
  },
  work: {
    working: { prepare: 'prepared', pledge: 'pledged', finish: 'done' },
    prepared: { finish: 'done' },
    pledged: { finish: 'done' },
    done: {},
  },
  output: {
    unread: { greet: 'read', resume: 'read', lose: 'left', drop: 'dropping' },
    read: { lose: 'left', stop: 'stopped', abandon: 'abandoned', drop: 'dropping' },
    left: { greet: 'read', stop: 'stopped', abandon: 'abandoned' },
    stopped: {},
    abandoned: {},
    dropping: {},
  },
  health: {
    well: { halt: 'halted', fail: 'failed', close: 'closed' },
    halted: { spare: 'well', fail: 'failed', close: 'closed' },
    failed: { forgive: 'well', close: 'closed' },
    closed: {},
  },
} as const;

type Table = typeof TRANSITIONS;
type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** The state of each side. */
export type States = { -readonly [Side in keyof Table]: keyof Table[Side] };

/** What can happen to a side. */
export type Event<Side extends keyof Table> = KeysOf<Table[Side][keyof Table[Side]]>;

/** The states of a station, and the questions that are asked of them. Only `change` assigns one. */
export class Sides {
  private readonly states: States = { input: 'open', work: 'working', output: 'unread', health: 'well' };

  get state(): Readonly<States> {
    return this.states;
  }

  /** No more input will come. */
  get isInputOver(): boolean {
    return this.states.input !== 'open' && this.states.input !== 'refusing';
  }

  /** It wants no more input, and discards what comes. */
  get isRefusing(): boolean {
    const { input } = this.states;
    return input !== 'open' && input !== 'ended' && input !== 'foreseen';
  }

  /** It began to refuse before it had taken all its input. */
  get hasEndedEarly(): boolean {
    return this.states.input === 'refusing' || this.states.input === 'refused';
  }

  /** The worker is done. Output may still wait in the outbox. */
  get isDone(): boolean {
    return this.states.work === 'done';
  }

  /** Nobody wants its output, which is discarded. */
  get isStopped(): boolean {
    return this.states.output === 'stopped' || this.states.output === 'abandoned';
  }

  get hadReader(): boolean {
    return this.states.output !== 'unread';
  }

  /** It does no work, because it has failed or a failure below is going to close it. */
  get isHalted(): boolean {
    return this.states.health === 'halted' || this.states.health === 'failed';
  }

  get isClosed(): boolean {
    return this.states.health === 'closed';
  }

  /** Applies an event, and tells whether it changed the state. */
  protected change<Side extends keyof Table>(side: Side, event: Event<Side>): boolean {
    const table = TRANSITIONS[side] as unknown as Record<
      string,
      Record<PropertyKey, States[Side] | undefined>
    >;
    const next = table[this.states[side] as string][event];
    if (next) this.states[side] = next;
    return next !== undefined;
  }
}
