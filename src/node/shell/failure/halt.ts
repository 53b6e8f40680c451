// A failure's first step: nothing above it works on, so no end hook runs.
import { hasForeignReader } from '../station/readers';
import type { Station } from '../station/station';

/** Halts the streams above one that has failed, as far as its failure will close them. */
export function haltAbove(failed: Station): void {
  const halted = [failed];
  for (const { above } of halted) {
    for (const { from } of above)
      if (!from.isHalted && isDoomed(from) && from.hold('halt')) halted.push(from);
  }
}

/** Lets a halted stream work again if the failure below will not close it after all. */
export function goOnIfSpared(station: Station): void {
  if (station.state.health === 'halted' && !isDoomed(station) && station.hold('spare')) station.wakeSources();
}

function isDoomed(station: Station): boolean {
  const { readers } = station;
  return readers.length > 0 && readers.every((to) => to.isHalted) && !hasForeignReader(station);
}
