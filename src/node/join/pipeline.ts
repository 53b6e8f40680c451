import { openStation, refuse, type Station, type Traits, type Worker } from '../shell';
import { openPass } from '../workers/pass';
import { Row } from './row';

/** One stream that acts as these would when piped. */
export function openPipeline(members: readonly Station[], traits: Traits): Station {
  if (members.length === 0) return openPass(traits);
  const [first] = members;
  const last = members[members.length - 1];
  // The end of a chain that is piped already gets its input from there.
  const isSource = first.traits.isSource || first.above.length + first.foreignSources.size > 0;
  return openStation(
    {
      isSource,
      mode: last.traits.mode,
      isSink: last.traits.isSink,
      isKeeper: members.some((member) => member.traits.isKeeper),
      isPassive: members.every((member) => member.traits.isPassive),
      isSync: members.every((member) => member.traits.isSync),
      ...traits,
    },
    (station) => pipelineWorker(station, new Row(station, members, { isFed: !isSource, isRead: true })),
  );
}

function pipelineWorker(station: Station, row: Row): Worker {
  const { inbox } = station;
  return {
    members: row.stations,
    endsQuietly: true,
    work() {
      if (station.isStopped) row.stop();
      row.collect();
      if (row.isRefusing) refuse(station);
      else if (inbox.size > 0 && row.hasRoom()) row.putAll(inbox.takeAll());
      if (station.isInputOver && inbox.size === 0) row.end();
      return row.awaitEnd();
    },
    abort: () => row.abort(),
  };
}
