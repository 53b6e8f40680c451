import type { Tally, Thrifty } from '../bytes/tally';
import { Row } from '../join/row';
import {
  awaitAll,
  carryQuietly,
  Chute,
  downstream,
  fail,
  isQuietRow,
  isSettled,
  prematureClose,
  withMembers,
  type Station,
} from '../shell';
import { openPass } from '../workers/pass';

/** More items than this are worth the turns of their streams, which also keep what the steps make of them bounded. */
const MOST_AT_ONCE = 64;

/** The streams that take the items of one key. */
export class Target {
  readonly row: Row;
  isEnded = false;
  /** The place of its last item in the present round, or -1. */
  last = -1;
  /** The shortest way, for a writer before a file. */
  readonly chute: Chute | undefined;
  /** What its last stream was piped into by hand, unless that waits for the `$partition` itself. */
  private readonly beyond: Station[];
  private readonly parts: Station[];
  /** Its members, if an item can go straight through them. */
  private readonly quietRow: Station[] | undefined;

  constructor(
    private readonly host: Station,
    members: Station[],
    tally: Tally,
  ) {
    const last = members.at(-1);
    const piped = last ? downstream(last) : [];
    const below = piped.length > 0 ? downstream(host) : [];
    const drain = last?.traits.isSink ? [] : [openPass({ name: host.traits.name, isSink: true })];
    this.beyond = piped.filter((station) => !below.includes(station));
    this.row = new Row(host, [...members, ...drain], { isFed: true, isRead: false });
    // Any other failure comes up through the inlet, but a member that is destroyed cuts that way.
    this.row.stations.at(-1)?.stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error?.code === 'ERR_STREAM_PREMATURE_CLOSE') fail(host, error);
    });
    this.parts = this.partsNow();
    this.quietRow = isQuietRow(members) ? members : undefined;
    const [step] = members;
    const mayPrint = members.length === 2 && step.worker.printing && last?.worker.gatherBytes;
    this.chute = mayPrint ? new Chute(this.row.inlet as Station, step, last) : undefined;
    for (const { worker } of this.parts) (worker as Thrifty).economize?.(tally);
  }

  /** Whether it has come to a good end. */
  get isThrough(): boolean {
    return this.isEnded && this.parts.every((part) => part.state.work === 'done');
  }

  /** Hands over the items of the round, and tells whether its streams are through with them already. */
  deal(items: readonly unknown[], isOneOfMany: boolean): boolean {
    const { row, quietRow } = this;
    if (row.isRefusing) return (this.checkWhole(), false);
    const mayCarry = isOneOfMany && quietRow && items.length <= MOST_AT_ONCE && row.inlet?.outbox.size === 0;
    if (mayCarry && carryQuietly(quietRow, items)) return quietRow.every(holdsNothing);
    for (let at = 0; at < items.length; at++) row.put(items[at]);
    return false;
  }

  end(): void {
    this.isEnded = true;
    this.row.end();
  }

  /** Whether its streams have taken all that was dealt. If not, the host is woken when that may have changed. */
  awaitTaken(): boolean {
    return awaitAll(this.parts, holdsNothing, this.host.wake);
  }

  /** The same for its end. */
  awaitEnd(): boolean {
    this.checkWhole();
    return this.row.awaitEnd() && awaitAll(this.beyond, isSettled, this.host.wake);
  }

  /** The same for its files to be closed. The rename of an atomic one may wait for items that are yet to come. */
  awaitClosed(): boolean {
    if (this.awaitEnd()) return true;
    const parts = this.partsNow();
    if (parts.some(({ worker }) => (worker as Thrifty).awaitsCommit)) return true;
    for (const part of parts) if (!part.isClosed) part.watch(this.host.wake);
    return false;
  }

  private partsNow(): Station[] {
    return [...this.row.stations, ...this.beyond].flatMap(withMembers);
  }

  private checkWhole(): void {
    const cut = this.row.stations.find(
      (part) => part.isClosed && !part.isDone && !part.failure && !part.cause,
    );
    if (cut) throw prematureClose(cut.traits.name);
  }
}

function holdsNothing({ inbox, outbox }: Station): boolean {
  return inbox.size + outbox.size === 0;
}
