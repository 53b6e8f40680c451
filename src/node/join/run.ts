import { start, type RunSettings } from './start';
import type { Member, Members, Stage } from './types';

export type { RunSettings };

/** For members that are written out this has the wrong length, so that only the other signature reports on them. */
type Spread<List extends unknown[]> = number extends List['length'] ? List : [];

/**
 * Joins the members, or takes the last stream of a piped chain, and runs it to its end.
 * Resolves when all is flushed and closed, and rejects with the first error.
 * @example await run(new_stream('read', { file: 'a' }), createGzip(), new_stream('write', { file: 'a.gz' }))
 */
// prettier-ignore
export function run<In, A = In, B = A, C = B, D = C, E = D, F = E, G = F, H = G, I = H, J = I, K = J, L = K>(
  ...members: [...Members<In, A, B, C, D, E, F, G, H, I, J, K, L, RunSettings>, ...(Stage | RunSettings)[]]
): Promise<void>;
/** The same for a list that is spread, whose members cannot be checked against each other. */
export function run<List extends (Member | RunSettings)[]>(...members: Spread<List>): Promise<void>;
export function run(...members: unknown[]): Promise<void> {
  return start(members);
}
