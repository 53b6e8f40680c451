import { fault } from '../../../../core/errors';
import { show } from '../../../../core/show';
import { DELIMITERS, MOST_TITLES, PARSE_CSV, type Dialect } from '../basics/dialect';
import type { Tally } from './tally';

/** The case for one delimiter. */
interface Candidate {
  index: number;
  /** The first record that has it. Those above would be titles. */
  start: number;
  /** Its weight in that record. */
  weight: number;
  /** The later records that lack it. */
  absent: number;
  /** How well the records from there on agree. */
  score: number;
}

const INDICES = [0, 1, 2, 3];

/** The delimiter of an ordinary file, which is plain from the header and a row. Rows then need not wait. */
export function earlyChoice(tallies: readonly Tally[], { strict }: Dialect): string | undefined {
  if (strict && tallies.length === 1) return onlyDelimiter(tallies[0]);
  const seen = INDICES.filter((index) => tallies.some(({ counts }) => counts[index] > 0));
  const hasOnlyOne = seen.length === 1;
  const isSteady = (index: number) =>
    tallies.every(({ counts }) => counts[index] === tallies[0].counts[index]);
  if (tallies.length === 3 && hasOnlyOne && isSteady(seen[0])) return DELIMITERS[seen[0]];
  const start = tallies.findIndex(({ weights }) => weights.some((weight) => weight > 0));
  if (!isInReach(tallies, start) || start !== tallies.length - 2) return undefined;
  if (start > 0 && !isSetOff(tallies, start)) return undefined;
  const [header, row] = tallies.slice(start);
  const weighty = INDICES.filter((index) => header.weights[index] > 0);
  const agreeing = weighty.filter((index) => row.counts[index] === header.counts[index]);
  if (agreeing.length === 1) return DELIMITERS[agreeing[0]];
  return hasOnlyOne && row.counts[seen[0]] > 0 ? DELIMITERS[seen[0]] : undefined;
}

/** The delimiter that gives the most regular table. Two that are as good are an error. */
export function finalChoice(tallies: readonly Tally[], { strict, skip }: Dialect): string {
  if (isDecimalColumn(tallies) && !strict) return ';';
  let candidates = INDICES.flatMap((index) => candidateOf(tallies, index) ?? []);
  if ((strict || skip !== undefined) && candidates.some(({ start }) => start === 0)) {
    candidates = candidates.filter(({ start }) => start === 0);
  }
  const [best, ...others] = candidates.sort((a, b) => b.score - a.score || b.weight - a.weight);
  if (!best) return DELIMITERS[0];
  const isWeightless = tallies.every(({ weights }) => weights[best.index] === 0);
  const rival = others.find(({ score, weight, absent }) =>
    isWeightless && weight > 0 && absent === 0 ? true : score === best.score && weight === best.weight,
  );
  if (!rival) return DELIMITERS[best.index];
  if (rival.weight > best.weight && rival.start === best.start) return DELIMITERS[rival.index];
  const { line } = tallies[Math.max(best.start, rival.start)];
  const [one, other] = [best, rival].map(({ index }) => show(DELIMITERS[index]));
  const message = `line ${line} and those below can be split at ${one} as well as at ${other}. Set delimiter to say which.`;
  throw fault('ERR_AMBIGUOUS_DELIMITER', PARSE_CSV, message, { line });
}

/** The one delimiter in a record, decimal commas aside. */
function onlyDelimiter({ counts, decimals }: Tally): string | undefined {
  const others = INDICES.filter((index) => counts[index] > (index === 0 ? decimals : 0));
  if (others.length === 0) return decimals > 0 ? ',' : undefined;
  return others.length === 1 ? DELIMITERS[others[0]] : undefined;
}

function candidateOf(tallies: readonly Tally[], index: number): Candidate | undefined {
  const start = tallies.findIndex(({ counts }) => counts[index] > 0);
  if (!isInReach(tallies, start)) return undefined;
  const counts = tallies.slice(start).map((tally) => tally.counts[index]);
  const present = counts.filter((count) => count > 0).length;
  const absent = counts.length - present;
  // To make titles of the records above, it must show a table, unless there is one title with no claim of its own.
  const isBelowPlainTitle = start === 1 && tallies[0].weights.every((weight) => weight === 0);
  if (start > 0 && (present <= absent || (present < 2 && !isBelowPlainTitle))) return undefined;
  // Lines without it above and among the others are the values of one column, some of which hold it.
  const isPatchy = absent > 0 && (counts.indexOf(0) < present || present <= 2 * absent);
  if (start > 0 && isPatchy && DELIMITERS[index] !== '\t' && !isSetOff(tallies, start)) return undefined;
  const agreeing = counts.filter((count) => count === counts[0]).length;
  return {
    index,
    start,
    absent,
    weight: tallies[start].weights[index],
    score: present + agreeing - 2 * absent,
  };
}

function isInReach(tallies: readonly Tally[], start: number): boolean {
  return start >= 0 && tallies.slice(0, start).filter(({ isProse }) => !isProse).length <= MOST_TITLES;
}

/** Whether a table plainly starts at this record: below a sentence or an empty line, or with words above numbers. */
function isSetOff(tallies: readonly Tally[], start: number): boolean {
  const [above, header, row] = tallies.slice(start - 1);
  return header.isAfterGap || above.isProse || (!header.hasDigits && row?.hasDigits === true);
}

/** One column of numbers with decimal commas under a name: a semicolon file that had no use for a semicolon. */
function isDecimalColumn(tallies: readonly Tally[]): boolean {
  const marks = tallies.map(({ counts }) => counts.reduce((sum, count) => sum + count));
  return (
    marks[0] === 0 &&
    marks.includes(1) &&
    tallies.every(({ decimals, isAmount }, at) => marks[at] === 0 || (marks[at] === decimals && isAmount))
  );
}
