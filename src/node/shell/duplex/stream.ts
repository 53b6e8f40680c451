import type { DuplexOptions } from 'node:stream';
import { platform } from '#platform';
import { fail } from '../failure/raise';
import { afterClose, announce, destroy } from '../failure/spread';
import { confirming } from '../items/answers';
import { measureRoom, pushOne, pushSingly } from '../items/delivery';
import { callsForBreak, detached, isWeighedDown, receive } from '../items/intake';
import { tryAtOnce } from '../items/short-cut';
import { takeDueTurn } from '../items/turn';
import { lateReader, welcomeReader } from '../station/readers';
import { STATION, Station, stationOf, type Worker } from '../station/station';
import type { Answer, Traits } from '../station/worker';
import { iterate } from './iteration';
import { join, part, turnAwayIfLate, type Destination } from './links';
import { checkDestination } from './pipe-check';
import type { PipeOptions, Stream } from './types';

/** Makes a stream, and gives its station. `hire` makes the worker. */
export function openStation(traits: Traits, hire: (station: Station) => Worker): Station {
  const station = new DuctStream(traits)[STATION];
  station.worker = hire(station);
  station.wake();
  return station;
}

/** A station's stream, with the item types that its maker vouches for. */
export function streamOf<In, Out>(station: Station): Stream<In, Out> {
  return station.stream as Stream<In, Out>;
}

let isPiping = false;

/** The Duplex that users see. It only tells its station what happens; Node's own code does the rest. */
class DuctStream extends platform.Duplex {
  readonly [STATION]: Station;

  constructor(traits: Traits) {
    const { mode = 'items', isSource, highWaterMark } = traits;
    super({
      writableObjectMode: true,
      readableObjectMode: mode === 'items',
      encoding: mode === 'text' ? 'utf8' : undefined,
      highWaterMark,
      writable: !isSource,
    } as DuplexOptions);
    // As in a Transform: no push comes from inside `_read`, so a flowing reader can get it at once.
    (this as unknown as { _readableState: { sync: boolean } })._readableState.sync = false;
    this[STATION] = new Station(this, traits, takeDueTurn);
  }

  override write(item: unknown, encoding?: unknown, callback?: unknown): boolean {
    const station = this[STATION];
    const answer = typeof encoding === 'function' ? encoding : callback;
    const isPlain = (answer ?? encoding) === undefined && item !== null && item !== undefined;
    if (isPlain && tryAtOnce(station, item)) return !callsForBreak(station);
    station.port.isPlainFlow = false;
    const isAwaited = typeof answer === 'function';
    const hasRoom = super.write(
      detached(station, item, isAwaited),
      (typeof encoding === 'string' ? encoding : station.port.encoding) as BufferEncoding,
      isAwaited && item !== null && this.writable ? confirming(station, answer as Answer) : (answer as never),
    );
    return hasRoom && !isWeighedDown(station, item);
  }

  override setDefaultEncoding(encoding: BufferEncoding): this {
    super.setDefaultEncoding(encoding);
    Object.assign(this[STATION].port, { encoding, isPlainFlow: false });
    this[STATION].wake();
    return this;
  }

  /** Only users call this. What the stream has sent itself goes first. */
  override push(item: unknown, encoding?: BufferEncoding): boolean {
    const station = this[STATION];
    while (station.outbox.size > 0 && !this.destroyed) pushOne(station);
    station.port.isPlainFlow = false;
    station.port.isEndPushed ||= item === null;
    station.wake();
    return super.push(item, encoding);
  }

  override cork(): void {
    this[STATION].port.isPlainFlow = false;
    super.cork();
  }

  override end(...args: unknown[]): this {
    this[STATION].port.isPlainFlow = false;
    const [item, encoding] = args;
    if (item === undefined || item === null || typeof item === 'function' || !this.writable) {
      return super.end(...(args as []));
    }
    // Node would write the last item past our `write`.
    this.write(item, typeof encoding === 'string' ? encoding : undefined);
    return super.end(args.find((argument, at) => at > 0 && typeof argument === 'function') as () => void);
  }

  override _write(item: unknown, encoding: BufferEncoding, callback: () => void): void {
    receive(this[STATION], item, encoding, callback);
  }

