import { lateSend } from '../../core/engine/stage';
import type { Hooks, Send as EngineSend } from '../../core/step/protocol';
import { fail, type Station } from '../shell';
import { undefinedItem, type Send } from './send';

/** A user's function, in any of the forms of `$`. */
export type Callback = (...args: unknown[]) => unknown;

/** When the function is called. */
export type Timing = 'each' | 'first' | 'last' | 'start' | 'stop';

/** The hooks that give one form of `$` its behaviour. With `withNull`, the end is shown as a null item. */
export function syncHooks(
  station: Station,
  engineSend: EngineSend<unknown>,
  form: { fn: Callback; timing: Timing; withNull: boolean },
): Hooks<unknown, unknown> {
  const { fn, timing, withNull } = form;
  const { name } = station.traits;
  const hasEnd = timing === 'each' && fn.length === 3;
  let isShut = false;
  let isLastCall = false;
  let complete = () => {};
  let isComplete = false;
  // A function that ends the stream itself may send at any time until then.
  const deliver = !hasEnd
    ? engineSend
    : (item: unknown) => {
        if (isComplete) return fail(station, lateSend(name, 'Call end() last.'));
        station.outbox.put(item);
        station.wake();
      };
  const send = ((item: unknown) => {
    if (isShut) return;
    if (item !== null && item !== undefined) deliver(item);
    else if (item === undefined) send.error(undefinedItem(name));
    else if (!isLastCall) send.end();
  }) as Send<unknown>;
  send.end = () => {
    isShut = true;
    if (isLastCall) complete();
    else engineSend.end();
  };
  send.error = (error) => {
    isShut = true;
    fail(station, error);
  };
  const atEnd = (call: () => unknown) => () => {
    if (station.failure) return undefined;
    isLastCall = true;
    isShut = false;
    return call();
  };
  const pass = (item: unknown) => engineSend(item);
  const hooks: Hooks<unknown, unknown> = { item: pass, send: send as unknown as EngineSend<unknown> };

  if (timing === 'start') hooks.start = () => void fn(send);
  else if (timing === 'stop') hooks.stop = atEnd(() => void fn(send));
  else if (timing === 'first') {
    let isFirst = true;
    hooks.item = (item) => (isFirst ? ((isFirst = false), fn(item, send)) : pass(item));
    hooks.stop = atEnd(() => void (isFirst && withNull && fn(null, send)));
  } else if (timing === 'last') {
    let held: unknown = null;
    hooks.item = (item) => {
      if (held !== null) pass(held);
      held = item;
    };
    hooks.stop = atEnd(() => void ((held !== null || withNull) && fn(held, send)));
  } else if (hasEnd) {
    hooks.item = fn;
    hooks.stop = atEnd(() => {
      let resolve = () => {};
      complete = () => ((isComplete = true), resolve());
      fn(null, send, complete);
      return isComplete ? undefined : new Promise<void>((done) => (resolve = done));
    });
  } else {
    const isObserver = fn.length === 1;
    hooks.item = isObserver ? (item) => (fn(item), pass(item)) : fn;
    if (withNull) hooks.stop = atEnd(() => void (isObserver ? fn(null) : fn(null, send)));
  }
  return hooks;
}
