import type { Station } from '../shell/station';

/** The stream that draws the bar of the 'progress' hint, if stderr is a terminal. */
export function openProgress(_label: string, _total: () => number | undefined): Station[] {
  return [];
}
