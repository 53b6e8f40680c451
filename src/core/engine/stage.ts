import { fault, type SteamductError } from '../errors';
import type { Host, Send } from '../step/protocol';
import type { Bucket, Outlet } from './bucket';

/** What a stage may tell the runner that it belongs to. */
export interface Supervisor {
  readonly host: Host;
  /** No more input will come. */
  readonly isClosed: boolean;
  /** The stage at this position has ended the run. */
  endAt(position: number): void;
  /** Whether the run was ended at or below this position. */
  isCutOff(position: number): boolean;
  /** Something happened between two turns of the runner. */
  wake(): void;
  /** The stage at this position has failed. */
  fail(error: unknown, position: number): void;
}

/** Where a stage stands. */
export interface Place {
  position: number;
  input: Bucket;
  output: Outlet;
  supervisor: Supervisor;
}

/** One step during one run. */
export interface Stage {
  readonly name: string;
  readonly input: Bucket;
  readonly hooks: { stop?: unknown };
  /** It has made its last call. */
  readonly isFinished: boolean;
  /** It waits for a call to complete. */
  readonly isWaiting: boolean;
  /** It has worked off all that it got. */
  readonly isIdle: boolean;
  /** It could start on another item now. */
  isFree(): boolean;
  /** Makes one call, if one is due, and tells whether it did. `isInputOver`: nothing more will be put in. */
  work(isInputOver: boolean): boolean;
  /** Lets go of what the step holds, unless it has. Gives a promise if that takes time. */
  close?(): unknown;
}

const PLACE = Symbol('place');

// One getter for all, so that every `send` has the same shape and stays cheap to make and to call.
const IS_CUT_OFF = {
  get(this: { [PLACE]: Place }) {
    return this[PLACE].supervisor.isCutOff(this[PLACE].position);
  },
};

/** Completes a function that delivers items into a `send`. */
export function makeSend(deliver: (item: unknown) => void, place: Place): Send<unknown> {
  const send = deliver as Send<unknown> & { [PLACE]: Place };
  send[PLACE] = place;
  send.end = () => place.supervisor.endAt(place.position);
  return Object.defineProperty(send, 'is_cut_off', IS_CUT_OFF);
}

/** The error for a `send` that comes when its call is over. */
export function lateSend(name: string, fix: string): SteamductError {
  return fault('ERR_LATE_SEND', name, `send was called after the step's call was complete. ${fix}`);
}
