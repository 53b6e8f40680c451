import { platform } from '#platform';
import { badArgument, checkChoice } from '../../core/check';
import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { findFiles, isExclusion } from '../glob/find';
import { openValues } from '../workers/values';
import { checkArguments, withSignal, type CommonSettings } from './arguments';
import type { KindFactory } from './registry';

/** The settings of the `glob` kind. */
export interface GlobSettings extends CommonSettings {
  /** Lets a pattern without a match give no paths, in place of an error. */
  allow_empty?: boolean;
  /** Lets `*` and `**` match names that start with a dot. */
  dot?: boolean;
}

const WHERE = 'new_stream (glob)';

/** The `glob` kind. */
export const globKind: KindFactory = (seed, hints, settings: GlobSettings) => {
  const { resolve } = platform.load(WHERE, 'path');
  const cwd = resolve();
  const matches = new Set<string>();
  checkArguments('glob', { hints, settings }, { settings: ['allow_empty', 'dot'] });
  const { allow_empty = false, dot = false, highWaterMark, signal } = settings;
  checkChoice(WHERE, 'allow_empty', allow_empty, [true, false]);
  checkChoice(WHERE, 'dot', dot, [true, false]);
  const patterns = readPatterns(seed, allow_empty);
  const library = platform.load(WHERE, 'tinyglobby');
  const name = `glob ${listed(patterns)}`;

  async function* paths(): AsyncGenerator<string> {
    const found = await findFiles(library, patterns, { cwd, dot, signal });
    if (found.length === 0 && !allow_empty) {
      const fix =
        "Check the pattern: it matches files, as 'logs/*' does, not folders. Or set allow_empty: true.";
      throw fault('ERR_NO_MATCH', WHERE, `no file matches ${listed(patterns)} in '${cwd}'. ${fix}`);
    }
    for (const path of found) matches.add(resolve(cwd, path));
    yield* found;
  }
  return withSignal(openValues(paths, { name, highWaterMark, matches }), settings);
};

function readPatterns(seed: unknown, mayBeNone: boolean): string[] {
  const patterns: unknown[] = Array.isArray(seed) ? [...seed] : [seed];
  if (!patterns.every((one): one is string => typeof one === 'string' && one !== '' && !one.includes('\0')))
    throw badArgument('new_stream', 'glob', "a pattern such as 'logs/*.log', or a list of them", seed);
  if (patterns.every(isExclusion) && !(mayBeNone && patterns.length === 0))
    throw badArgument('new_stream', 'glob', "at least one pattern that does not start with '!'", seed);
  const rooted = patterns.find((pattern) => /^!?\{([^}]*,)?(\.\.)?\//.test(pattern));
  if (rooted)
    throw badArgument('new_stream', 'glob', "a list in place of braces around '/' or '../'", rooted);
  return patterns;
}
