import type { IncomingMessage } from 'node:http';
import { badRange, resourceChanged } from './errors';
import { Proof } from './proof';
import { extentOf, sizeRefused, spanAsked, type Extent, type Span } from './range';
import type { Request } from './request';
import { differenceOf, validatorOf, type Version } from './version';

const NOTHING = new Uint8Array(0);
const ALL: Extent = { first: 0, last: Infinity, size: undefined };

/** Makes one body of one or more answers: exactly the bytes that were asked for, and all of one version. */
export class Splice {
  /** The bytes that have gone to the reader. */
  count = 0;
  /** That of the first answer whose bytes were sent. */
  version: Version | undefined;
  private wanted: Span = ALL;
  /** The request that the body under way answers, and the place in the resource of its next byte. */
  private request: Request;
  private at = 0;
  /** Whether a server can be asked for the rest alone. */
  private isAddressable = false;
  private proof: Proof | undefined;

  constructor(
    private readonly asked: Request,
    private readonly mayRetry: boolean,
  ) {
    this.request = asked;
  }

  /** How many bytes there are to read, if the server has told. */
  get total(): number | undefined {
    const { first, last } = this.wanted;
    return last === Infinity ? undefined : Math.max(0, last - first + 1);
  }

  /** Whether bytes are known to be missing. */
  get isShort(): boolean {
    return this.count < (this.total ?? 0);
  }

  /** Whether the server vouches for the version, so that the rest can be had without the start. */
  get canResume(): boolean {
    return this.count > 0 && this.isAddressable && validatorOf(this.version as Version) !== undefined;
  }

  /** A request for what is still missing. */
  resumed(request: Request): Request {
    if (!this.canResume) return request;
    const version = this.version as Version;
    const isOpen = this.wanted.last >= (version.size ?? Infinity) - 1;
    const range = `bytes=${this.next}-${isOpen ? '' : this.wanted.last}`;
    const validator = version.headers[validatorOf(version) as 'etag'] as string;
    return { ...request, headers: { ...request.headers, range, 'if-range': validator } };
  }

  /** Whether a refusal of the rest says that there is none. Throws if it says that the resource has shrunk. */
  isEndedBy(request: Request, response: IncomingMessage): boolean {
    if (!this.canResume || response.statusCode !== 416) return false;
    const size = sizeRefused(response);
    if (size === undefined) return false;
    const now = { headers: { ...this.version?.headers, ...response.headers }, size, url: request.url };
    const difference = differenceOf(this.version as Version, now, true);
    if (size === this.next && !difference) return true;
    throw resourceChanged(request, this.count, difference ?? `its size is now ${size} bytes`);
  }

  /** Goes on with a successful answer. Throws if that is of other bytes, or of another version. */
  open(request: Request, response: IncomingMessage): void {
    this.request = request;
    if (this.count === 0) return this.openFirst(response);
    const extent = extentOf(response) ?? (this.isAddressable ? undefined : ALL);
    if (!extent) throw badRange(request, response);
    const now = { headers: response.headers, size: extent.size, url: request.url };
    const isPart = response.statusCode === 206 && this.canResume;
    const difference = differenceOf(this.version as Version, now, isPart);
    if (difference) throw resourceChanged(request, this.count, difference);
    const isMislabelled = response.statusCode !== 206 && !isWhole(response);
    if (extent.first > (this.proof ? this.wanted.first : this.next) || isMislabelled)
      throw badRange(request, response);
    this.at = extent.first;
    if (extent.size !== undefined)
      this.wanted = { ...this.wanted, last: Math.min(this.wanted.last, extent.size - 1) };
    this.proof?.restart();
  }

  /** The part of the body's next chunk that is wanted and new. */
  take(chunk: Uint8Array): Uint8Array {
    const { at, next, wanted, proof } = this;
    const part = (from: number, to: number) => chunk.subarray(Math.max(0, from - at), Math.max(0, to - at));
    this.at += chunk.length;
    if (at < next) proof?.repeat(part(wanted.first, next));
    if (this.at < next) return NOTHING;
    if (proof?.holds() === false)
      throw resourceChanged(this.request, this.count, 'its first bytes have changed');
    const fresh = at === next && this.at <= wanted.last + 1 ? chunk : part(next, wanted.last + 1);
    proof?.add(fresh);
    this.count += fresh.length;
    return fresh;
  }

  /** The body has ended as its answer said it would. Throws if that was before the place where the last was cut. */
  close(response: IncomingMessage): void {
    if (this.count > 0 && this.at < this.next && response.statusCode !== 206)
      throw resourceChanged(this.request, this.count, 'it has become shorter');
  }

  /** The place in the resource of the next byte for the reader. */
  private get next(): number {
    return this.wanted.first + this.count;
  }

  private openFirst(response: IncomingMessage): void {
    const { asked, request } = this;
    const extent = asked.method === 'HEAD' ? undefined : extentOf(response);
    const wanted = extent && spanAsked(asked.headers.range, extent.size);
    if (asked.method !== 'HEAD' && !fits(asked, response, extent, wanted)) throw badRange(request, response);
    this.version = { headers: response.headers, size: extent?.size, url: request.url };
    this.isAddressable = wanted !== undefined && request.method === 'GET';
    // Of a part of unknown size, or one that was asked for in a way that we do not read, the server knows best.
    const isLoose = response.statusCode === 206 && extent?.size === undefined;
    this.wanted = wanted
      ? { ...wanted, last: isLoose ? Math.min(wanted.last, extent.last) : wanted.last }
      : (extent ?? ALL);
    this.at = extent?.first ?? 0;
    const isVouchedFor = this.isAddressable && validatorOf(this.version) !== undefined;
    this.proof = this.mayRetry && !isVouchedFor ? new Proof() : undefined;
  }
}

/** Whether a first answer holds what the user's request asks for. */
function fits(asked: Request, response: IncomingMessage, extent?: Extent, wanted?: Span): boolean {
  const { range } = asked.headers;
  const isPart = response.statusCode === 206;
  if (range === undefined) return !isPart;
  // Another unit than bytes is the server's own affair.
  if (!/^\s*bytes=/i.test(String(range))) return true;
  if (!isPart) return !!extent && wanted?.first === 0 && wanted.last >= extent.last && isWhole(response);
  const isSingle = spanAsked(range, 1) !== undefined;
  return (
    !isSingle || (!!extent && (!wanted || (extent.first <= wanted.first && wanted.first <= extent.last)))
  );
}

/** Some servers send a part under the status 200. */
function isWhole({ headers }: IncomingMessage): boolean {
  return !/^bytes[ =]0*[1-9]/i.test(headers['content-range'] ?? '');
}
