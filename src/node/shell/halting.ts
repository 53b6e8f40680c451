import { hasForeignReader } from './readers';
import type { Station } from './station';

/** Halts a stream that has failed, and those above that its failure will close, so that no end hook runs. */
export function halt(failed: Station): void {
  failed.isHalted = true;
  const halted = [failed];
  for (const { above } of halted) {
    for (const { from } of above) {
      if (from.isHalted || !isDoomed(from)) continue;
      from.isHalted = true;
      halted.push(from);
    }
  }
}

/** Lets a halted stream work again if the failure below will not close it after all. */
export function goOnIfSpared(station: Station): void {
  if (!station.isHalted || station.failure || isDoomed(station)) return;
  station.isHalted = false;
  for (const { from } of station.above) from.wake();
}

function isDoomed(station: Station): boolean {
  const { readers } = station;
  return readers.length > 0 && readers.every((to) => to.isHalted) && !hasForeignReader(station);
}
