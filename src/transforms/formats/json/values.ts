import { checkChoice } from '../../../core/check';
import { fault, printable, reword, type SteamductError } from '../../../core/errors';
import { countLineEnds } from '../reading/line-ends';
import type { Origin, Outbox } from '../reading/outbox';
import { checkParserSettings, type ParserSettings, type RecoverySettings } from '../reading/parser';
import { findBigIntegers, quoted, withBigints, type Span } from './big-integers';

/** The settings that the readers of JSON share. */
export interface JsonSettings extends ParserSettings, RecoverySettings {
  /** What becomes of an integer beyond 2^53 - 1. Unset, it is a rounded number, and the first gives a warning. */
  big_integers?: 'bigint' | 'string' | 'error' | 'number';
}

const LONGEST_SHOWN = 40;
const EXACT = "Set big_integers: 'bigint' or 'string' to keep its digits";

/** Checks the settings of a reader of JSON, and gives them without nulls. `own` are those besides the shared ones. */
export function readJsonSettings<Settings extends JsonSettings>(
  where: string,
  given: Settings,
  own: readonly string[],
): Settings {
  const settings = checkParserSettings(where, given, [...own, 'big_integers', 'on_error', 'schema']);
  checkChoice(where, 'big_integers', settings.big_integers ?? 'number', [
    'bigint',
    'string',
    'error',
    'number',
  ]);
  return settings;
}

/** Turns the texts of whole values into rows or bad rows. */
export class Values {
  constructor(
    private readonly where: string,
    private readonly outbox: Outbox<unknown>,
    private bigIntegers: JsonSettings['big_integers'],
    private readonly notJson: (origin: Origin, cause: Error) => SteamductError,
  ) {}

  take(text: string, origin: Origin): void {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (cause) {
      // It quotes the input as it is, and Node prints it. Rewording is slow, since it writes out the stack.
      const { message } = cause as Error;
      if (printable(message) !== message) reword(cause as Error, message);
      return this.outbox.reject(this.notJson(origin, cause as Error));
    }
    const spans = this.bigIntegers === 'number' ? undefined : findBigIntegers(text);
    if (!spans) return this.outbox.send(value, origin);
    if (this.keepsDigits) return this.outbox.send(this.exact(value, text, spans), origin);
    const [[start, end]] = spans;
    const line = origin.firstLine + countLineEnds(text.slice(0, start));
    const digits = text.slice(start, Math.min(end, start + LONGEST_SHOWN));
    const cause = `line ${line} has the integer ${digits}${end - start > LONGEST_SHOWN ? '…' : ''}, which is too big for a number to be exact.`;
    if (this.bigIntegers === 'error') {
      return this.outbox.reject(
        fault('ERR_BAD_JSON', this.where, `${cause} ${EXACT}.`, { line, raw: origin.raw }),
      );
    }
    this.outbox.warn('big_integers', `${cause} ${EXACT}, or 'number' to have it rounded.`, line);
    this.bigIntegers = 'number';
    this.outbox.send(value, origin);
  }

  /** Sends values that stand between commas, unless any is wrong or needs a word. Not for use with a schema. */
  takeAll(text: string): boolean {
    const list = `[${text}]`;
    let values: unknown[];
    try {
      values = JSON.parse(list);
    } catch {
      return false;
    }
    const spans = this.bigIntegers === 'number' ? undefined : findBigIntegers(list);
    if (values.length === 0 || (spans && !this.keepsDigits)) return false;
    if (spans) values = this.exact(values, list, spans) as unknown[];
    for (const value of values) this.outbox.put(value);
    return true;
  }

  private get keepsDigits(): boolean {
    return this.bigIntegers === 'bigint' || this.bigIntegers === 'string';
  }

  private exact(rounded: unknown, text: string, spans: readonly Span[]): unknown {
    const exact: unknown = JSON.parse(quoted(text, spans));
    return this.bigIntegers === 'string' ? exact : withBigints(rounded, exact);
  }
}
