import { stationOf } from './station';

/** The streams that a stream's items go to next, ours or foreign, into and out of inner rows. */
export function streamsBelow(stream: object): object[] {
  const station = stationOf(stream);
  if (!station)
    return [
      (stream as { _readableState?: { pipes?: object | object[] } })._readableState?.pipes ?? [],
    ].flat();
  const { below, foreignReaders, host, traits } = station;
  const found: object[] = [];
  for (const { to } of below) {
    found.push(to.stream);
    for (const member of to.worker.members ?? []) found.push(member.stream);
  }
  if (host && !traits.isSource) found.push(host.stream);
  for (const to of foreignReaders) found.push(to.stream);
  return found;
}

/** The streams that a stream is joined to in any way. From a foreign one, only the way down can be seen. */
export function streamsAround(stream: object): object[] {
  const found = streamsBelow(stream);
  const station = stationOf(stream);
  if (!station) return found;
  const { above, worker, host, foreignSources } = station;
  for (const { from } of above) found.push(from.stream);
  for (const member of worker.members ?? []) found.push(member.stream);
  if (worker.sideSource) found.push(worker.sideSource.stream);
  if (host) found.push(host.stream);
  for (const source of foreignSources) found.push(source);
  return found;
}
