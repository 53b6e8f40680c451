// Modifiers on a step that is made already: it gets their values as further items.
import { isThenable } from '../shapes';
import { defineAsyncStep, defineStep } from './define';
import { surrounder, type Modifiers } from './modifiers';
import type { AsyncCall, AsyncHooks, Hooks, Plan, Send, Step } from './protocol';

type Call = (send: Send<unknown>) => unknown;
type Later = AsyncCall<unknown>;

/** The step of a plan, under the modifiers. */
export function modifiedStep(modifiers: Modifiers<unknown>, plan: Plan): Step<unknown> {
  return plan.mode === 'sync'
    ? defineStep(plan.name, (send, host) => modifiedHooks(modifiers, plan.open(send, host)))
    : defineAsyncStep(plan.name, () => modifiedAsyncHooks(modifiers, plan.open()));
}

function valuesOf(modifiers: Modifiers<unknown>) {
  const [first, last] = (['first', 'last'] as const).map((key) => (key in modifiers ? [modifiers[key]] : []));
  return { first, last, around: surrounder(modifiers) ?? ((item: unknown) => [item]) };
}

function modifiedHooks(
  modifiers: Modifiers<unknown>,
  inner: Hooks<unknown, unknown>,
): Hooks<unknown, unknown> {
  const { first, last, around } = valuesOf(modifiers);
  const callWith =
    (value: unknown): Call =>
    (send) =>
      void inner.item(value, send);
  /** Calls that wait while the step pauses in the output of an earlier one. */
  let due: Call[] = [];
  const begin = (calls: Call[], send: Send<unknown>): unknown => {
    due = calls;
    let result: unknown;
    // Once it is cut off, the engine may not ask for more.
    do result = due.shift()?.(send);
    while (due.length > 0 && (!inner.more || send.is_cut_off));
    return result;
  };
  const more: Hooks<unknown, unknown>['more'] = (send) => {
    const rest = inner.more?.(send);
    if (rest || due.length === 0) return rest ?? false;
    const result = due.shift()?.(send);
    return isThenable(result) ? result : true;
  };
  return {
    start: (send) => void begin([() => void inner.start?.(send), ...first.map(callWith)], send),
    item: (item, send) =>
      modifiers.leapfrog?.(item) ? send(item) : void begin(around(item).map(callWith), send),
    stop: (send) => begin([...last.map(callWith), () => inner.stop?.(send)], send),
    // A step may get its `more` only when it stops.
    get more() {
      return inner.more && more;
    },
    close: () => inner.close?.(),
    send: inner.send,
  };
}

function modifiedAsyncHooks(
  modifiers: Modifiers<unknown>,
  inner: AsyncHooks<unknown, unknown>,
): AsyncHooks<unknown, unknown> {
  const { first, last, around } = valuesOf(modifiers);
  /** Makes each call only when it is due, and follows it by those that continue it. */
  function* callsFor(values: unknown[], before?: Later, after?: Later): Generator<Later, undefined> {
    for (let call = before; call; call = inner.more?.()) yield call;
    for (const value of values) {
      for (const own of inner.calls(value))
        for (let call: Later | undefined = own; call; call = inner.more?.()) yield call;
    }
    if (after) yield after;
  }
  let due: Generator<Later, undefined> | undefined;
  return {
    concurrency: inner.concurrency,
    ordered: inner.ordered,
    start: first.length > 0 ? inTurn(callsFor(first, inner.start)) : inner.start,
    calls(item) {
      if (modifiers.leapfrog?.(item)) return [(send, done) => (send(item), done())];
      if (!inner.more) return [...callsFor(around(item))];
      due = callsFor(around(item));
      const { value } = due.next();
      return value ? [value] : [];
    },
    more: inner.more && (() => due?.next().value ?? inner.more?.()),
    cancel: () => inner.cancel?.(),
    close: () => inner.close?.(),
    stop: last.length > 0 ? inTurn(callsFor(last, undefined, inner.stop)) : inner.stop,
  };
}

/** One call that makes these, each when the one before is complete. */
function inTurn(calls: Iterable<Later>): Later {
  const makeAll = async (send: Send<unknown>) => {
    for (const call of calls) {
      await new Promise<void>((resolve, reject) =>
        call(send, (error) => (error ? reject(error) : resolve())),
      );
    }
  };
  return (send, done) => void makeAll(send).then(() => done(), done);
}
