import { platform } from '#platform';
import { call, type OpenSettings } from './system';

/** The path that a string or a `file:` URL stands for, and nothing for any other value. */
export function pathOf(where: string, value: unknown): string | undefined {
  const href = (value as { href?: unknown } | null | undefined)?.href ?? value;
  if (typeof href === 'string' && /^file:\//i.test(href))
    return platform.load(where, 'url').fileURLToPath(href);
  return typeof value === 'string' && value !== '' && !value.includes('\0') ? value : undefined;
}

/** Ties a path to the present working directory, since a file may be opened much later. */
export function anchored(path: string): string {
  const { isAbsolute, join, resolve, sep } = platform.load('new_stream', 'path');
  // `resolve` would take out `..`, which after a symbolic link leads elsewhere. Windows does that anyway.
  if (sep !== '/') return resolve(path);
  return isAbsolute(path) ? path : join(resolve(), sep) + path;
}

/** The real path of the file behind a path, even if that file does not exist yet. */
export async function followLinks(path: string, settings: OpenSettings): Promise<string> {
  const { basename, dirname, join, resolve } = platform.load('new_stream', 'path');
  const folder = await call<string>(settings, 'realpath', dirname(path));
  const link = await call<string>(settings, 'readlink', path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : followLinks(resolve(folder, link), settings);
}
