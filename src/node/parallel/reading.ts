import { fault } from '../../core/errors';
import { planOf } from '../../core/step/define';
import type { Plan } from '../../core/step/protocol';
import { recipeOf, type Cursor, type ReaderHooks, type Recipe, type Rest } from '../../core/step/sharing';
import { asBuffer } from '../bytes/as-buffer';
import { Leg, type Receiver, type Surroundings } from './leg';
import { NAME, type Block, type Order } from './messages';

/** The settings of a reader that matter here. */
export interface ReaderSettings {
  lines?: boolean;
  matcher?: string;
  encoding?: string;
  invalid?: string;
  on_error?: (error: unknown) => unknown;
  on_warning?: (warning: unknown) => unknown;
  on_table?: unknown;
}

/** The settings that the user gave a reader. */
export function settingsOf(reader: Plan | undefined): ReaderSettings {
  return (reader && recipeOf(reader)?.settings) ?? {};
}

/** Whether a reader can go on after a bad row. */
export function canGoOn(reader: Plan): boolean {
  try {
    return !!recipeOf(reader)?.make({ ...settingsOf(reader), on_error() {} });
  } catch {
    return false;
  }
}

/** What a lane's reader is to do besides sending rows. */
export interface ReadingRules {
  hasRejects: boolean;
  /** For a lane that joins later: the start of the input, from which its reader learns what the first has learnt. */
  head: readonly Block[] | undefined;
  notify(type: 'reject' | 'doubt', error: unknown): void;
}

/** The reader of a lane. */
export class Reading {
  readonly leg: Leg;
  /** Lines of bytes are views of their block, and a step may keep them. */
  readonly keepsBlocks: boolean;
  private cursor: Cursor | undefined;
  private head: readonly Block[] | undefined;

  constructor(reader: Plan, next: Receiver, surroundings: Surroundings, rules: ReadingRules) {
    this.head = rules.head;
    this.keepsBlocks = settingsOf(reader).encoding?.toLowerCase() === 'buffer';
    const plan = this.remake(reader, rules) as Plan & { mode: 'sync' };
    const open: typeof plan.open = (send, host) => {
      const hooks: ReaderHooks<unknown, unknown> = plan.open(send, host);
      this.cursor = hooks.cursor;
      return hooks;
    };
    // A line of bytes that spans two chunks is no Buffer by itself, and the cuts must not show.
    const pass: Receiver = async (rows) =>
      !!this.head || next(this.keepsBlocks ? (rows as Uint8Array[]).map(asBuffer) : rows);
    // With no room until its rows have moved on, the reader reports a bad row in its place among them.
    this.leg = new Leg([{ ...plan, open }], pass, surroundings, 1);
  }

  get rest(): Rest | undefined {
    return this.cursor?.rest();
  }

  async read({ block, start, nextLine }: Order & { type: 'block' }): Promise<boolean> {
    if (this.head) await this.leg.push(this.head.map(chunkOf));
    this.head = undefined;
    if (start) this.cursor?.seek(start.line, start.offset);
    const isWanted = await this.leg.push([chunkOf(block)]);
    if (!isWanted || nextLine === undefined || this.rest?.line === nextLine) return isWanted;
    // The next block is being read already. If it began within a record, its rows would be wrong.
    const message = `the input was cut before line ${nextLine}, where the reader sees no end of a record.`;
    throw fault('ERR_WORKER_DIED', NAME, `${message} Put the reader above ${NAME}.`, { line: nextLine });
  }

  /** The same reader, but with callbacks that report to the main thread. */
  private remake(reader: Plan, { hasRejects, head, notify }: ReadingRules): Plan {
    const { make } = recipeOf(reader) as Recipe;
    const settings = { ...settingsOf(reader) };
    // The main thread has given each line its end.
    if (settings.lines) settings.lines = false;
    if (hasRejects || settings.on_error)
      settings.on_error = (error) => void (this.head || notify('reject', error));
    if (reader.name !== '$split')
      settings.on_warning = (warning) => void (this.head || notify('doubt', warning));
    if (head && settings.on_table) settings.on_table = () => {};
    return planOf(NAME, make(settings));
  }
}

function chunkOf({ bytes, isText }: Block): string | Uint8Array {
  return isText ? asBuffer(bytes).toString('utf16le') : asBuffer(bytes);
}
