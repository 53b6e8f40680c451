import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { listed } from '../../core/show';
import { openForeign } from '../foreign/foreign';
import { isa_stream, stationOf } from '../shell';
import { COMMON_SETTINGS } from './arguments';
import { fileKind } from './file';
import { globKind } from './glob';
import { noKind, plainKinds } from './plain';
import { define_kind, defineYielding, kinds, type KindFactory } from './registry';
import { streamKind } from './stream';
import type { NewStream } from './types';
import { urlKind } from './url';

const builtIn = { file: fileKind, path: fileKind, url: urlKind, ...plainKinds };
for (const [name, factory] of Object.entries(builtIn)) define_kind(name, withDefaults(factory));
defineYielding('glob', withDefaults(globKind));
defineYielding('stream', withDefaults(streamKind));

/**
 * Makes a stream: `new_stream(...hints, { kind: value }, settings)`. Any part may be left out.
 * @example new_stream('read', 'lines', { file: 'app.log' })
 */
export const new_stream = function new_stream(...args: unknown[]) {
  const hints: string[] = [];
  while (typeof args[0] === 'string') hints.push(args.shift() as string);
  const objects = args.filter((argument) => argument !== undefined && argument !== null);
  for (const object of objects) {
    if (isPlainObject(object) && objects.length <= 2) continue;
    const expected = 'hints, then a kind such as { file: path } or { values: list }, then settings';
    throw badArgument('new_stream', 'the arguments', expected, object);
  }
  const [first = {}, second] = objects as Record<string, unknown>[];
  const keys = Object.keys(first);
  // A program may have a kind named 'patience'.
  if (keys.every((key) => COMMON_SETTINGS.includes(key) && !kinds.has(key))) {
    if (hints.some((hint) => hint !== 'devnull')) {
      const fix =
        "Without one the only hint is 'devnull'. For a file, write new_stream('read', { file: path }).";
      throw fault('ERR_BAD_ARGUMENT', 'new_stream', `got ${listed(hints)} but no kind. ${fix}`);
    }
    return withDefaults(noKind)(undefined, hints, { ...first, ...second });
  }
  const [kind] = keys;
  const factory = kinds.get(kind);
  if (!factory || keys.length > 1) throw badKind(keys);
  const stream = factory(first[kind], hints, second ?? {});
  if (!isa_stream(stream))
    throw badArgument('new_stream', `the result of the kind '${kind}'`, 'a stream', stream);
  return stationOf(stream) ? stream : openForeign(stream).stream;
} as NewStream;

/** To a built-in kind, a setting of null means its default. The key stays, since an unknown one is still refused. */
function withDefaults(factory: KindFactory): KindFactory {
  return (seed, hints, settings) => {
    if (!Object.values(settings).includes(null)) return factory(seed, hints, settings);
    const entries = Object.entries(settings).map(([key, value]) => [key, value ?? undefined]);
    return factory(seed, hints, Object.fromEntries(entries));
  };
}

function badKind(keys: string[]): Error {
  const message = keys.some((key) => kinds.has(key))
    ? `the kind has the keys ${listed(keys)}. Give one kind, and the settings in an object of their own after it.`
    : `unknown kind ${listed(keys)}. Allowed: ${listed(kinds.keys())}.`;
  return fault('ERR_BAD_ARGUMENT', 'new_stream', message);
}
