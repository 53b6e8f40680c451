import { platform } from '#platform';
import type { ChildProcess } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { after } from '../calls/timer';
import { commandFailed, notStarted, type Exit } from './errors';
import { Family } from './family';
import { WHERE, type Command } from './settings';

/** The bytes of stderr that are kept. */
const TAIL = 8192;
/** Milliseconds for which stderr is read after the exit. A daemon that the child has left may never close it. */
const LAST_WORDS = 100;
/** Milliseconds between two looks at descendants, whose exit no event tells. */
const POLL = 10;

/** A running command. It calls `wake` whenever its state has changed. */
export class Child {
  /** Missing if the system had no descriptors left. */
  readonly stdin: Writable | undefined;
  readonly stdout: Readable | undefined;
  /** It did not start, or its output could not be read. */
  error: Error | undefined;
  private exit: Exit | undefined;
  private tail = platform.Buffer.alloc(0);
  private isStderrOver: boolean;
  private cancelTimer: (() => void) | undefined;
  private closing: Promise<void> | undefined;
  private onExit: (() => void) | undefined;
  private readonly process: ChildProcess;
  private readonly family: Family;
  private readonly stopGuarding: () => void;

  constructor(
    private readonly command: Command,
    private readonly wake: () => void,
  ) {
    const child = (this.process = start(command));
    this.family = new Family(child);
    this.stdin = child.stdin?.on('error', wake).on('close', wake);
    // Node would close it at the child's exit, and a descendant would take that for the end of its input.
    child.stdin = null;
    this.stdout = child.stdout?.on('readable', wake).on('end', wake);
    this.stdout?.on('error', (error) => ((this.error ??= error), wake()));
    this.isStderrOver = !child.stderr;
    child.stderr?.on('data', this.onStderr).on('error', this.onStderrEnd).on('end', this.onStderrEnd);
    child.on('error', (error) => ((this.error ??= notStarted(command, error)), wake()));
    child.on('exit', (status, signal) => ((this.exit = { status, signal }), this.onExit?.(), wake()));
    // For the same reason it must not outlive this process.
    this.stopGuarding = platform.load(WHERE, 'signal-exit').onExit(() => this.family.signal('SIGTERM'));
  }

  /** Whether it has stopped reading. */
  get isDeaf(): boolean {
    return !!this.stdin?.errored || (this.exit !== undefined && this.stdout?.readableEnded === true);
  }

  /** Whether it has exited and all its output is taken. Throws if it has failed. */
  isThrough(): boolean {
    const { exit, command } = this;
    if (this.error) throw this.error;
    if (!exit || !this.stdout?.readableEnded) return false;
    if (command.ok.includes(exit.status as number)) return true;
    if (!this.isStderrOver)
      return ((this.cancelTimer ??= after(LAST_WORDS, () => platform.nextLoop(this.onStderrEnd))), false);
    // The cut may have split a character.
    throw commandFailed(command, exit, this.tail.toString().replace(/^\ufffd{1,3}/, ''));
  }

  /** Ends it and its descendants, if they are running, and only then closes the pipes. */
  close(): Promise<void> {
    return (this.closing ??= this.end().then(() => {
      this.cancelTimer?.();
      this.stopGuarding();
      for (const pipe of [this.stdin, this.stdout, this.process.stderr]) pipe?.destroy();
    }));
  }

  private async end(): Promise<void> {
    const { family, stdout } = this;
    if (family.isGone) return;
    family.signal('SIGTERM');
    // One that handles the signal may have last things to write.
    stdout?.removeListener('readable', this.wake).resume();
    const cancel = after(this.command.kill_after, () => family.signal('SIGKILL'));
    if (!this.exit) await new Promise<void>((resolve) => (this.onExit = resolve));
    while (!family.isGone) await new Promise<void>((resolve) => after(POLL, resolve));
    cancel();
  }

  private readonly onStderr = (chunk: Buffer): void => {
    this.tail = platform.Buffer.concat([this.tail, chunk.subarray(-TAIL)]).subarray(-TAIL);
  };

  private readonly onStderrEnd = (): void => {
    this.isStderrOver = true;
    this.wake();
  };
}

function start(command: Command): ChildProcess {
  const { file, args, cwd, env, stderr } = command;
  try {
    return platform.load(WHERE, 'child_process').spawn(file, args, {
      cwd,
      env,
      stdio: ['pipe', 'pipe', stderr === 'inherit' ? 'inherit' : 'pipe'],
      windowsHide: true,
    });
  } catch (error) {
    throw notStarted(command, error as Error);
  }
}
