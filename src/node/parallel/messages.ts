// What the main thread and a lane tell each other. A lane works off its orders one by one, so none needs a number.
import type { Rest } from '../../core/step/sharing';

/** The name in errors. */
export const NAME = '$parallel';

/** All that a thread needs to make its steps. */
export interface Setup {
  href: string;
  data: unknown;
  hasRejects: boolean;
}

/** A stretch of a reader's input. */
export interface Block {
  bytes: Uint8Array;
  /** The input was strings, and the bytes are their UTF-16. */
  isText: boolean;
}

/** What a writer's first item has decided. */
export interface Decision {
  saved: unknown;
}

/** One job. */
export type Order = (
  | { type: 'items'; bytes: Uint8Array }
  | {
      type: 'block';
      block: Block;
      /** Where it starts, if the reader is at rest. */
      start?: { line: number; offset: number };
      /** The line after it, if it is known to end with a record. Any lane can then read it. */
      nextLine?: number;
    }
  /** The reader's input has ended. */
  | { type: 'finish' }
  /** The steps make their last calls. */
  | { type: 'stop' }
) & { decision?: Decision };

/** The answer to a lane that asks for its turn: all output before its own has left. */
export interface Turn {
  type: 'turn';
  decision: Decision | undefined;
  /** The run was ended before this job, whose output counts for nothing. */
  isVoid: boolean;
}

/** A thrown value on its way between threads. */
export type Thrown =
  | { value: unknown }
  | { list: Thrown[] }
  | { kind: string; name: string; message: string; stack?: string; fields: [string, Thrown, boolean][] };

/** A piece of a job's output. */
export type Part =
  | { type: 'text' | 'items'; bytes: Uint8Array }
  | { type: 'reject' | 'doubt'; error: Thrown }
  | { type: 'warning'; message: string };

/** What a lane has made of its job so far. */
export interface Report {
  parts: Part[];
  /** 'asking': it waits for a `Turn`. */
  state: 'going' | 'asking' | 'done';
  decision?: Decision;
  outcome?: Outcome;
}

/** How a job ended. */
export interface Outcome {
  milliseconds: number;
  /** How many items the writer got. */
  rows: number;
  rest?: Rest;
  /** A step has ended the run. */
  hasEnded?: boolean;
  /** With `isOfRow`, the writer has refused the last of its `rows`. */
  failure?: { error: Thrown; isOfRow?: boolean };
  /** The memory of the block, for the next. */
  spare?: ArrayBuffer;
}

/** A lane as the main thread sees it, wherever it runs. */
export interface Post {
  send(message: Order | Turn): void;
  /** Ends it at once. It never rejects. */
  close(): Promise<unknown> | undefined;
}
