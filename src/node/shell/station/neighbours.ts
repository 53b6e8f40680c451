import { stationOf, type Station } from './station';

/** The streams that a stream's items go to next, ours or foreign, into and out of inner rows. */
export function streamsBelow(stream: object): object[] {
  const station = stationOf(stream);
  if (!station)
    return [
      (stream as { _readableState?: { pipes?: object | object[] } })._readableState?.pipes ?? [],
    ].flat();
  const { below, foreignReaders, host, traits } = station;
  const ours = below.flatMap(({ to }) => [to, ...(to.worker.members ?? [])]);
  const outer = host && !traits.isSource ? [host] : [];
  return [...ours, ...outer, ...foreignReaders].map((to) => to.stream);
}

/** The streams that a stream is joined to in any way. From a foreign one, only the way down can be seen. */
export function streamsAround(stream: object): object[] {
  const station = stationOf(stream);
  if (!station) return streamsBelow(stream);
  const { above, worker, host, foreignSources } = station;
  const ours = [...above.map((link) => link.from), ...(worker.members ?? []), worker.sideSource, host];
  const known = ours.filter((other): other is Station => other !== undefined);
  return [...streamsBelow(stream), ...known.map((other) => other.stream), ...foreignSources];
}
