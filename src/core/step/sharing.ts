// What a reader or a writer offers so that copies of it, in several threads, can share one input.
import type { Hooks, Host, Plan, Step } from './protocol';

/** A reader that stands between two records. */
export interface Rest {
  /** The line that the next record starts in. */
  line: number;
  /** The name of the encoding, as the decoder has it. None if nothing is decoded. */
  encoding?: string;
  /** The mark between which a line end does not end a record. */
  quote?: string;
  /** With `quote`: the mark between two cells. */
  delimiter?: string;
  /** With `quote`: a mark that takes the meaning from the character after it. */
  escape?: string;
  /** With `quote`: what starts a line in which quotes mean nothing. */
  comment?: string;
}

/** Lets a reader skip the stretches of its input that others read. */
export interface Cursor {
  /**
   * Nothing, unless it holds back no byte, text, row or error, and has decided all that the start of an input decides.
   * From then on, what it makes of a record depends on no other record.
   */
  rest(): Rest | undefined;
  /** At rest: the next chunk starts a record, in this line and at this byte. An LF at its start ends no earlier CR. */
  seek(line: number, offset: number): void;
}

/** The hooks of a reader. One without a cursor gets all its input in one thread. */
export interface ReaderHooks<In, Out> extends Hooks<In, Out> {
  cursor?: Cursor;
}

/** The hooks of a writer whose first item decides how the others are written. */
export interface WriterHooks<In, Out> extends Hooks<In, Out> {
  /** After the first item: what it decided, as a value that can be cloned. */
  save(): unknown;
  /** After `start`: goes on as the writer that saved this would. */
  load(saved: unknown): void;
}

/** The host of a writer. */
export interface WriterHost extends Host {
  /** Other copies write the rows between this one's, so it must hold no text back. */
  readonly isShared?: boolean;
}

/** How a reader was made, so that it can be made again with other callbacks. */
export interface Recipe {
  settings: object;
  make(settings: object): Step<never, unknown>;
}

const PLAN = Symbol.for('steamduct.plan');
const RECIPE = Symbol.for('steamduct.recipe');

/** Marks the step as a reader, which `make(settings)` gives. */
export function asReader<S extends object, T extends object>(
  step: S,
  make: (settings: T) => unknown,
  settings: T,
): S {
  Object.defineProperty((step as Record<symbol, Plan>)[PLAN], RECIPE, { value: { make, settings } });
  return step;
}

/** The recipe of a reader, and nothing for any other step. */
export function recipeOf(plan: Plan): Recipe | undefined {
  return (plan as { [RECIPE]?: Recipe })[RECIPE];
}
