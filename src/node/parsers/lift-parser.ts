import { reword } from '../../core/errors';
import { isPlainObject, isThenable } from '../../core/shapes';
import { planOf } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import type { RecoverySettings, RowError } from '../../transforms/formats/reading/parser';
import { adoptWritable } from '../join/members';
import { openStation, refuse, streamOf, type AnyStream, type Station, type Worker } from '../shell';
import { openSteps, StepWorker } from '../workers/steps';
import { Rejects, type RejectSettings } from './rejects';

type Factory = (settings?: RecoverySettings) => Step<never, unknown>;

/** Turns the factory of a pure parser into one of streams, which also takes `rejects`. */
export function liftParser(factory: Factory): (settings?: never) => AnyStream {
  const { name } = factory;
  const lifted = (given?: RecoverySettings & RejectSettings) => {
    const { rejects = null, ...settings } = { ...given };
    const plan = planOf(name, checked(factory, isPlainObject(given) ? settings : given));
    return streamOf(rejects === null ? openSteps([plan]) : openRejecting(factory, settings, rejects));
  };
  return Object.defineProperty(lifted, 'name', { value: name });
}

/** The pure parser's list of settings lacks the one that is added here. */
function checked(factory: Factory, settings: RecoverySettings | undefined): Step<never, unknown> {
  try {
    return factory(settings);
  } catch (error) {
    reword(error as Error, (error as Error).message.replace("'on_error', ", "$&'rejects', "));
    throw error;
  }
}

function openRejecting(factory: Factory, settings: RecoverySettings, members: unknown): Station {
  const { name } = factory;
  const side = adoptWritable(`${name}, rejects`, members);
  return openStation({ name }, (station): Worker => {
    const rejects = new Rejects(station, side);
    const on_error = (error: RowError) => {
      const room = rejects.put(error);
      const own: unknown = settings.on_error?.(error);
      return isThenable(own) ? Promise.all([own, room]) : room;
    };
    const parser = new StepWorker(station, [planOf(name, factory({ ...settings, on_error }))]);
    let isOver = false;
    return {
      members: rejects.members,
      get isBusy() {
        return !isOver && parser.isBusy;
      },
      get isFull() {
        return parser.isFull;
      },
      takesBytes: true,
      get awaited() {
        return rejects.isFull ? undefined : parser.awaited;
      },
      work(quota) {
        // A stream with members does not refuse by itself.
        if (station.isStopped) refuse(station);
        return rejects.work((isOver = parser.work(quota)));
      },
      abort: () => Promise.all([parser.abort(), rejects.abort()]),
    };
  });
}
