import { isa_readable_stream, isa_writable_stream } from '../shell';

/** Whether a value has the shape of a stream that can be read and not written. */
export function isa_readonly_stream(value: unknown): boolean {
  return isa_readable_stream(value) && !isa_writable_stream(value);
}

/** Whether a value has the shape of a stream that can be written and not read. */
export function isa_writeonly_stream(value: unknown): boolean {
  return isa_writable_stream(value) && !isa_readable_stream(value);
}
