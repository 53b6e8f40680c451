/**
 * Gives what finds state that all copies of the package in a process have in common. Another version may use it too, so a change of
 * its shape needs a new name.
 */
export function shared<T>(name: string, make: () => T): () => T {
  const home = globalThis as unknown as Record<symbol, T | undefined>;
  let state: T | undefined;
  return () => (state ??= home[Symbol.for(`steamduct.files.${name}`)] ??= make());
}
