import { withoutPasswords } from './secrets';

/** The `code` of every error that the library raises. Codes are stable; messages may be reworded. */
export type ErrorCode =
  // Calls
  | 'ERR_BAD_ARGUMENT'
  | 'ERR_BAD_ARITY'
  | 'ERR_BAD_ORDER'
  | 'ERR_BAD_PIPE'
  | 'ERR_ASYNC_FUNCTION'
  | 'ERR_NEEDS_NODE'
  // Steps
  | 'ERR_BAD_ITEM'
  | 'ERR_LATE_SEND'
  | 'ERR_DONE_TWICE'
  | 'ERR_NEVER_DONE'
  // Streams. The first three are Node's own, so that `stream.pipeline` and its kin know them.
  | 'ERR_STREAM_PREMATURE_CLOSE'
  | 'ERR_STREAM_WRITE_AFTER_END'
  | 'ABORT_ERR'
  | 'ERR_LATE_READER'
  | 'ERR_UNKNOWN_TRACK'
  | 'ERR_UNEQUAL_LENGTH'
  | 'ERR_NOT_SORTED'
  | 'ERR_COMMAND_FAILED'
  | 'ERR_WORKER_DIED'
  // Files and URLs
  | 'ERR_NO_MATCH'
  | 'ERR_FILE_CHANGED'
  | 'ERR_BAD_COMPRESSION'
  | 'ERR_RESOURCE_CHANGED'
  | 'ERR_BAD_RANGE'
  | 'ERR_SAME_FILE'
  | 'ERR_SHORT_WRITE'
  | 'ERR_BAD_PROTOCOL'
  | 'ERR_HTTP_STATUS'
  | 'ERR_BAD_REDIRECT'
  | 'ERR_BODY_CUT'
  | 'ERR_TIMEOUT'
  // Text formats
  | 'ERR_BAD_BYTES'
  | 'ERR_TOO_LONG'
  | 'ERR_NO_LINE_END'
  | 'ERR_UNCLOSED_QUOTE'
  | 'ERR_AMBIGUOUS_DELIMITER'
  | 'ERR_BAD_ROW'
  | 'ERR_MISSING_COLUMN'
  | 'ERR_BAD_JSON'
  | 'ERR_MISSING_PATH'
  // Datoms
  | 'ERR_BAD_KEY'
  | 'ERR_BAD_SELECTOR'
  | 'ERR_BAD_FIELD'
  | 'ERR_CYCLE'
  | 'ERR_UNBALANCED_REGION'
  | 'ERR_NO_CONTRACTOR'
  | 'ERR_SECOND_CONTRACTOR';

/** What an error may tell besides its message. */
export interface ErrorDetails {
  /** The line of the input, counted from 1. */
  line?: number;
  /** The text of the bad row. */
  raw?: string;
  /** The name of the column with the bad cell. */
  column?: string;
  /** The HTTP status, or the exit status of a command. */
  status?: number;
  /** The signal that ended a command. */
  signal?: string;
  /** The end of what a command wrote to stderr. */
  stderr?: string;
  cause?: unknown;
}

/** An error raised by the library. */
export interface SteamductError extends Error, ErrorDetails {
  code: ErrorCode;
}

/** Makes a coded error. `where` is the function the user called; `message` gives the bad value and the fix. */
export function fault(
  code: ErrorCode,
  where: string,
  message: string,
  details?: ErrorDetails,
): SteamductError {
  const isCallError = code === 'ERR_BAD_ARGUMENT' || code === 'ERR_BAD_ARITY';
  const error = new (isCallError ? TypeError : Error)(printable(`${where}: ${message}`));
  return Object.assign(error, { code }, details);
}

// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const SHORT: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out control characters. Messages quote the input, which must not steer a terminal or forge a log line. */
export function printable(text: string): string {
  return withoutPasswords(text).replace(
    CONTROL,
    (one) => SHORT[one] ?? `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Gives an error a better message. It stays the same object. */
export function reword(error: Error, message: string): void {
  error.stack = error.stack?.replace(error.message, () => printable(message));
  error.message = printable(message);
}

const OF_THE_INPUT: readonly unknown[] = [
  'ERR_BAD_BYTES',
  'ERR_TOO_LONG',
  'ERR_NO_LINE_END',
  'ERR_UNCLOSED_QUOTE',
  'ERR_AMBIGUOUS_DELIMITER',
  'ERR_BAD_ROW',
  'ERR_BAD_JSON',
  'ERR_BAD_COMPRESSION',
  'ERR_UNBALANCED_REGION',
  'ERR_UNEQUAL_LENGTH',
  'ERR_NOT_SORTED',
  'ERR_COMMAND_FAILED',
] satisfies ErrorCode[];

/** Whether an error is about input that a parser, a check or a command would not have seen, had it not worked ahead. */
export function isInputFault(error: unknown): boolean {
  return OF_THE_INPUT.includes((error as { code?: unknown } | undefined)?.code);
}
