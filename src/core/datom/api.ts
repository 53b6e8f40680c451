import { badArgument, checkChoice, readSettings } from '../check';
import { addHidden, boundMethods } from './bind';
import { change, propertyKey, setter, type Modifier } from './change';
import { create, DEFAULTS, type DatomSettings, type Settings } from './create';
import { Cupofdatom } from './cup';
import { Dataclass, thawInstance } from './dataclass/dataclass';
import { makeEmitter, type Xemitter } from './emitter';
import { isDatom, isSystemSigil, keyFor } from './keys';
import { matchesAny } from './select';
import type { AnyDatom, Changed, Created, DatomOf, Draft, Frozen, Key } from './types';
import type { Literal, Merged, Others, Selected, Thawed, Without } from './types';
import type { Fields } from './values/containers';
import { copy, freezeDeep } from './values/copy';
import { merge } from './values/merge';
import { VNR } from './vnr';

/** The methods of a `Datom` instance, bound to it. */
export type Exported<T> = Omit<T, 'export' | 'settings'>;

/** A key, or a text that only the run can check. */
type Checked<K extends string> = K extends Key ? K : string extends K ? K : Key;

/**
 * The datom functions under settings of your choice.
 * @example const { new_datom, lets } = new Datom({ merge_values: false });
 */
export class Datom<Merges extends boolean = true> {
  /** The settings, with the defaults filled in. */
  readonly settings: Settings;

  /** The same as the export of that name. */
  declare readonly Cupofdatom: typeof Cupofdatom;
  /** The same as the export of that name. */
  declare readonly VNR: typeof VNR;

  constructor(settings?: DatomSettings<Merges> | null) {
    const given = Object.entries(readSettings('Datom', settings, Object.keys(DEFAULTS))).filter(
      ([, value]) => value !== undefined,
    );
    for (const [name, value] of given) checkChoice('Datom', name, value, [true, false]);
    this.settings = Object.freeze({ ...DEFAULTS, ...Object.fromEntries(given) });
    addHidden(this, { Cupofdatom, VNR, ...boundMethods(this) });
  }

  /** The methods, also those of a subclass, in a plain object, with `Cupofdatom` and `VNR`. */
  export(): Exported<this> {
    const methods = boundMethods(this);
    delete methods.export;
    return { Cupofdatom: this.Cupofdatom, VNR: this.VNR, ...methods } as Exported<this>;
  }

  /** Makes a datom. `others` are merged in; nothing overrides the key. */
  new_datom<K extends string, V = undefined, O extends Others = []>(
    key: Checked<K>,
    value?: V,
    ...others: O
  ) {
    const d: unknown = create('new_datom', this.settings, key, value, others);
    return d as Created<string extends K ? Key : K, V, O, Merges>;
  }

  /** Makes the datom `^name`. */
  new_single_datom<N extends string, V = undefined, O extends Others = []>(name: N, value?: V, ...others: O) {
    return named('new_single_datom', this, '^', name, value, others) as Created<`^${N}`, V, O, Merges>;
  }

  /** Makes the datom `<name`, which opens a region. */
  new_open_datom<N extends string, V = undefined, O extends Others = []>(name: N, value?: V, ...others: O) {
    return named('new_open_datom', this, '<', name, value, others) as Created<`<${N}`, V, O, Merges>;
  }

  /** Makes the datom `>name`, which closes a region. */
  new_close_datom<N extends string, V = undefined, O extends Others = []>(name: N, value?: V, ...others: O) {
    return named('new_close_datom', this, '>', name, value, others) as Created<`>${N}`, V, O, Merges>;
  }

  /** Makes the datom `~name`. */
  new_system_datom<N extends string, V = undefined, O extends Others = []>(name: N, value?: V, ...others: O) {
    return named('new_system_datom', this, '~', name, value, others) as Created<`~${N}`, V, O, Merges>;
  }

  /** Makes a datom with `$fresh: true`. */
  new_fresh_datom<K extends string, V = undefined, O extends Others = []>(
    key: Checked<K>,
    value?: V,
    ...others: O
  ) {
    const d: unknown = create('new_fresh_datom', this.settings, key, value, [...others, { $fresh: true }]);
    return d as Created<string extends K ? Key : K, V, [...O, { $fresh: true }], Merges>;
  }

  /** Another name for `new_fresh_datom`. */
  fresh_datom<K extends string, V = undefined, O extends Others = []>(
    key: Checked<K>,
    value?: V,
    ...others: O
  ) {
    return this.new_fresh_datom<K, V, O>(key, value, ...others);
  }