  override _final(callback: () => void): void {
    this[STATION].port.heldEnd = callback;
    this[STATION].endInput();
  }

  // Node does not call this again before the next push, and the lane pushes nothing. So `read` listens instead.
  override _read(): void {}

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    destroy(this[STATION], error, callback);
  }

  override read(size?: number): unknown {
    const station = this[STATION];
    if (size !== 0 && !this.readableFlowing && !station.isTurning) {
      if (this.listenerCount('readable') === 0 && !station.taker) {
        this.greet();
        if (station.readers.length === 0) station.taker = 'caller';
      }
      if (this.readableLength === 0) pushSingly(station, this.readableHighWaterMark || 1);
    }
    const item: unknown = super.read(size);
    if (size !== 0 || !station.hadReader) measureRoom(station);
    if (size !== 0) station.wake();
    return item;
  }

  override resume(): this {
    this[STATION].noteReaders('resume');
    return super.resume();
  }

  override pause(): this {
    this[STATION].port.isPlainFlow = false;
    return super.pause();
  }

  override setEncoding(encoding: BufferEncoding): this {
    this[STATION].port.isPlainFlow = this[STATION].port.isLoopAlone = false;
    return super.setEncoding(encoding);
  }

  override on(event: string | symbol, listener: (...args: never[]) => void): this {
    this[STATION].port.isPlainFlow = this[STATION].port.isLoopAlone = false;
    if ((event === 'data' || event === 'readable') && !isPiping) this.greet();
    else if (event === 'end' || event === 'close') this[STATION].wake();
    return super.on(event, listener as () => void);
  }

  override addListener(event: string | symbol, listener: (...args: never[]) => void): this {
    return this.on(event, listener);
  }

  override prependListener(event: string | symbol, listener: (...args: never[]) => void): this {
    this[STATION].port.isPlainFlow = this[STATION].port.isLoopAlone = false;
    if (event === 'data') this[STATION].wake();
    return super.prependListener(event, listener as () => void);
  }

  override pipe<To extends Destination>(destination: To, options?: PipeOptions): To {
    const station = this[STATION];
    checkDestination(this, destination);
    if (turnAwayIfLate(station, destination)) return destination;
    welcomeReader(station);
    isPiping = true;
    try {
      super.pipe(destination, options);
    } finally {
      isPiping = false;
    }
    join(station, destination, options?.end !== false);
    return destination;
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    const { readers, foreignReaders } = this[STATION];
    const piped = [...readers, ...foreignReaders].map((to): object => to.stream);
    super.unpipe(destination);
    for (const to of piped) if (to === (destination ?? to)) part(this[STATION], to);
    return this;
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    if (event !== 'data') return this.emitOther(event, args);
    // Node would let a flow that was scheduled before go on, which crashes its own adapter to web streams.
    return !this.destroyed && super.emit(event, args[0]);
  }

  override [Symbol.asyncIterator](): NodeJS.AsyncIterator<unknown> {
    return iterate(this[STATION]);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { traits, inbox, outbox } = this[STATION];
    const state = this.errored ? 'failed' : this.destroyed ? 'closed' : 'open';
    return `<steamduct ${traits.name}: ${state}, ${inbox.total} received, ${outbox.total} sent>`;
  }

  private emitOther(event: string | symbol, args: unknown[]): boolean {
    const station = this[STATION];
    const [subject] = args;
    if (event === 'error') {
      // Older code fails a stream by emitting the error itself.
      if (!this.destroyed || !station.failure) fail(station, subject);
      else announce(station, station.failure, () => super.emit(event, subject));
      return true;
    }
    if (event === 'pipe' && !stationOf(subject)) station.foreignSources.add(subject as object);
    if (event === 'unpipe') station.foreignSources.delete(subject as object);
    if (event === 'close') afterClose(station);
    // Nobody is left who would end it, or who cares for what its foreign source has still to give.
    if (event === 'end' && station.state.output === 'abandoned') platform.nextTick(() => this.destroy());
    if (event === 'end') station.wake();
    return super.emit(event, ...args);
  }

  private greet(): void {
    const station = this[STATION];
    if (station.hasDiscarded) fail(station, lateReader(station));
    else welcomeReader(station);
  }
}
