import { fault } from '../../core/errors';
import type { Plan } from '../../core/step/protocol';
import { recipeOf } from '../../core/step/sharing';
import { NAME } from './messages';

// The user's module may load another copy of the library, so its steps are known by name. One that is not listed
// here is refused.

/** Steps whose output for an item depends on that item alone. */
const STATELESS =
  '$as_json_line $as_line $as_list $as_text $drop $filter $flat_map $map $on_datom $pass $spread $stringify $watch'.split(
    ' ',
  );

/** Writers that begin or end with text of their own, or count their rows. */
const WRITERS = ['$as_csv', '$as_tsv', '$as_json_list'];

/** Steps whose items are pieces of one text. */
const GIVING_TEXT = [...WRITERS, '$as_json_line', '$as_line'];

/** The name of a bare function, or of one that `$`, `$async` or `$map_async` has wrapped. */
const USERS_OWN = /^\$(async|map_async)?\(/;

/** The steps of a module, by role and in their order. */
export interface Program {
  reader: Plan | undefined;
  middle: Plan[];
  writer: Plan | undefined;
  /** Those after the writer. */
  tail: Plan[];
  givesText: boolean;
}

/** Sorts steps by role, and refuses those whose result would depend on how the input is shared out. */
export function assignRoles(plans: readonly Plan[]): Program {
  const reader = plans.length > 0 && recipeOf(plans[0]) ? plans[0] : undefined;
  const others = plans.slice(reader ? 1 : 0);
  const at = others.findIndex(({ name }) => WRITERS.includes(name));
  const [middle, tail] = at < 0 ? [others, []] : [others.slice(0, at), others.slice(at + 1)];
  for (const plan of [...middle, ...tail]) checkStep(plan);
  const writer = at < 0 ? undefined : others[at];
  if (writer?.name === '$as_json_list' && tail.length > 0) {
    throw refusal(writer, `must be the last step. Put ${tail[0].name} below ${NAME}.`);
  }
  return { reader, middle, writer, tail, givesText: GIVING_TEXT.includes(plans.at(-1)?.name ?? '') };
}

function checkStep(plan: Plan): void {
  if (USERS_OWN.test(plan.name) || STATELESS.includes(plan.name)) return;
  if (recipeOf(plan)) throw refusal(plan, `can only be the first step. Move it there, or below ${NAME}.`);
  if (WRITERS.includes(plan.name)) throw refusal(plan, `is a second writer. Put it below ${NAME}.`);
  throw needsAllItems(plan);
}

/** The error for a step that cannot share its work. */
export function needsAllItems(plan: Plan): Error {
  return refusal(
    plan,
    `needs to see all items, but each thread gets only some. Put it above or below ${NAME}.`,
  );
}

function refusal({ name }: Plan, problem: string): Error {
  return fault('ERR_BAD_ARGUMENT', NAME, `${name} ${problem}`);
}
