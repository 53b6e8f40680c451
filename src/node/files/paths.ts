import { platform } from '#platform';
import { badArgument } from '../../core/check';

/** The path that a string or a `file:` URL stands for, and nothing for any other value. */
export function pathOf(where: string, value: unknown): string | undefined {
  const href = (value as { href?: unknown } | null | undefined)?.href ?? value;
  if (typeof href === 'string' && /^file:\//i.test(href)) return fromUrl(where, href);
  // The system would quote it, with the password that it may have.
  if (typeof href === 'string' && /^[a-z][a-z\d+.-]+:\/\/[^/]*@/i.test(href)) return undefined;
  return typeof value === 'string' && value !== '' && !value.includes('\0') ? value : undefined;
}

/** Ties a path to the present working directory, since a file may be opened much later. */
export function anchored(path: string): string {
  const { isAbsolute, join, resolve, sep } = platform.load('new_stream', 'path');
  // `resolve` would take out `..`, which after a symbolic link leads elsewhere. Windows does that anyway.
  if (sep !== '/') return resolve(path);
  return isAbsolute(path) ? path : join(resolve(), sep) + path;
}

function fromUrl(where: string, href: string): string {
  try {
    return platform.load(where, 'url').fileURLToPath(href);
  } catch (error) {
    // Node's error would keep the address, with its password.
    if (!href.includes('@')) throw error;
    throw badArgument(where, 'a file: URL', 'one of this machine, such as file:///tmp/a', href);
  }
}
