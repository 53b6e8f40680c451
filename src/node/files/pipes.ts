import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import type { Socket, SocketConstructorOpts } from 'node:net';
import type { Pipe } from './pipe-channel';
import { shared } from './shared';
import { close, codeOf, constants, type OpenSettings } from './system';

/** Which way the bytes go. */
export type Direction = 'read' | 'write';

/** What a pipe holds on Linux. */
const CAPACITY = 64 * 1024;

const keptSockets = shared('sockets', () => new Map<string, Socket>());

/** Hands a pipe, a socket or the process's terminal to the event loop. Nothing for all that it cannot watch. */
export function pipeOf(
  fd: number,
  stats: BigIntStats,
  direction: Direction,
  settings: OpenSettings,
): Pipe | undefined {
  const given = settings.fd ?? undefined;
  const closeGiven = () => close(fd, settings);
  const standard = given === undefined ? undefined : standardPipe(fd, direction, closeGiven);
  if (standard || !(stats.isFIFO() || stats.isSocket())) return standard;
  const twin = given !== undefined && stats.isFIFO() ? twinPipe(fd, direction, closeGiven) : undefined;
  if (twin) return twin;
  const isOurs = given === undefined || (typeof given === 'number' && settings.autoClose !== false);
  if (!isOurs) return keptPipe(fd, stats, closeGiven);
  const socket = socketOn(fd, direction);
  return socket && { socket, release: () => destroy(socket) };
}

/** The loop watches a descriptor only once, and `console.log` must keep its place in the order. */
function standardPipe(fd: number, direction: Direction, closeGiven: () => Promise<void>): Pipe | undefined {
  const name = (direction === 'read' ? (['stdin'] as const) : ([undefined, 'stdout', 'stderr'] as const))[fd];
  const socket: unknown = name && process[name];
  if (!(socket instanceof platform.load('new_stream', 'net').Socket)) return undefined;
  return {
    socket,
    release(unread) {
      if (unread && !socket.readableEnded) socket.unshift(unread);
      return closeGiven();
    },
  };
}

/** Linux can open a pipe again. That leaves the given descriptor as it is, for others who use it. */
function twinPipe(fd: number, direction: Direction, closeGiven: () => Promise<void>): Pipe | undefined {
  const fs = platform.load('new_stream', 'fs');
  const { O_NONBLOCK, O_RDONLY, O_WRONLY } = constants();
  let twin: number;
  try {
    twin = fs.openSync(`/proc/self/fd/${fd}`, (direction === 'read' ? O_RDONLY : O_WRONLY) | O_NONBLOCK);
  } catch {
    return undefined;
  }
  const socket = socketOn(twin, direction);
  if (!socket) return void fs.closeSync(twin);
  return {
    socket,
    // The loop would not hear of a writer that left before the second opening.
    readNow(buffer) {
      try {
        return socket.destroyed ? undefined : fs.readSync(twin, buffer);
      } catch (error) {
        if (codeOf(error) === 'EAGAIN') return undefined;
        throw error;
      }
    },
    release: () => destroy(socket).then(closeGiven),
  };
}

/** To destroy a Socket is to close its descriptor. So one on a borrowed descriptor stays, at rest, for the next use. */
function keptPipe(fd: number, stats: BigIntStats, closeGiven: () => Promise<void>): Pipe | undefined {
  const kept = keptSockets();
  const key = `${fd}:${stats.dev}:${stats.ino}`;
  const socket = kept.get(key) ?? socketOn(fd, undefined);
  if (!socket) return undefined;
  kept.set(key, socket);
  return { socket, release: closeGiven };
}

/** With `onread`, a paused Socket reads nothing ahead, and keeps no process alive. */
function socketOn(fd: number, direction: Direction | undefined): Socket | undefined {
  const buffer = platform.Buffer.allocUnsafeSlow(direction === 'write' ? 0 : CAPACITY);
  const callback = (length: number) => (socket.emit('data', buffer.subarray(0, length)), false);
  const sides = { readable: direction !== 'write', writable: direction !== 'read', allowHalfOpen: true };
  let socket: Socket;
  try {
    const options = { fd, ...sides, onread: { buffer, callback } } as SocketConstructorOpts;
    socket = new (platform.load('new_stream', 'net').Socket)(options);
  } catch {
    return undefined;
  }
  return socket.pause();
}

function destroy(socket: Socket): Promise<void> {
  return new Promise((resolve) => (socket.closed ? resolve() : void socket.destroy().once('close', resolve)));
}
