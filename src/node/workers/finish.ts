import { platform } from '#platform';
import { allUpstream, fail, isSettled, openStation, Waiting, type Station } from '../shell';
import { passOn } from './pass';

const NAME = "$('finish')";

/** Another of these has waited for all above it already. And a target of `$partition` may end long before its source. */
const isTop = ({ traits, isDone, host }: Station) =>
  (isDone && traits.name === NAME) || host?.traits.name === '$partition';

/** The stream of `$('finish')`. It ends when all above it is settled and the handler is through. */
export function openFinish(handler: () => unknown): Station {
  return openStation({ name: NAME, isSink: true, isPassive: true, isSync: true }, (station) => {
    let phase: 'waiting' | 'calling' | 'over' = 'waiting';
    const above = new Waiting(() => allUpstream(station, isTop), isSettled, station.wake);
    const call = async () => {
      if (station.isHalted || station.stream.destroyed) return void (phase = 'waiting');
      await handler();
      phase = 'over';
      station.wake();
    };
    return {
      get isBusy() {
        return phase === 'calling';
      },
      work() {
        if (phase === 'waiting' && passOn(station) && above.isOver()) {
          phase = 'calling';
          platform.nextLoop(() => call().catch((error) => fail(station, error)));
        }
        return phase === 'over';
      },
    };
  });
}
