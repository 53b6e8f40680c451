import { fault } from '../../core/errors';
import { isDuct } from '../../core/duct/layout';
import { hasMethod } from '../../core/shapes';
import { show } from '../../core/show';
import { isDefinedStep } from '../../core/step/define';
import { isa_readable_stream, isa_writable_stream, isWebStream } from './isa';

/** Refuses to pipe into what is not a writable stream, and says what to write instead. */
export function checkDestination(destination: unknown): void {
  if (isa_writable_stream(destination)) return;
  throw fault('ERR_BAD_PIPE', 'pipe', explain(destination));
}

function explain(value: unknown): string {
  if (isDuct(value) || isDefinedStep(value)) {
    const what = isDuct(value) ? 'a duct' : `the step ${(value as () => void).name}`;
    return `${what} belongs to the engine. Write .pipe(new_stream({ duct })), or take the transform from 'steamduct'.`;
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
  if (isWebStream(value))
    return 'a web stream needs wrapping. Write .pipe(new_stream({ pipeline: [stream] })).';
  const fix = hasMethod(value, 'then') ? 'Await it first.' : 'Give a stream, such as $(…) or new_stream(…).';
  return `${show(value)} is not a writable stream. ${fix}`;
}
