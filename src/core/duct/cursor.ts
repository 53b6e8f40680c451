import { hasMethod, tagOf } from '../shapes';
import { isAsyncValues, type GeneratorOptions, type Values } from './source';

/** A first parameter with a default that the options can stand in for. Any other default must stay in force. */
const OPTIONAL_OPTIONS = /^[^(]*\(\s*(\{[^)]*\bsignal\b|[\w$]+\s*=\s*\{\s*\})/;

/** One pass over some values, which closes their iterator if it is left before their end. */
export class Cursor {
  isOpen = true;
  /** A request is open. A generator closes only after it has answered that, which may be never. */
  isAsking = false;
  /** The generator has listened to its signal. */
  isListening = false;
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  private controller: AbortController | undefined;

  constructor(private readonly values: Values<unknown>) {
    const iterable = typeof values === 'function' ? this.call(values) : values;
    this.iterator = isAsyncValues(iterable)
      ? (iterable as AsyncIterable<unknown>)[Symbol.asyncIterator]()
      : (iterable as Iterable<unknown>)[Symbol.iterator]();
  }

  /** What to call the source in messages, if it tells. */
  get name(): string | undefined {
    const { name } = this.values as { name?: unknown };
    if (typeof this.values === 'function') return name ? `the generator ${name}` : undefined;
    return tagOf(this.values) === 'AsyncGenerator' ? 'the async generator' : undefined;
  }

  /** Whether the source can be told to stop while it is busy: it has taken the signal, or is a stream. */
  get canBeStopped(): boolean {
    return this.controller !== undefined || hasMethod(this.values, 'destroy');
  }

  next(): IteratorResult<unknown> {
    // An iterator that throws has closed itself.
    this.isOpen = false;
    const result = this.iterator.next() as IteratorResult<unknown>;
    this.isOpen = !result.done;
    return result;
  }

  async nextAsync(): Promise<IteratorResult<unknown>> {
    this.isAsking = true;
    try {
      const result = await this.iterator.next();
      if (result.done) this.isOpen = false;
      return result;
    } catch (error) {
      this.isOpen = false;
      throw error;
    } finally {
      this.isAsking = false;
    }
  }

  /** Tells the source to stop. Gives a promise if closing takes time. */
  leave(): unknown {
    if (!this.isOpen) return undefined;
    this.isOpen = false;
    if (typeof this.values === 'function') (this.controller ??= new AbortController()).abort();
    const closing = this.iterator.return?.();
    // A stream's iterator lets go of the stream only once it has begun and no request is open.
    if (hasMethod(this.values, 'destroy')) (this.values as unknown as { destroy(): void }).destroy();
    return closing;
  }

  /** The same, but gives the promise only if it is sure to settle. */
  close(): unknown {
    const closing = this.leave();
    if (!this.isAsking) return closing;
    Promise.resolve(closing).catch(() => {});
    return undefined;
  }

  private call(generate: Extract<Values<unknown>, (options: never) => unknown>) {
    if (generate.length === 0 && !OPTIONAL_OPTIONS.test(String(generate)))
      return generate(...([] as unknown as [never]));
    const get = () => (this.controller ??= this.newController()).signal;
    return generate(Object.defineProperty({}, 'signal', { get, enumerable: true }) as GeneratorOptions);
  }

  private newController(): AbortController {
    const controller = new AbortController();
    const listen = controller.signal.addEventListener.bind(controller.signal);
    const value: typeof listen = (...args) => ((this.isListening = true), listen(...args));
    Object.defineProperty(controller.signal, 'addEventListener', {
      value,
      configurable: true,
      writable: true,
    });
    return controller;
  }
}
