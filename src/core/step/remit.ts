import { checkArity, checkFunction, checkSyncFunction } from '../check';
import { defineStep, isDefinedStep, nameOf, planOf } from './define';
import { modifiedStep } from './modified-step';
import { fault } from '../errors';
import { readModifiers, surrounder, type Modifiers } from './modifiers';
import type { Hooks, Step } from './protocol';

/**
 * Makes a step from a function, which the modifiers can have called with extra values.
 * With modifiers it also takes a step that is made already.
 * @example $({ last: null }, (n, send) => (n === null ? send(sum) : (sum += n)))
 */
export function $<In, Out = In>(fn: Step<In, Out>): Step<In, Out>;
export function $<In, Out = In, Extra = In>(
  modifiers: Modifiers<In, Extra>,
  fn: Step<In | Extra, Out>,
): Step<In, Out>;
export function $(...args: unknown[]): Step<unknown> {
  const [given, fn] = (args.length > 1 ? args : [{}, args[0]]) as [Modifiers<unknown>, Step<unknown>];
  const modifiers = readModifiers('$', given);
  checkFunction('$', 'the step', fn);
  const name = nameOf('$', fn);
  checkSyncFunction('$', `the step ${name}`, fn);
  if (isDefinedStep(fn)) {
    if (args.length > 1) return modifiedStep(modifiers, planOf('$', fn));
    throw fault('ERR_BAD_ARGUMENT', '$', `${fn.name} is a step already. Give it to pull as it is.`);
  }
  checkArity('$', fn, { 2: '(item, send) => …' });
  return defineStep(name, () => modified(modifiers, fn));
}

/** The hooks of one run of `fn` under the modifiers. */
export function modified(modifiers: Modifiers<unknown>, fn: Step<unknown>): Hooks<unknown, unknown> {
  const { leapfrog } = modifiers;
  const around = surrounder(modifiers);
  const call: Step<unknown> = around ? (item, send) => around(item).forEach((value) => fn(value, send)) : fn;
  return {
    start: 'first' in modifiers ? (send) => fn(modifiers.first, send) : undefined,
    item: leapfrog ? (item, send) => (leapfrog(item) ? send(item) : call(item, send)) : call,
    stop: 'last' in modifiers ? (send) => void fn(modifiers.last, send) : undefined,
  };
}
