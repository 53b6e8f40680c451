import { FileChannel, statsOf, type Channel } from './channel';
import { directly, isNear, noteOpening } from './direct';
import { PipeChannel } from './pipe-channel';
import { pipeOf, type Direction } from './pipes';
import { descriptorNamedBy, locate, type Place } from './place';
import { bitsOf, call, codeOf, constants, type OpenSettings } from './system';
import type { Waits } from './waits';

/** Opens a path for reading, unless the settings bring an open file. */
export async function openToRead(path: string, settings: OpenSettings, waits: Waits): Promise<Channel> {
  if (isGiven(settings)) return openGiven(settings, 'read', waits);
  const openPath = () => openByPath(path, settings.flags ?? 'r', 'read', settings, waits);
  if (settings.fs) return openPath();
  // A socket cannot be opened again, and `process.stdin` may have read ahead.
  const borrow = async () => {
    const { descriptor, stats } = await locate(path, {});
    return descriptor === undefined || stats?.isFile()
      ? openPath()
      : openGiven({ ...settings, fd: descriptor, autoClose: false }, 'read', waits);
  };
  if (descriptorNamedBy(path) !== undefined) return borrow();
  return openPath().catch((error) => (codeOf(error) === 'ENXIO' ? borrow() : Promise.reject(error)));
}

/** Opens a path for writing. `place` is where it leads, if that is known. */
export async function openToWrite(
  path: string,
  flags: string | number,
  place: Place | undefined,
  settings: OpenSettings,
  waits: Waits,
): Promise<Channel> {
  if (place?.descriptor !== undefined && (await goesThrough(place, settings)))
    return openGiven({ ...settings, fd: place.descriptor, autoClose: false }, 'write', waits);
  // Nothing tells when a FIFO gets its reader.
  return waits.retrying(
    () => openByPath(path, flags, 'write', settings, waits),
    (error) => codeOf(error) === 'ENXIO' && place?.stats?.isFIFO() === true,
  );
}

/** Whether the settings bring an open file. */
export function isGiven({ fd }: OpenSettings): boolean {
  return fd !== undefined && fd !== null;
}

/** The channel for the `fd` setting. */
export function openGiven(settings: OpenSettings, direction: Direction, waits: Waits): Promise<Channel> {
  const fd = typeof settings.fd === 'number' ? settings.fd : (settings.fd?.fd as number);
  // The next file to be opened would get the number, and with it all that is printed.
  const autoClose = settings.autoClose ?? (fd > 2 || typeof settings.fd === 'object');
  return channelOn(fd, direction, { ...settings, autoClose }, waits);
}

/** A second opening of a file that the shell has set up would empty it, or write over what others print. */
async function goesThrough({ descriptor, stats }: Place, settings: OpenSettings): Promise<boolean> {
  if (!stats?.isFile()) return !stats?.isDirectory() && descriptor !== 0;
  if ((settings.flags ?? settings.start) !== undefined) return false;
  if (descriptor === 1 || descriptor === 2) return true;
  const info = await call<string>({}, 'readFile', `/proc/self/fdinfo/${descriptor}`, 'latin1').catch(
    () => '',
  );
  return (parseInt(/^flags:\s*(\d+)/m.exec(info)?.[1] ?? '0', 8) & constants().O_APPEND) !== 0;
}

async function openByPath(
  path: string,
  flags: string | number,
  direction: Direction,
  settings: OpenSettings,
  waits: Waits,
  mayBeQuick = true,
): Promise<Channel> {
  const bits = settings.fs ? undefined : bitsOf(flags);
  const { O_EXCL, O_NOFOLLOW, O_NONBLOCK, O_TRUNC } = constants();
  const mode = settings.mode ?? 0o666;
  // Given flags may ask to wait for the disk, and to empty a large file takes long.
  const isQuick = mayBeQuick && bits !== undefined && settings.flags === undefined && isNear(path);
  const empties = (bits ?? 0) & O_TRUNC && !((bits ?? 0) & O_EXCL);
  // Without O_NONBLOCK, a FIFO would hold a thread until its other end is opened. Files take no notice of it.
  const how = bits === undefined ? flags : bits | O_NONBLOCK | (isQuick ? O_NOFOLLOW : 0);
  if (!isQuick) noteOpening(path);
  let fd: number;
  try {
    fd = await waits.retrying(
      () =>
        (isQuick && !empties && directly((fs) => fs.openSync(path, how, mode))) ||
        call<number>(settings, 'open', path, how, mode),
      // But for one that a file server has leased, and has now been asked to give back.
      (error) => codeOf(error) === 'EAGAIN' && bits !== undefined,
    );
  } catch (error) {
    // A link may lead from the local disk to a server.
    if (!isQuick || codeOf(error) !== 'ELOOP') throw error;
    waits.check();
    return openByPath(path, flags, direction, settings, waits, false);
  }
  return channelOn(fd, direction, settings, waits, isQuick);
}

async function channelOn(
  fd: number,
  direction: Direction,
  settings: OpenSettings,
  waits: Waits,
  isQuick = false,
): Promise<Channel> {
  const stats = await statsOf(fd, settings);
  const mayBePipe = stats && !stats.isFile() && !settings.fs && settings.start === undefined;
  const pipe = mayBePipe && pipeOf(fd, stats, direction, settings);
  if (pipe) return new PipeChannel(fd, stats, pipe, waits);
  return new FileChannel(fd, stats, settings, waits, isQuick && stats?.isFile());
}
