/** The signal that ends a run. */
export const END: unique symbol = Symbol.for('steamduct.end');

/** The stand-in for a null item in a stream, where `null` itself would mean the end. */
export const NULL: unique symbol = Symbol.for('null');

/** The engine's signals. `send(symbols.end)` is the same as `send.end()`. */
export const symbols: { readonly end: typeof END } = Object.freeze({ end: END });
