import { fault, printable, type SteamductError } from '../../../core/errors';
import { isThenable } from '../../../core/shapes';
import type { Host } from '../../../core/step/protocol';
import { detached, detachedRow } from './detach';
import { keysOf, wordIssues, type Issue, type StandardSchema, type Verdict } from './schema';
import { Turns } from './turns';

/** Where a row stands in the input. It is looked at only during the call that gets it. */
export interface Origin {
  readonly firstLine: number;
  readonly raw: string;
}

/** A doubt about how the input was read. The message names the setting that settles it. */
export interface SteamductWarning extends Error {
  name: 'SteamductWarning';
  /** What is in doubt. Each kind is told once in a run. */
  kind: string;
  line: number;
}

/** What the user has asked to be done with rows, bad rows and doubts. */
export interface Handling {
  on_error?(error: SteamductError): unknown;
  on_warning?(warning: SteamductWarning): unknown;
  schema?: StandardSchema;
  detach?: boolean;
}

/** Takes all that a parser finds, and hands it to the user in the order of the input. */
export class Outbox<Row> extends Turns<Row> {
  private readonly warned = new Set<string>();
  private readonly schema: StandardSchema['~standard'] | undefined;
  private readonly detaches: boolean;
  private isSchemaAsync = false;

  constructor(
    private readonly where: string,
    private readonly sendOn: (row: Row) => void,
    private readonly host: Host,
    private readonly handling: Handling,
  ) {
    super(sendOn);
    this.schema = handling.schema?.['~standard'];
    this.detaches = handling.detach === true;
  }

  /** Sends a row, or what the schema makes of it. A parser that takes `schema` must give the origin. */
  send(row: Row, origin?: Origin): void {
    if (this.detaches) row = detachedRow(row);
    if (this.schema) this.validate(this.schema, row, origin as Origin);
    else this.put(row);
  }

  /** Reports a bad row: to `on_error` if there is one, and else by throwing. */
  reject(error: SteamductError): void {
    if (!this.handling.on_error) throw error;
    this.later(() => this.raise(error));
  }

  /** Tells of a doubt, unless one of its kind has been told. */
  warn(kind: string, message: string, line: number): void {
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    const { on_warning } = this.handling;
    const text = printable(`${this.where}: ${message}`);
    if (!on_warning) return this.later(() => this.host.warn?.(text));
    const warning = Object.assign(new Error(text), { name: 'SteamductWarning' as const, kind, line });
    this.call('on_warning', () => on_warning(warning));
  }

  /** Calls the user's function of the setting `what`, after the rows so far and before those to come. */
  call(what: string, call: () => unknown): void {
    this.later(() => this.awaited(what, call()));
  }

  private raise(error: SteamductError): PromiseLike<unknown> | void {
    const { on_error } = this.handling;
    if (!on_error) throw error;
    // Errors are often kept.
    if (error.raw !== undefined) error.raw = detached(error.raw);
    return this.awaited('on_error', on_error(error));
  }

  private awaited(what: string, result: unknown): PromiseLike<unknown> | void {
    if (!isThenable(result)) return;
    const promise = Promise.resolve(result);
    // Its failure is told by whoever waits for it, or else comes second to the error below.
    promise.catch(() => {});
    if (this.host.canWait) return promise;
    throw cannotWait(this.where, what);
  }

  private validate(schema: StandardSchema['~standard'], row: Row, origin: Origin): void {
    if (this.isSchemaAsync) return this.validateLater(() => schema.validate(row), origin);
    const verdict = schema.validate(row);
    if (isThenable(verdict)) {
      verdict.then(undefined, () => {});
      this.isSchemaAsync = true;
      this.validateLater(() => verdict, origin);
    } else if (verdict.issues) this.reject(this.misfit(verdict.issues, origin));
    else this.put(verdict.value as Row);
  }

  /** One row at a time, since such a schema may ask a database. */
  private validateLater(ask: () => Verdict<unknown> | Promise<Verdict<unknown>>, from: Origin): void {
    const origin = { firstLine: from.firstLine, raw: from.raw };
    let verdict: Verdict<unknown> | undefined;
    this.call('schema', () => Promise.resolve(ask()).then((given) => (verdict = given)));
    this.later(() => {
      if (!verdict) throw cannotWait(this.where, 'schema');
      return verdict.issues
        ? this.raise(this.misfit(verdict.issues, origin))
        : void this.sendOn(verdict.value as Row);
    });
  }

  private misfit(issues: readonly Issue[], { firstLine: line, raw }: Origin): SteamductError {
    const [column] = issues.length > 0 ? keysOf(issues[0]) : [];
    const fix = 'on_error takes bad rows and lets the run go on.';
    const message = `line ${line} does not fit the schema (${wordIssues(issues)}). ${fix}`;
    const details = { line, raw, cause: issues, ...(column !== undefined && { column }) };
    return fault('ERR_BAD_ROW', this.where, message, details);
  }
}

/** The error for a function of the user's whose promise nobody would wait for. */
export function cannotWait(where: string, what: string): SteamductError {
  const fix = `Make it synchronous, or take ${where} from 'steamduct', which waits.`;
  return fault('ERR_ASYNC_FUNCTION', where, `${what} is async, and the engine cannot wait for it. ${fix}`);
}
