// Compile-time tests: this file must compile, and each line marked as an error must not.
import { z } from 'zod';
import { $drain, $on_datom, $validate_regions, pull } from 'steamduct/core';
import { Cupofdatom, Dataclass, Datom, is_datom, lets, new_datom, new_open_datom } from 'steamduct/datom';
import { new_warning, new_xemitter, select, set, stamp, thaw, unset, unstamp, VNR } from 'steamduct/datom';
import type { AnyDatom, DatomOf, Declaration, Key } from 'steamduct/datom';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `exactly<T>()(value)` compiles only if the value has just that type. */
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

// @ts-expect-error The helper itself can fail.
exactly<string>()(1);

// A datom's key and fields are known.
const point = new_datom('^point', { x: 1, tags: ['a'] }, { y: 2 });
const word = new_datom('^word', 'a' as string);
exactly<{
  readonly $key: '^point';
  readonly x: number;
  readonly tags: readonly string[];
  readonly y: number;
}>()(point);
exactly<DatomOf<'^word', { $value: string }>>()(word);
exactly<{ readonly $key: '~end' }>()(new_datom('~end'));
exactly<'<p'>()<'<p'>(new_open_datom('p').$key);
exactly<readonly number[]>()(new_datom('^list', [1]).$value);
exactly<Date>()(new_datom('^date', new Date()).$value);
exactly<string>()(new_datom('^a', { x: 1 }, { x: 'later' }).x);
exactly<Key>()<Key>(new_datom(String(1)).$key);
exactly<number>()(new_warning('w1', 'odd', point).$value.x);
exactly<number>()(new Datom({ merge_values: false }).export().new_datom('^a', { x: 1 }).$value.x);
export const anyDatom: AnyDatom = point;
// @ts-expect-error A key needs a sigil.
new_datom('point');
// @ts-expect-error There is no such field.
void point.z;
// @ts-expect-error It is frozen.
point.x = 2;
// @ts-expect-error It is frozen to any depth.
point.tags.push('b');
// @ts-expect-error There is no such setting.
new Datom({ frozen: true });

// Changes keep track of the fields.
exactly<typeof point>()(lets(point, (draft) => (draft.tags.push('b'), (draft.extra = draft.x++))));
exactly<string[]>()(thaw(point).tags);
exactly<string>()(set(point, 'x', String(1)).x);
exactly<number>()(set(point, { z: 1 }).z);
exactly<true>()<true>(stamp(point).$stamped);
// @ts-expect-error A field keeps its type in a draft.
lets(point, (draft) => (draft.x = 'a'));
// @ts-expect-error The field is gone.
void unset(point, 'x').x;
// @ts-expect-error The stamp is gone.
void unstamp(stamp(point)).$stamped;

// A literal selector narrows a union.
type Event = typeof point | typeof word | DatomOf<'~end'>;
export function narrow(d: Event, wide: AnyDatom, unknown: unknown, selector: string) {
  if (select(d, '^point')) exactly<number>()(d.x);
  else exactly<typeof word | DatomOf<'~end'>>()(d);
  if (select(d, '^word#stamped')) exactly<string>()(d.$value);
  if (select(d, '^word', '~end')) void (d.$key satisfies '^word' | '~end');
  // @ts-expect-error It is a point.
  if (select(d, '^point')) void d.$value;
  if (!select(d, '^*')) exactly<Event>()(d);
  if (!select(d, selector)) exactly<Event>()(d);
  if (select(wide, '^a')) void (wide.$key satisfies '^a');
  else exactly<AnyDatom>()(wide);
  if (select(unknown, '^a')) void (unknown.$key satisfies '^a');
  if (is_datom(unknown)) void (unknown.$key satisfies Key);
}

// A datom that may be stamped can also reach the other branch.
export function narrowStamped(d: DatomOf<'^n', { n: number; $stamped?: boolean }> | typeof word) {
  if (select(d, '^n')) return exactly<number>()(d.n);
  // @ts-expect-error It may be a stamped ^n.
  void d.$value;
}

// In a pipeline the function gets the selected member of the union.
declare const events: Event[];
pull(
  events,
  $on_datom('^point', (d, send) => send(set(d, 'x', d.x + 1))),
  $on_datom('^word', (d) => exactly<string>()(d.$value)),
  // @ts-expect-error A word has no x.
  $on_datom('^word', (d) => d.x),
  $validate_regions(),
  $drain(),
);

class Job extends Dataclass {
  static declaration = {
    fields: { name: 'nonempty.text', mail: z.string(), tries: (n: number) => n > 0, parent: Dataclass },
    freeze: 'deep',
  } satisfies Declaration;

  declare readonly name: string;
}
exactly<Job>()(lets(new Job({ name: 'a' }), (draft) => (draft.name = 'b')));
// @ts-expect-error There is no such mode.
void ({ freeze: 'hard' } satisfies Declaration);

exactly<AnyDatom[]>()(new Cupofdatom().expand());
exactly<Promise<unknown[]>>()(new_xemitter().emit(point));
exactly<number[][]>()(VNR.sort([VNR.new_vnr()]));
