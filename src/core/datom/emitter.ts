import { badArgument, checkFunction } from '../check';
import { fault } from '../errors';
import { show } from '../show';
import { create, type Settings } from './create';
import { checkKey, isDatom } from './keys';
import type { AnyDatom, Others } from './types';

/** Undoes a registration. */
type Undo = () => void;

/** A scope of listeners for datoms. Its methods work on their own. */
export interface Xemitter {
  /** Resolves to what all listeners returned. A contractor's result is wrapped in `~xemitter-preferred`. */
  emit(key: string, value?: unknown, ...others: Others): Promise<unknown[]>;
  emit(d: { readonly $key: string }): Promise<unknown[]>;
  /** Emits, and resolves to the contractor's result. Rejects when there is no contractor. */
  delegate(key: string, value?: unknown, ...others: Others): Promise<unknown>;
  delegate(d: { readonly $key: string }): Promise<unknown>;
  /** Calls `fn` for each event with this key. */
  listen_to(key: string, fn: (d: AnyDatom) => unknown): Undo;
  /** Makes `fn` the one listener for this key whose result `delegate` gives. */
  contract(key: string, fn: (d: AnyDatom) => unknown): Undo;
  /** Calls `fn` for every event. */
  listen_to_all(fn: (key: string, d: AnyDatom) => unknown): Undo;
  /** Calls `fn` for each event that has no listener or contractor of its own. */
  listen_to_unheard(fn: (key: string, d: AnyDatom) => unknown): Undo;
}

interface Listener {
  hear: (d: AnyDatom) => unknown;
  isContractor: boolean;
}

const ALL = Symbol('all');
const UNHEARD = Symbol('unheard');

/** Makes an emitter that builds its datoms under these settings. */
export function makeEmitter(settings: Settings): Xemitter {
  const listeners = new Map<string | symbol, Set<Listener>>();
  const listenersOf = (topic: string | symbol) => [...(listeners.get(topic) ?? [])];

  function register(topic: string | symbol, listener: Listener): Undo {
    const group = listeners.get(topic) ?? new Set();
    listeners.set(topic, group.add(listener));
    return () => {
      if (group.delete(listener) && group.size === 0) listeners.delete(topic);
    };
  }

  function registerForKey(where: string, key: string, fn: Listener['hear'], isContractor: boolean): Undo {
    checkKey(where, key);
    checkFunction(where, 'the listener', fn);
    if (isContractor && listenersOf(key).some((other) => other.isContractor)) {
      const fix = 'Undo that contract first, or use listen_to.';
      throw fault('ERR_SECOND_CONTRACTOR', where, `${show(key)} has a contractor already. ${fix}`);
    }
    return register(key, { hear: fn, isContractor });
  }

  function registerForMany(where: string, topic: symbol, fn: (key: string, d: AnyDatom) => unknown): Undo {
    checkFunction(where, 'the listener', fn);
    return register(topic, { hear: (d) => fn(d.$key, d), isContractor: false });
  }

  async function publish(d: AnyDatom): Promise<{ results: unknown[]; contractor: number }> {
    const own = listenersOf(d.$key);
    const called = [...own, ...listenersOf(ALL), ...(own.length === 0 ? listenersOf(UNHEARD) : [])];
    // The async wrapper turns a throw into a rejection, so that the later listeners are still called.
    const results = await Promise.all(called.map(async ({ hear }) => hear(d)));
    return { results, contractor: own.findIndex((listener) => listener.isContractor) };
  }

  return {
    async emit(event: unknown, value?: unknown, ...others: Others) {
      const { results, contractor } = await publish(datomOf('emit', settings, event, [value, ...others]));
      if (contractor === -1) return results;
      const fields = { $value: results[contractor] };
      return results.with(contractor, create('emit', settings, '~xemitter-preferred', undefined, [fields]));
    },
    async delegate(event: unknown, value?: unknown, ...others: Others) {
      const d = datomOf('delegate', settings, event, [value, ...others]);
      const { results, contractor } = await publish(d);
      if (contractor !== -1) return results[contractor];
      const fix = 'Register one with contract(key, fn), or use emit.';
      throw fault('ERR_NO_CONTRACTOR', 'delegate', `${show(d.$key)} has no contractor. ${fix}`);
    },
    listen_to: (key, fn) => registerForKey('listen_to', key, fn, false),
    contract: (key, fn) => registerForKey('contract', key, fn, true),
    listen_to_all: (fn) => registerForMany('listen_to_all', ALL, fn),
    listen_to_unheard: (fn) => registerForMany('listen_to_unheard', UNHEARD, fn),
  };
}

function datomOf(where: string, settings: Settings, event: unknown, rest: unknown[]): AnyDatom {
  if (!isDatom(event)) return create(where, settings, event, rest[0], rest.slice(1));
  const value = rest.find((one) => one !== undefined);
  if (value !== undefined) throw badArgument(where, 'the value', 'left out after a whole datom', value);
  return event;
}
