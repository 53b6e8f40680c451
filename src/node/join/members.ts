import { isDuct, isListOfSteps, layOut, listOfSteps } from '../../core/duct/layout';
import { isSink, openSink, type Sink } from '../../core/duct/sink';
import { isValues } from '../../core/duct/source';
import type { Duct } from '../../core/duct/types';
import { fault } from '../../core/errors';
import { tagOf } from '../../core/shapes';
import { show } from '../../core/show';
import type { Plan } from '../../core/step/protocol';
import { openForeign } from '../foreign/foreign';
import { openWeb, type WebStream } from '../foreign/web';
import {
  checkUnused,
  CHILD_PROCESS,
  isa_readable_stream,
  isa_stream,
  isa_writable_stream,
  isChildProcess,
  isWebStream,
  stationOf,
  type Station,
} from '../shell';
import { openGenerator, type GeneratorStage } from '../workers/generator';
import { openSteps } from '../workers/steps';
import { openValues } from '../workers/values';
import { openPipeline } from './pipeline';

/** Makes a stream of ours of each member. All are checked before any is touched. */
export function adoptAll(where: string, members: readonly unknown[], isFed = false): Station[] {
  const seen = new Set<unknown>();
  const openers = members.map((member, index) => {
    const station = stationOf(member);
    // The usual member needs no more looks.
    if (station && !station.traits.isSource && !station.stream.writableEnded && !seen.has(member)) {
      seen.add(member);
      return () => (isFed || index > 0 ? fromItsHead(station) : [station]);
    }
    const place = members.length > 1 ? `${where}, member ${index + 1}` : where;
    const isWritten = isFed || index > 0;
    if (isListOfSteps(member, !isWritten)) throw listOfSteps(where, `member ${index + 1}`);
    if (isWritten && isSource(member)) {
      const rule = isFed
        ? 'Give a stream that can be written to.'
        : 'A source can stand only in the first place.';
      const fix = label(member).startsWith('read ') ? " To write there, add the hint 'write'." : '';
      throw fault(
        isFed ? 'ERR_BAD_ARGUMENT' : 'ERR_BAD_ORDER',
        place,
        `${label(member)} is a source. ${rule}${fix}`,
      );
    }
    if (station && seen.has(member)) {
      throw fault(
        'ERR_BAD_ORDER',
        place,
        `${label(member)} is there twice. Make a new stream for each place.`,
      );
    }
    seen.add(member);
    if (isWritten) checkUnused(place, member);
    return openerOf(place, member);
  });
  const stations: Station[] = [];
  for (const open of openers) for (const station of open()) stations.push(station);
  return stations;
}

/** Makes one stream of ours of a member that is to be written to, or of a list of them. */
export function adoptWritable(where: string, member: unknown): Station {
  const stations = adoptAll(where, Array.isArray(member) ? member : [member], true);
  return stations.length === 1 ? stations[0] : openPipeline(stations, { name: 'pipeline' });
}

/** The streams that run an open duct or a step of the engine. */
export function ductOpener(where: string, duct: unknown): () => Station[] {
  const { source, plans, sink } = layOut(where, [duct]);
  const steps = sink ? [...plans, passingSink(sink)] : plans;
  return () => [
    ...(source === undefined ? [] : [openValues(source, { name: 'values' })]),
    ...(steps.length === 0 ? [] : [openSteps(steps, sink && { isSink: true, isKeeper: true })]),
  ];
}

function openerOf(where: string, member: unknown): () => Station[] {
  const station = stationOf(member);
  if (station) return () => [station];
  if (Array.isArray(member)) return () => [openValues(member, { name: 'values' })];
  if (isa_stream(member)) return () => [openForeign(member)];
  if (isWebStream(member)) return () => [openWeb(member as WebStream)];
  if (isGeneratorStage(member)) return () => [openGenerator(member)];
  if (typeof member === 'function' && member.name === 'new_stream') {
    throw fault('ERR_BAD_ARGUMENT', where, 'new_stream makes a stream when called. Write new_stream(…).');
  }
  if (typeof member === 'function' || isDuct(member) || isSink(member) || isSource(member)) {
    return ductOpener(where, member);
  }
  if (isChildProcess(member)) throw fault('ERR_BAD_ARGUMENT', where, CHILD_PROCESS);
  const allowed = 'a stream, a web stream, an async generator function, a step or an open duct';
  throw fault('ERR_BAD_ARGUMENT', where, `${show(member)} cannot stand here. Give ${allowed}.`);
}

/** `a.pipe(b)` gives `b`, but where nothing feeds `a`, the whole chain is meant. */
function fromItsHead(last: Station): Station[] {
  if (last.above.length === 0) return [last];
  const found = new Set([last]);
  for (const { above } of found) if (above.length === 1 && above[0].ends) found.add(above[0].from);
  const chain = [...found].reverse();
  const [{ above, foreignSources, traits, inbox, stream }] = chain;
  const isFed =
    above.length + foreignSources.size + inbox.total > 0 || traits.isSource || stream.writableEnded;
  return isFed ? [last] : chain;
}

function isSource(member: unknown): boolean {
  if (isa_stream(member)) return isa_readable_stream(member) && !isa_writable_stream(member);
  if (isDuct(member)) return (member as unknown as Duct).type === 'source';
  return typeof member !== 'string' && isValues(member) && !isGeneratorStage(member);
}

/** Whether a member is an async generator function that reads what is above it. */
export function isGeneratorStage(member: unknown): member is GeneratorStage {
  return tagOf(member) === 'AsyncGeneratorFunction' && (member as GeneratorStage).length > 0;
}

/** A sink of the engine as a step. Like every stream that writes somewhere, it passes its items on. */
function passingSink(sink: Sink<unknown>): Plan {
  const { plan } = openSink(sink, () => {});
  if (plan.mode !== 'sync') return plan;
  return {
    ...plan,
    open(engineSend, host) {
      const hooks = plan.open(engineSend, host);
      return { ...hooks, item: (item, send) => (hooks.item(item, send), send(item)) };
    },
  };
}

function label(member: unknown): string {
  return stationOf(member)?.traits.name ?? show(member);
}
