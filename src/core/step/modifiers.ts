import { checkSyncFunction, readSettings } from '../check';

/** Extra values to call a step's function with. A key that is present counts, whatever its value. */
export interface Modifiers<In, Extra = In> {
  /** Once at the start, also on empty input. */
  first?: Extra;
  /** Before each item. */
  before?: Extra;
  /** Between two items. */
  between?: Extra;
  /** After each item. */
  after?: Extra;
  /** Once at the end, also on empty input. */
  last?: Extra;
  /** Items that it accepts bypass the function and keep their place. */
  leapfrog?: (item: In) => boolean;
}

/** The modifiers that are values, for which null is one too. */
export const PLACES = ['first', 'before', 'between', 'after', 'last'];

/** Checks the modifiers, and gives them as `readSettings` does. `others` are further keys that the caller takes. */
export function readModifiers<Given extends Modifiers<never, unknown>>(
  where: string,
  given: Given | null,
  others: string[] = [],
): Given {
  const modifiers = readSettings(where, given, [...PLACES, 'leapfrog', ...others], PLACES);
  if (modifiers.leapfrog !== undefined) checkSyncFunction(where, 'leapfrog', modifiers.leapfrog);
  return modifiers;
}

/** For one run: what gives the values that stand for each item in turn. None if items stand alone. */
export function surrounder(modifiers: Modifiers<never, unknown>): ((item: unknown) => unknown[]) | undefined {
  const [between, before, after] = (['between', 'before', 'after'] as const).map((key) =>
    key in modifiers ? [modifiers[key]] : [],
  );
  if (between.length + before.length + after.length === 0) return undefined;
  let gap: unknown[] = [];
  return (item) => {
    const values = [...gap, ...before, item, ...after];
    gap = between;
    return values;
  };
}
