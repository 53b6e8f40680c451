import { fault, type SteamductError } from './errors';
import { isPlainObject, tagOf } from './shapes';
import { listed, show } from './show';

/** The error for an argument that is not what `expected` describes. */
export function badArgument(where: string, what: string, expected: string, value: unknown): SteamductError {
  return fault('ERR_BAD_ARGUMENT', where, `${what} must be ${expected}, but is ${show(value)}.`);
}

/** Refuses anything but a function that is no generator. */
export function checkFunction(where: string, what: string, value: unknown): void {
  if (typeof value !== 'function') throw badArgument(where, what, 'a function', value);
  // Calling it would run none of its body.
  if (tagOf(value)?.endsWith('GeneratorFunction'))
    throw badArgument(where, what, 'a plain function, not a generator', value);
}

/** Refuses anything but a function whose work is over when it returns. */
export function checkSyncFunction(where: string, what: string, value: unknown): void {
  checkFunction(where, what, value);
  if (tagOf(value) === 'AsyncFunction') {
    const fix = 'Use $async(async (item, send) => …), or $map_async for one result per item.';
    throw fault('ERR_ASYNC_FUNCTION', where, `${what} is async, and nothing would wait for it. ${fix}`);
  }
}

/** Refuses a function whose number of parameters is not a key of `forms`, whose values show each form. */
export function checkArity(
  where: string,
  fn: { length: number },
  forms: Record<number, string>,
  advice = '',
): void {
  if (fn.length in forms) return;
  const count = `${fn.length} parameter${fn.length === 1 ? '' : 's'}`;
  const allowed = Object.values(forms).join(' or ');
  throw fault('ERR_BAD_ARITY', where, `${show(fn)} declares ${count}. Write ${allowed}. ${advice}`.trimEnd());
}

/** Refuses anything but a whole number of at least `least`. Infinity counts as one. */
export function checkCount(where: string, what: string, value: unknown, least = 0): void {
  if ((Number.isInteger(value) || value === Infinity) && (value as number) >= least) return;
  throw badArgument(where, what, `a whole number of ${least} or more`, value);
}

/** Refuses a value that is not among `choices`. */
export function checkChoice(where: string, what: string, value: unknown, choices: readonly unknown[]): void {
  if (choices.includes(value)) return;
  const shown = choices.map((choice) => (typeof choice === 'string' ? `'${choice}'` : String(choice)));
  throw badArgument(where, what, `one of ${shown.join(', ')}`, value);
}

/** Refuses anything but a plain object whose keys are all among `allowed`. */
export function checkSettings(where: string, settings: unknown, allowed: readonly string[]): void {
  if (!isPlainObject(settings)) {
    throw badArgument(where, 'the settings', `an object with any of ${listed(allowed)}`, settings);
  }
  const unknown = Object.keys(settings).find((key) => !allowed.includes(key));
  if (unknown === undefined) return;
  const fix = allowed.length > 0 ? `Allowed: ${listed(allowed)}.` : 'It takes no settings.';
  throw fault('ERR_BAD_ARGUMENT', where, `unknown setting '${unknown}'. ${fix}`);
}

/**
 * Checks settings as `checkSettings` does, and gives them without their nulls, each of which means "the default".
 * So does null for the whole. `values` names the settings for which null is a value like any other.
 */
export function readSettings<Settings extends object>(
  where: string,
  settings: Settings | null | undefined,
  allowed: readonly string[],
  values: readonly string[] = [],
): Settings {
  if (settings === null || settings === undefined) return {} as Settings;
  checkSettings(where, settings, allowed);
  if (!Object.values(settings).includes(null)) return settings;
  const kept = Object.entries(settings).filter(([key, value]) => value !== null || values.includes(key));
  return Object.fromEntries(kept) as Settings;
}
