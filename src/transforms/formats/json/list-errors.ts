import { fault, type SteamductError } from '../../../core/errors';
import { show } from '../../../core/show';
import { countLineEnds } from '../reading/line-ends';
import type { Origin } from '../reading/outbox';
import { Grammar } from './grammar';

/** The name in the errors of `$parse_json_list`. */
export const PARSE_JSON_LIST = '$parse_json_list';

/** The error for a fault after which nothing can be read. `problem` follows the name of the line. */
export function notJson(
  line: number,
  problem: string,
  fix = 'The input must be one JSON document.',
): SteamductError {
  return fault('ERR_BAD_JSON', PARSE_JSON_LIST, `line ${line} ${problem}. ${fix}`, { line });
}

/** The error for input that ends too early. */
export function cutShort(line: number, place: string): SteamductError {
  return notJson(line, `ends the input ${place}`, 'Check that the file or download is complete.');
}

/** The error for an element whose end is clear, and which is no JSON. */
export function badElement(origin: Origin, cause: Error): SteamductError {
  const { firstLine, raw } = origin;
  // The blank ends a number or a word.
  const { line, problem } = firstProblem(`${raw} `, firstLine) ?? { line: firstLine, problem: 'is not JSON' };
  const fix = 'on_error takes bad elements and lets the run go on.';
  const message = `line ${line} ${problem}, in the element ${show(raw)}. ${fix}`;
  return fault('ERR_BAD_JSON', PARSE_JSON_LIST, message, { line, raw, cause });
}

/** The error for the start of an element that has no clear end, if there is a fault in it. */
export function brokenElement({ firstLine, raw }: Origin): SteamductError | undefined {
  const found = firstProblem(raw, firstLine);
  return (
    found &&
    notJson(found.line, found.problem, `The element that starts at line ${firstLine} has no clear end.`)
  );
}

function firstProblem(text: string, firstLine: number): { line: number; problem: string } | undefined {
  const grammar = new Grammar();
  const index = grammar.read(text, 0);
  const { problem } = grammar;
  return problem === undefined
    ? undefined
    : { line: firstLine + countLineEnds(text.slice(0, index)), problem };
}
