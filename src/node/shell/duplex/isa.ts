import { hasMethod } from '../../../core/shapes';

/** What a Duplex notes about a side that it was made without. */
interface Sides {
  readable?: unknown;
  _readableState?: { readable?: boolean };
  _writableState?: { writable?: boolean };
}

/** Whether a value is a readable or writable stream in Node's style, of any library. */
export function isa_stream(value: unknown): value is NodeJS.ReadableStream | NodeJS.WritableStream {
  return isa_readable_stream(value) || isa_writable_stream(value);
}

/** Whether a value has the shape of a readable stream. */
export function isa_readable_stream(value: unknown): value is NodeJS.ReadableStream {
  if (!hasMethod(value, 'on') || !hasMethod(value, 'pipe')) return false;
  const { readable, _readableState } = value as Sides;
  return (hasMethod(value, 'read') || readable === true) && _readableState?.readable !== false;
}

/** Whether a value has the shape of a writable stream. */
export function isa_writable_stream(value: unknown): value is NodeJS.WritableStream {
  const hasMethods = hasMethod(value, 'on') && hasMethod(value, 'write') && hasMethod(value, 'end');
  return hasMethods && (value as Sides)._writableState?.writable !== false;
}

/** Whether a value has the shape of a stream that is both readable and writable. */
export function isa_duplex_stream(value: unknown): value is NodeJS.ReadWriteStream {
  return isa_readable_stream(value) && isa_writable_stream(value);
}

/** Whether a value has the shape of a stream that can be read and not written. */
export function isa_readonly_stream(value: unknown): boolean {
  return isa_readable_stream(value) && !isa_writable_stream(value);
}

/** Whether a value has the shape of a stream that can be written and not read. */
export function isa_writeonly_stream(value: unknown): boolean {
  return isa_writable_stream(value) && !isa_readable_stream(value);
}

/** Whether a value is a web stream of any of the three kinds. */
export function isWebStream(value: unknown): boolean {
  const { readable, writable } = Object(value) as { readable?: unknown; writable?: unknown };
  const isPair = hasMethod(readable, 'getReader') && hasMethod(writable, 'getWriter');
  return isPair || hasMethod(value, 'getReader') || hasMethod(value, 'getWriter');
}
