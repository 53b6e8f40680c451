import { platform } from '#platform';
import type { Dirent } from 'node:fs';
import { explained } from '../files/system';

type Library = typeof import('tinyglobby');
type Listed = (error: NodeJS.ErrnoException | null, entries: Dirent[]) => void;

type Options = { cwd: string; dot: boolean; signal: AbortSignal | undefined };

/** A pattern, cut after the root or the `../` that it starts with. */
interface Part {
  base: string;
  rest: string;
}

const WHERE = 'new_stream (glob)';

/** Whether a pattern takes matches away. `!(a|b)` is a pattern of its own. */
export function isExclusion(pattern: string): boolean {
  return /^!(?!\()/.test(pattern);
}

/** The files that match, each once, sorted by code unit. An absolute pattern gives absolute paths. */
export async function findFiles(
  library: Library,
  patterns: readonly string[],
  options: Options,
): Promise<string[]> {
  const { resolve } = platform.load(WHERE, 'path');
  const exclusions = patterns.filter(isExclusion).map((pattern) => split(pattern.slice(1)));
  const found = new Map<string, string>();
  // One by one, or the search would start at the folder that all patterns share, which may be the root.
  for (const { base, rest } of patterns.filter((pattern) => !isExclusion(pattern)).map(split)) {
    const near = exclusions.filter((one) => one.base === base || isAnywhere(one));
    const far = exclusions.filter((one) => !near.includes(one));
    const unwanted = new Set<string>();
    for (const one of far)
      for (const path of await search(library, one.base, [one.rest, `${one.rest}/**`], {
        ...options,
        dot: true,
      }))
        unwanted.add(resolve(options.cwd, path));
    for (const path of await search(library, base, [rest, ...near.map((one) => `!${one.rest}`)], options)) {
      const whole = resolve(options.cwd, path);
      if (!unwanted.has(whole) && !found.has(whole)) found.set(whole, path);
    }
  }
  return [...found.values()].sort();
}

/** The library matches paths as seen from the working directory, and misses files when a pattern leads out of it. */
function split(pattern: string): Part {
  const [base] = (
    platform.load(WHERE, 'path').sep === '/' ? /^(\/|(\.\.\/)*)/ : /^((\w:)?\/|(\.\.\/)*)/
  ).exec(pattern) as string[];
  // In a name such as 'Copy (2)', the library would take the brackets for a group.
  const rest = pattern.slice(base.length).replace(/(?<![@?!+*\\])\(([^()|\\]*)\)/g, '\\($1\\)');
  return { base, rest: rest.replace(/^\/+/, '') };
}

function isAnywhere({ base, rest }: Part): boolean {
  return base === '' && rest.startsWith('**/');
}

async function search(
  { glob }: Library,
  base: string,
  patterns: string[],
  options: Options,
): Promise<string[]> {
  const fs = platform.load(WHERE, 'fs');
  let failure: unknown;
  // The library passes over a folder that it cannot list, whose files would be missing without a word.
  const readdir = (folder: string, how: { withFileTypes: true }, callback: Listed) =>
    fs.readdir(folder, how, (error, entries) => {
      if (error && error.code !== 'ENOENT' && error.code !== 'ENOTDIR')
        failure ??= explained(error, 'read', folder, WHERE);
      callback(error, entries);
    });
  const paths = await glob(patterns, {
    ...options,
    cwd: platform.load(WHERE, 'path').resolve(options.cwd, base),
    expandDirectories: false,
    fs: { readdir: readdir as typeof fs.readdir },
  });
  if (failure) throw failure;
  return paths.map((path) => base + path);
}
