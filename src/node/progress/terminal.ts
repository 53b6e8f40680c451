import { platform } from '#platform';
import type { Bar, Outcome } from './bar';

// Not cli-progress's MultiBar: its timer keeps a process alive, and it draws over what others print.
// Each drawing here is one write that ends on a fresh line and leaves no mode changed. So there is
// nothing to restore, however the process ends, and no signal handler is needed.

const REDRAW = 100;
const ERASE_REST = '\x1b[K';
const WRAP = { off: '\x1b[?7l', on: '\x1b[?7h' };

/** The bars of all transfers under way, which share the bottom of the terminal. */
const bars = new Set<Bar>();
/** How many lines of bars stand above the cursor, as long as the output has this many bytes. */
let drawn = { lines: 0, printed: 0 };
let cancelRedraw: (() => void) | undefined;

/** Whether stderr is a terminal. */
export function hasTerminal(): boolean {
  return process.stderr.isTTY === true;
}

/** Keeps a bar on the terminal from now on. */
export function show(bar: Bar): void {
  bars.add(bar);
  // A terminal that cannot move its cursor gets only the line that stays.
  if (process.env.TERM !== 'dumb') cancelRedraw ??= platform.after(REDRAW, redraw, true);
}

/** Replaces a bar by a line that stays. */
export function hide(bar: Bar, outcome: Outcome): void {
  if (!bars.delete(bar)) return;
  const line = bar.line(columns(), outcome);
  if (process.env.TERM === 'dumb') process.stderr.write(`${line}\n`);
  else draw([line]);
  if (bars.size > 0) return;
  cancelRedraw?.();
  cancelRedraw = undefined;
}

function redraw(): void {
  cancelRedraw = platform.after(REDRAW, redraw, true);
  // While something else is printing, each drawing would leave a copy among its lines.
  if (printed() === drawn.printed) draw([]);
  else drawn = { lines: 0, printed: printed() };
}

function draw(staying: string[]): void {
  const { stderr } = process;
  // The cursor cannot go back to a line that has scrolled off.
  const visible = [...bars].slice(0, Math.max(1, (stderr.rows || 24) - 1));
  const isBelowBars = drawn.lines > 0 && printed() === drawn.printed;
  const lines = [...staying, ...visible.map((bar) => bar.line(columns()))];
  const text = lines.map((line) => `${ERASE_REST}${line}\n`).join('');
  stderr.write(`${isBelowBars ? `\r\x1b[${drawn.lines}A` : ''}${WRAP.off}${text}${WRAP.on}`);
  drawn = { lines: visible.length, printed: printed() };
}

function columns(): number {
  return process.stderr.columns || 80;
}

function printed(): number {
  const { stdout, stderr } = process;
  return stderr.bytesWritten + (stdout.isTTY ? stdout.bytesWritten : 0);
}
