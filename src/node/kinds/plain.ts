import { badArgument } from '../../core/check';
import { isDuct } from '../../core/duct/layout';
import { isSink } from '../../core/duct/sink';
import { isValues } from '../../core/duct/source';
import { isBytes } from '../../core/shapes';
import { openForeign } from '../foreign/foreign';
import { adoptAll, ductOpener } from '../join/members';
import { openPipeline } from '../join/pipeline';
import { isa_readable_stream, isa_writable_stream, stationOf, type Station, type Traits } from '../shell';
import { $ } from '../steps/remit';
import { $async } from '../steps/remit-async';
import { openPass } from '../workers/pass';
import { openValues } from '../workers/values';
import { checkArguments, withSignal, type CommonSettings } from './arguments';
import type { KindFactory } from './registry';

/** No kind: a pass-through, or with 'devnull' a sink. */
export const noKind = plainKind('pass', ['devnull'], (_seed, traits, hints) =>
  openPass(hints.length > 0 ? { ...traits, name: 'devnull', isSink: true } : traits),
);

/** The kinds that need no file and no network. */
export const plainKinds: Record<string, KindFactory> = {
  text: plainKind('text', [], (text, traits) => {
    if (typeof text !== 'string' && !isBytes(text)) throw badSeed('text', 'a string or a Buffer', text);
    return openValues([text], traits);
  }),

  values: plainKind('values', [], (values, traits) => {
    if (!isValues(values)) throw badSeed('values', 'an iterable or an async iterable', values);
    return openValues(values, traits);
  }),

  pipeline: plainKind('pipeline', [], (members, traits) => {
    if (!Array.isArray(members)) throw badSeed('pipeline', 'a list', members);
    return openPipeline(adoptAll('new_stream (pipeline)', members), traits);
  }),

  duct: plainKind('duct', [], (duct, traits) => {
    if (!isDuct(duct) && !isSink(duct) && typeof duct !== 'function') {
      throw badSeed('duct', "an open duct or a step of 'steamduct/core'", duct);
    }
    return alone(ductOpener('new_stream (duct)', duct)(), traits);
  }),

  transform: plainKind('transform', ['async'], (fn, traits, hints) => {
    const step = fn as (item: unknown, send: unknown) => void;
    const stream = hints.length > 0 ? $async(step) : $(step);
    return alone([stationOf(stream) as Station], traits);
  }),

  duplex: plainKind('duplex', [], (pair, traits) => {
    const [writable, readable, extra] = Array.isArray(pair) ? (pair as unknown[]) : [];
    if (!isa_writable_stream(writable) || !isa_readable_stream(readable) || extra !== undefined) {
      throw badSeed('duplex', '[writable, readable], such as [child.stdin, child.stdout]', pair);
    }
    // mississippi's `duplex` fails when the writable closes first, as the stdin of `head` does.
    return openForeign({ writable, readable }, { ...traits, mode: 'items' });
  }),
};

function plainKind(
  name: string,
  allowedHints: string[],
  open: (seed: unknown, traits: Traits, hints: string[]) => Station,
): KindFactory {
  return (seed, hints, settings: CommonSettings) => {
    checkArguments(name, { hints, settings }, { hints: allowedHints });
    return withSignal(open(seed, { name, highWaterMark: settings.highWaterMark }, hints), settings);
  };
}

/** One stream needs no pipeline around it, unless its buffers are to have another size. */
function alone(stations: Station[], traits: Traits): Station {
  return stations.length === 1 && traits.highWaterMark === undefined
    ? stations[0]
    : openPipeline(stations, traits);
}

function badSeed(kind: string, expected: string, seed: unknown): Error {
  return badArgument('new_stream', kind, expected, seed);
}
