import type { BigIntStats } from 'node:fs';
import { call, EXACT, type OpenSettings } from './system';

/** The mode for a file that is to get `model`'s. It lets nobody in whom that would not, whatever its group. */
export function safeMode(model: BigIntStats): number {
  const mode = Number(model.mode);
  const common = (mode >> 3) & mode & 0o7;
  return (mode & 0o700) | (common << 3) | common;
}

/** Gives a new file the owner, the group and the mode of the one that it replaces, as far as the system allows. */
export async function inherit(fd: number, old: BigIntStats, settings: OpenSettings): Promise<void> {
  const [uid, gid] = [Number(old.uid), Number(old.gid)];
  // Only root may give a file away, but any member of its group may keep that.
  await call(settings, 'fchown', fd, uid, gid)
    .catch(() => call(settings, 'fchown', fd, -1, gid))
    .catch(() => {});
  const now = await call<BigIntStats>(settings, 'fstat', fd, EXACT);
  let mode = modeFor(now, old);
  // The rights of the old group must not pass to another.
  if (Number(now.gid) !== gid) mode &= ~0o070 | safeMode(old);
  await setMode(fd, now, mode, settings).catch((error) => {
    if (Number(now.mode) & 0o777 & ~mode) throw error;
  });
}

/** Gives a file that is complete the mode and the times of another. */
export async function preserve(fd: number, model: BigIntStats, settings: OpenSettings): Promise<void> {
  const now = await call<BigIntStats>(settings, 'fstat', fd, EXACT);
  await setMode(fd, now, modeFor(now, model), settings);
  await call(settings, 'futimes', fd, secondsOf(model.atimeNs), secondsOf(model.mtimeNs));
}

/** As with `cp -p`, a program does not come to run as a user or a group that it did not run as before. */
function modeFor(file: BigIntStats, model: BigIntStats): number {
  const special = (file.uid === model.uid ? 0o4000 : 0) | (file.gid === model.gid ? 0o2000 : 0);
  return Number(model.mode) & (special | 0o1777);
}

async function setMode(fd: number, now: BigIntStats, mode: number, settings: OpenSettings): Promise<void> {
  if ((Number(now.mode) & 0o7777) !== mode) await call(settings, 'fchmod', fd, mode);
}

/** Node cuts a time off at the microsecond, so this aims at the middle of one. A negative number would mean now. */
function secondsOf(nanoseconds: bigint): number | string {
  const seconds = (Number(nanoseconds / 1000n) + (nanoseconds < 0 ? -0.5 : 0.5)) / 1e6;
  return seconds < 0 ? String(seconds) : seconds;
}
