let serial = 0;

/**
 * Runs generated code that sees `scope` by its keys, and gives its result. Gives nothing where a content security
 * policy or a flag of Node's forbids that. What comes from users goes in through `scope`, never into `source`.
 */
export function generate<T>(scope: Record<string, unknown>, source: string): T | undefined {
  try {
    // The serial number keeps V8 from sharing one function, and what it has learnt, between equal sources.
    return new Function(...Object.keys(scope), `'use strict'; // ${serial++}\n${source}`)(
      ...Object.values(scope),
    );
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}
