import { checkArity, checkSyncFunction } from '../check';
import { fault } from '../errors';
import type { AsyncHooks, Hooks, Host, Plan, Send, Step } from './protocol';

const PLAN = Symbol.for('steamduct.plan');

let isUnseen = false;

/** Makes a step. `open` is called once per run, so state belongs inside it. */
export function defineStep<In, Out = In>(
  name: string,
  open: (send: Send<Out>, host: Host) => Hooks<In, Out>,
): Step<In, Out> {
  let hooks: Hooks<In, Out> | undefined;
  const step: Step<In, Out> = (item, send) => {
    (hooks ??= open(send, { canWait: false })).item(item, send);
    while (hooks.more?.(send) === true);
  };
  return withPlan(step, { name, mode: 'sync', open } as Plan);
}

/** Makes an asynchronous step. `open` is called once per run. */
export function defineAsyncStep<In, Out = In>(name: string, open: () => AsyncHooks<In, Out>): Step<In, Out> {
  const step: Step<In, Out> = (_item, _send) => {
    throw fault(
      'ERR_ASYNC_FUNCTION',
      name,
      'an asynchronous step cannot be called directly. Give it to pull.',
    );
  };
  return withPlan(step, { name, mode: 'async', open } as Plan);
}

/** Whether a value was made by `$`, `$async` or a transform factory of the engine. */
export function isDefinedStep(value: unknown): boolean {
  return typeof value === 'function' && PLAN in value;
}

/** The plan of a step, defined or bare. */
export function planOf(where: string, step: Step<never, unknown>): Plan {
  if (PLAN in step) return step[PLAN] as Plan;
  const name = nameOf('$', step);
  checkSyncFunction(where, `the step ${name}`, step);
  if (step.name.startsWith('$') && step.length !== 2) {
    throw fault('ERR_BAD_ARGUMENT', where, `${step.name} makes a step when called. Write ${step.name}(…).`);
  }
  checkArity(where, step, { 2: '(item, send) => …' }, 'Or wrap it in $map, $filter or $watch.');
  return { name, mode: 'sync', open: () => ({ item: step as Step<unknown> }) };
}

/** What to call a user's function in messages: its name, or else the start of its text. */
export function nameOf(maker: string, fn: { name: string }): string {
  if (fn.name) return `${maker}(${fn.name})`;
  const text = String(fn).slice(0, 200).replace(/\s+/g, ' ');
  return `${maker}(${text.length > 48 ? `${text.slice(0, 48)}…` : text})`;
}

/** The plan of the step that a factory makes. Nobody sees that step, so it is spared its name, which is dear to set. */
export function planFrom<Args extends readonly unknown[]>(
  factory: (...args: Args) => Step<never, unknown>,
  args: Args,
): Plan {
  isUnseen = true;
  try {
    return planOf(factory.name, factory(...args));
  } finally {
    isUnseen = false;
  }
}

function withPlan<S extends object>(step: S, plan: Plan): S {
  if (isUnseen) return (((step as { [PLAN]?: Plan })[PLAN] = plan), step);
  return Object.defineProperties(step, { [PLAN]: { value: plan }, name: { value: plan.name } });
}
