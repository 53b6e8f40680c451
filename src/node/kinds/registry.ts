import { badArgument, checkFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import type { AnyStream, ForeignReadable, ForeignWritable } from '../shell';

/**
 * The kinds added with `define_kind`, each with the type of its factory. Add yours to use them with `new_stream`.
 * @example declare module 'steamduct' { interface Kinds { words(text: string): Stream<never, string> } }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Kinds {}

/** Makes the stream of one kind from the arguments of `new_stream`. */
export type KindFactory<Seed = unknown, Hint = string, Settings = Record<string, unknown>> = (
  seed: Seed,
  hints: Hint[],
  settings: Settings,
) => AnyStream | ForeignReadable | ForeignWritable;

/** The factory of each kind, by its name. */
export const kinds = new Map<string, KindFactory>();

/** Built-in kinds that are younger than `define_kind`. A program may have one of its own by that name, which wins. */
const yielding = new Set<string>();

/** Adds a built-in kind that `define_kind` may replace, once. */
export function defineYielding(name: string, factory: KindFactory): void {
  kinds.set(name, factory);
  yielding.add(name);
}

/**
 * Adds a kind to `new_stream`.
 * @example define_kind('words', (text) => new_stream({ values: text.split(' ') }))
 */
export function define_kind<Name extends keyof Kinds>(name: Name, factory: Kinds[Name]): void;
export function define_kind<
  Name extends string,
  Seed,
  Hint extends string,
  Settings = Record<string, unknown>,
>(name: Exclude<Name, keyof Kinds>, factory: KindFactory<Seed, Hint, Settings>): void;
export function define_kind(name: string, factory: unknown): void {
  if (typeof name !== 'string' || name === '')
    throw badArgument('define_kind', 'the name', 'a non-empty string', name);
  checkFunction('define_kind', 'the factory', factory);
  if (yielding.delete(name)) kinds.delete(name);
  if (kinds.has(name) || name === 'signal' || name === 'highWaterMark') {
    const fix = `Choose a name other than ${listed(kinds.keys())}, 'signal' and 'highWaterMark'.`;
    throw fault('ERR_BAD_ARGUMENT', 'define_kind', `'${name}' is taken. ${fix}`);
  }
  kinds.set(name, factory as KindFactory);
}
