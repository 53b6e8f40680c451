// Modifiers on a step that is made already: it gets their values as further items.
import { isThenable } from '../shapes';
import { defineAsyncStep, defineStep } from './define';
import { surrounder, type Modifiers } from './modifiers';
import type { AsyncCall, AsyncHooks, Hooks, Plan, Send, Step } from './protocol';

type Call = (send: Send<unknown>) => unknown;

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
    // Once it is cut off, the engine may not ask for more.
    due = inner.more && !send.is_cut_off ? calls.splice(1) : [];
    return calls.map((call) => call(send)).at(-1);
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
    more: inner.more && more,
    close: () => inner.close?.(),
    send: inner.send,
  };
}

function modifiedAsyncHooks(
  modifiers: Modifiers<unknown>,
  inner: AsyncHooks<unknown, unknown>,
): AsyncHooks<unknown, unknown> {
  const { first, last, around } = valuesOf(modifiers);
  /** Calls that wait until an earlier one has been continued to its end. */
  let due: AsyncCall<unknown>[] = [];
  /** Each call is followed by those that continue it. */
  function* withSequels(calls: AsyncCall<unknown>[]) {
    for (const call of calls)
      for (let next: typeof call | undefined = call; next; next = inner.more?.()) yield next;
  }
  function* edge(before: AsyncCall<unknown> | undefined, values: unknown[], after?: AsyncCall<unknown>) {
    if (before) yield* withSequels([before]);
    for (const value of values) yield* withSequels(inner.calls(value));
    if (after) yield after;
  }
  return {
    concurrency: inner.concurrency,
    ordered: inner.ordered,
    start: first.length > 0 ? inTurn(edge(inner.start, first)) : inner.start,
    calls(item) {
      if (modifiers.leapfrog?.(item)) return [(send, done) => (send(item), done())];
      const calls = around(item).flatMap((value) => inner.calls(value));
      if (inner.more) due = calls.splice(1);
      return calls;
    },
    more: inner.more && (() => inner.more?.() ?? due.shift()),
    stop: last.length > 0 ? inTurn(edge(undefined, last, inner.stop)) : inner.stop,
  };
}

/** One call that makes these, each when the one before is complete. */
function inTurn(calls: Iterable<AsyncCall<unknown>>): AsyncCall<unknown> {
  const makeAll = async (send: Send<unknown>) => {
    for (const call of calls) {
      await new Promise<void>((resolve, reject) =>
        call(send, (error) => (error ? reject(error) : resolve())),
      );
    }
  };
  return (send, done) => void makeAll(send).then(() => done(), done);
}
