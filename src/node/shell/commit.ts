import type { Station } from './station';

/** Whether an atomic write that is synced and closed may take the old file's place. If not, it is woken later. */
export function mayCommit(station: Station): boolean {
  return !station.isHalted;
}
