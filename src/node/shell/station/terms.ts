import { badArgument } from '../../../core/check';
import { reach } from './graph';
import { streamsAround } from './neighbours';
import { stationOf, type Station, type Terms } from './station';

/** Adds to what is settled for a stream. */
export function setTerms(station: Station, terms: Terms): void {
  station.terms = { ...station.terms, ...terms };
}

/** The `patience` that was given nearest to a stream, anywhere in its chain. */
export function patienceOf({ stream, terms }: Station): number | undefined {
  if (terms?.patience !== undefined) return terms.patience;
  const around = reach<object>(stream, streamsAround).map((other) => stationOf(other)?.terms?.patience);
  return around.find((patience) => patience !== undefined);
}

/** The transaction of the run that a stream is a part of. */
export function transactionOf(start: Station): Terms['transaction'] {
  const found = new Set([start]);
  for (const { terms, owner, below } of found) {
    if (terms?.transaction) return terms.transaction;
    if (owner) found.add(owner);
    for (const { to } of below) found.add(to);
  }
  return undefined;
}

/** Refuses a `patience` setting that is not a time. */
export function checkPatience(where: string, patience: unknown): void {
  if (patience === undefined || (typeof patience === 'number' && patience >= 0)) return;
  throw badArgument(where, 'patience', 'a number of milliseconds', patience);
}