  /** Makes a datom whose `$value` is the datom `d`. */
  wrap_datom<K extends string, D extends { readonly $key: string }>(key: Checked<K>, d: D) {
    if (!isDatom(d)) throw badArgument('wrap_datom', 'what is wrapped', 'a datom', d);
    const wrapper: unknown = create('wrap_datom', this.settings, key, undefined, [{ $value: d }]);
    return wrapper as DatomOf<string extends K ? Key : K, { $value: D }>;
  }

  /** Makes the datom `^text`. */
  new_text_datom<V, O extends Others = []>(value: V, ...others: O) {
    return named('new_text_datom', this, '^', 'text', value, others) as Created<'^text', V, O, Merges>;
  }

  /** Makes the datom `~end`. */
  new_end_datom() {
    return named('new_end_datom', this, '~', 'end', undefined, []) as DatomOf<'~end'>;
  }

  /** Makes the datom `~warning`, with `d` as its `$value`. */
  new_warning<R, D = undefined, O extends Others = []>(ref: R, message: string, d?: D, ...others: O) {
    const fields = d === undefined ? { ref, message } : { ref, message, $value: d };
    const warning = named('new_warning', this, '~', 'warning', undefined, [fields, ...others]);
    return warning as DatomOf<'~warning', Merged<{ ref: R; message: string; $value: D }, O>>;
  }

  /** Freezes plain objects and arrays in place, to any depth. */
  freeze<T>(value: T): Frozen<T> {
    if (this.settings.freeze) freezeDeep('freeze', value);
    return value as Frozen<T>;
  }

  /** A deep mutable copy. */
  thaw<T>(value: T): Thawed<T> {
    const thawed = value instanceof Dataclass ? thawInstance('thaw', value) : copy('thaw', value, false);
    return thawed as Thawed<T>;
  }

  /** A copy of `d` with the changes that the modifier makes to its draft. */
  lets<T extends object>(d: T, modifier?: (draft: Draft<T>) => unknown): T {
    return change('lets', this.settings, d, modifier as Modifier | undefined) as T;
  }

  /** A copy of `d` with one property set, or with objects merged in. */
  set<T extends object, P extends string | number, V>(d: T, key: P, value: V): Changed<T, [Record<P, V>]>;
  set<T extends object, O extends Others>(d: T, ...objects: O): Changed<T, O>;
  set(d: object, ...args: unknown[]): unknown {
    return change('set', this.settings, d, args.length > 0 ? setter(args) : undefined);
  }

  /** A copy of `d` without one property. */
  unset<T extends object, P extends string | number>(d: T, key: P) {
    const name = propertyKey('unset', key);
    return change('unset', this.settings, d, (draft) => delete draft[name]) as Without<T, P>;
  }

  /** A copy of `d` marked as processed, with `others` merged in. */
  stamp<T extends object, O extends Others = []>(d: T, ...others: O) {
    const mark: Modifier = (draft) => void (merge('stamp', draft, others).$stamped = true);
    return change('stamp', this.settings, d, mark) as Changed<T, [...O, { $stamped: true }]>;
  }

  /** A copy of `d` without its stamp. */
  unstamp<T extends object>(d: T) {
    return change('unstamp', this.settings, d, (draft) => delete draft.$stamped) as Without<T, '$stamped'>;
  }

  /** Whether a value is a plain object whose `$key` is a sigil and a name. */
  is_datom(value: unknown): value is AnyDatom {
    return isDatom(value);
  }

  /** Whether a value is a datom with the sigil `~`, `[` or `]`. */
  is_system(value: unknown): boolean {
    return isDatom(value) && isSystemSigil(value.$key[0]);
  }

  /** Whether `$stamped` is set. */
  is_stamped(value: unknown): boolean {
    return Boolean((value as Fields | undefined)?.$stamped);
  }

  /** Whether `$fresh` is set. */
  is_fresh(value: unknown): boolean {
    return Boolean((value as Fields | undefined)?.$fresh);
  }

  /** Whether `$dirty` is set. */
  is_dirty(value: unknown): boolean {
    return Boolean((value as Fields | undefined)?.$dirty);
  }

  /** Whether `d` is a datom whose whole key one of the selectors matches. */
  select<D, S extends string>(d: D, ...selectors: (S & Literal<S>)[]): d is D & Selected<D, S>;
  select(d: unknown, ...selectors: string[]): boolean;
  select(d: unknown, ...selectors: string[]): boolean {
    return matchesAny('select', d, selectors);
  }

  /** Makes an emitter with listeners of its own. */
  new_xemitter(): Xemitter {
    return makeEmitter(this.settings);
  }
}

function named(
  where: string,
  { settings }: { settings: Settings },
  sigil: '^' | '<' | '>' | '~',
  name: string,
  value: unknown,
  others: Others,
): unknown {
  return create(where, settings, keyFor(where, sigil, name), value, others);
}
