import type { BigIntStats } from 'node:fs';
import { shared } from './shared';

/** What this process knows of a file while atomic appends to it are under way. */
interface History {
  appends: number;
  /** The version that was last seen, or put there. */
  version: string;
  /** How often it was found changed by anything but an atomic write of this process. */
  surprises: number;
}

const histories = shared('histories', () => new Map<string, History>());

/** Tells one content of a file from the next. A rename leaves it as it is. */
export function versionOf(stats: BigIntStats | undefined): string {
  return stats ? `${stats.ino}-${stats.size}-${stats.mtimeNs ?? stats.mtimeMs}` : 'new';
}

/** Whether an atomic append to this file is under way. */
export function isFollowed(path: string): boolean {
  return histories().has(path);
}

/** Notes what was found at a path. */
export function noteFound(path: string, version: string): void {
  const history = histories().get(path);
  if (history && history.version !== version) history.surprises++;
  notePut(path, version);
}

/** Notes what an atomic write has put at a path. */
export function notePut(path: string, version: string): void {
  const history = histories().get(path);
  if (history) history.version = version;
}

/** The version of a file that an atomic append has started from. */
export class Basis {
  private readonly history: History;
  private readonly surprises: number;

  constructor(
    private readonly path: string,
    readonly version: string,
  ) {
    noteFound(path, version);
    this.history = histories().get(path) ?? { appends: 0, version, surprises: 0 };
    this.history.appends++;
    this.surprises = this.history.surprises;
    histories().set(path, this.history);
  }

  /** Someone may be writing to the file in place, and would go on in the old one. */
  get isDisturbed(): boolean {
    return this.history.surprises !== this.surprises;
  }

  release(): void {
    if (--this.history.appends === 0) histories().delete(this.path);
  }
}
