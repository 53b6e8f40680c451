// Types that learn something about a callback without adding to what it must be.

/** Lets TypeScript infer from an argument to `Pattern`. Once `Inferred` is known, it asks nothing of it. */
export type Probe<Inferred, Pattern> = [Inferred] extends [unknown] ? unknown : Pattern;

/** Refuses a function that has no parameter `send`, as that of an asynchronous map has none. */
export type Sending<Args extends unknown[]> = Probe<Args, (...args: Args) => unknown> &
  (Args['length'] extends 0 | 1
    ? { 'declare (item, send), or to send what it returns, use $map_async': never }
    : unknown);
