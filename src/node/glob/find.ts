import { platform } from '#platform';
import type { Dirent } from 'node:fs';
import { explained } from '../files/system';

type Library = typeof import('tinyglobby');
type Listed = (error: NodeJS.ErrnoException | null, entries: Dirent[]) => void;

const WHERE = 'new_stream (glob)';

/** Whether a pattern takes matches away. `!(a|b)` is a pattern of its own. */
export function isExclusion(pattern: string): boolean {
  return /^!(?!\()/.test(pattern);
}

/** The files that match, each once, sorted by code unit. An absolute pattern gives absolute paths. */
export async function findFiles(
  { glob }: Library,
  patterns: readonly string[],
  options: { cwd: string; dot: boolean; signal: AbortSignal | undefined },
): Promise<string[]> {
  const { isAbsolute, resolve } = platform.load(WHERE, 'path');
  const fs = platform.load(WHERE, 'fs');
  let failure: unknown;
  // The library passes over a folder that it cannot list, whose files would be missing without a word.
  const readdir = (folder: string, how: { withFileTypes: true }, callback: Listed) =>
    fs.readdir(folder, how, (error, entries) => {
      if (error && error.code !== 'ENOENT' && error.code !== 'ENOTDIR')
        failure ??= explained(error, 'read', folder, WHERE);
      callback(error, entries);
    });
  const common = { ...options, expandDirectories: false, fs: { readdir: readdir as typeof fs.readdir } };
  const found = new Map<string, string>();
  // One by one, or the search would start at the folder that all patterns share, which may be the root.
  for (const pattern of patterns.filter((one) => !isExclusion(one))) {
    const paths = await glob([pattern, ...patterns.filter(isExclusion)], { ...common, absolute: isAbsolute(pattern) });
    if (failure) throw failure;
    for (const path of paths) found.set(resolve(options.cwd, path), path);
  }
  return [...found.values()].sort();
}
