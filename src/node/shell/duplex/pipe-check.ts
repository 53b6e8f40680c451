import { fault } from '../../../core/errors';
import { isDuct } from '../../../core/duct/layout';
import { isSink } from '../../../core/duct/sink';
import { hasMethod, tagOf } from '../../../core/shapes';
import { show } from '../../../core/show';
import { isDefinedStep } from '../../../core/step/define';
import { isa_readable_stream, isa_writable_stream, isWebStream } from './isa';
import { stationOf } from '../station/station';

/** Refuses to pipe into what is not a writable stream, and says what to write instead. */
export function checkDestination(source: unknown, destination: unknown): void {
  const station = stationOf(destination);
  const isWritable = station ? !station.traits.isSource : isa_writable_stream(destination);
  if (!isWritable) throw fault('ERR_BAD_PIPE', 'pipe', explain(destination));
  if (destination === source)
    throw fault('ERR_BAD_PIPE', 'pipe', 'a stream cannot feed itself. For a loop, use $recycle.');
  checkUnused('pipe', destination);
}

/** Refuses a stream of ours whose input has ended, since all that it got now would be lost. */
export function checkUnused(where: string, stream: unknown): void {
  const station = stationOf(stream);
  if (!station?.stream.writableEnded || station.traits.isSource) return;
  const fix = 'A stream serves one run: make a new one for each, or pipe into it with { end: false }.';
  throw fault('ERR_BAD_PIPE', where, `${station.traits.name} has ended already. ${fix}`);
}

/** What to say to one who gives a child process for a stream. */
export const CHILD_PROCESS =
  'a child process is not a stream. Use $exec, write new_stream({ duplex: [child.stdin, child.stdout] }), or give one of the two.';

/** Whether a value has the shape of a child process. */
export function isChildProcess(value: unknown): boolean {
  return hasMethod(value, 'kill') && 'stdio' in (value as object);
}

function explain(value: unknown): string {
  if (isChildProcess(value)) return CHILD_PROCESS;
  if (isDuct(value) || isSink(value) || isDefinedStep(value)) {
    const what = typeof value === 'function' ? `the step ${value.name}` : 'a duct or a sink';
    return `${what} belongs to the engine. Write .pipe(new_stream({ duct })), or take the transform from 'steamduct'.`;
  }
  if (Array.isArray(value)) return 'a list is not a stream. Write .pipe(new_stream({ pipeline: list })).';
  if (isWebStream(value) || tagOf(value) === 'AsyncGeneratorFunction') {
    return `${show(value)} is not a stream of Node's. Write .pipe(new_stream({ pipeline: [it] })).`;
  }
  if (typeof value === 'function') {
    if (/^\$|^(remit|new_stream$)/.test(value.name)) {
      return `${value.name} makes a stream when called. Write .pipe(${value.name}(…)).`;
    }
    return `${show(value)} is not a stream. Wrap it: .pipe($((item, send) => …)), or $async if it is async.`;
  }
  if (isa_readable_stream(value)) {
    return "a source cannot be piped into. Put it first in the chain; to write a file, use new_stream('write', { file }).";
  }
  const fix = hasMethod(value, 'then') ? 'Await it first.' : 'Give a stream, such as $(…) or new_stream(…).';
  return `${show(value)} is not a writable stream. ${fix}`;
}
