import type { IncomingMessage } from 'node:http';

/** A stretch of a resource's bytes, both ends included. */
export interface Span {
  first: number;
  last: number;
}

/** What an answer holds of its resource. Where the end is not told, it is Infinity. */
export interface Extent extends Span {
  /** The length of the whole resource, if it is told. */
  size: number | undefined;
}

/** The stretch that a `range` header asks of a resource of this size. None if it is no single range of bytes. */
export function spanAsked(header: unknown = 'bytes=0-', size = Infinity): Span | undefined {
  const [, from, to] = /^\s*bytes=\s*(\d*)-(\d*)\s*$/i.exec(String(header)) ?? [];
  if (from) return { first: Number(from), last: Math.min(to ? Number(to) : Infinity, size - 1) };
  return to && size < Infinity ? { first: Math.max(0, size - Number(to)), last: size - 1 } : undefined;
}

/** What a successful answer holds. None if it is a part that does not say which bytes. */
export function extentOf({ statusCode, headers }: IncomingMessage): Extent | undefined {
  const length = headers['content-length'] === undefined ? undefined : Number(headers['content-length']);
  if (statusCode === 204) return { first: 0, last: -1, size: 0 };
  if (statusCode !== 206) return { first: 0, last: (length ?? Infinity) - 1, size: length };
  const [found, from, to, size] =
    /^bytes[ =](\d+)-(\d+)\/(?:(\d+)|\*)$/i.exec(headers['content-range'] ?? '') ?? [];
  const [first, last] = [Number(from), Number(to)];
  const isSound = found && first <= last && (length ?? last - first + 1) === last - first + 1;
  return isSound ? { first, last, size: size === undefined ? undefined : Number(size) } : undefined;
}

/** The size of the resource, as an answer of 416 tells it. */
export function sizeRefused({ statusCode, headers }: IncomingMessage): number | undefined {
  const [, size] = (statusCode === 416 && /^bytes \*\/(\d+)$/i.exec(headers['content-range'] ?? '')) || [];
  return size === undefined ? undefined : Number(size);
}
