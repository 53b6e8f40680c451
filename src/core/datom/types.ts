/** `^` marks data, `<` opens a region and `>` closes it. `~`, `[` and `]` do the same at system level. */
export type Sigil = '^' | '<' | '>' | '~' | '[' | ']';

/** A sigil and a name. */
export type Key = `${Sigil}${string}`;

/** A datom of which nothing more is known. */
export interface AnyDatom {
  readonly $key: Key;
  readonly [field: string]: unknown;
}

/** A datom with this key and these fields. */
export type DatomOf<K extends string, Fields = unknown> = Flat<
  { readonly $key: K } & Frozen<Without<Fields, '$key'>>
>;

/** Objects that are neither copied nor frozen, as far as a type can tell. */
type Kept = Date | RegExp | { readonly [Symbol.toStringTag]: string } | ((...args: never[]) => unknown);

/** A value that is read-only to any depth. */
export type Frozen<T> = T extends Kept ? T : T extends object ? { readonly [P in keyof T]: Frozen<T[P]> } : T;

/** A value that is writable to any depth. */
export type Thawed<T> = T extends Kept
  ? T
  : T extends object
    ? { -readonly [P in keyof T]: Thawed<T[P]> }
    : T;

/** What the modifier of `lets` gets: the known fields keep their types, and others may be added. */
export type Draft<T> = T extends readonly unknown[] ? Thawed<T> : Thawed<T> & Record<string, unknown>;

/** What may be merged into a datom. */
export type Others = readonly (object | null | undefined)[];

/** `Base` with the objects of a list merged in, later over earlier. */
export type Merged<Base, List> = List extends readonly [infer First, ...infer Rest]
  ? Merged<First extends object ? Overlaid<Base, First> : Base, Rest>
  : Base;

/** The datom that is made of a key, a value and others. */
export type Created<K extends string, Value, List, Merges extends boolean> = DatomOf<
  K,
  Merged<FieldsOf<Value, Merges>, List>
>;

/** `T` with the objects of a list merged in, frozen. */
export type Changed<T, List> = T extends unknown ? Frozen<Merged<T, List>> : never;

/** `T` without one property. */
export type Without<T, Name> = { [P in keyof T as P extends Name ? never : P]: T[P] };

type FieldsOf<Value, Merges> = [Value] extends [undefined]
  ? unknown
  : Merges extends false
    ? { $value: Value }
    : [Value] extends [Kept | readonly unknown[]]
      ? { $value: Value }
      : [Value] extends [object]
        ? Value
        : { $value: Value };

// An index signature or an optional property may be absent, so it replaces nothing.
type Overlaid<Base, Top> = Flat<Without<Base, SureKeys<Top>> & Top>;
type SureKeys<T> = keyof { [P in keyof T as Record<never, never> extends Pick<T, P> ? never : P]: 0 };
type Flat<T> = { [P in keyof T]: T[P] } & {};

/** `S` if it is known to hold no wildcard. */
export type Literal<S extends string> = S extends unknown
  ? (S extends `${infer K}#stamped:*` ? K : S) extends `${string}${'*' | '?'}${string}`
    ? never
    : Record<never, never> extends Record<S, 0>
      ? never
      : S
  : never;

/** The members of `D` that a literal selector matches. */
export type Selected<D, S extends string> = S extends `${infer K}#stamped` | `${infer K}#stamped:*`
  ? WithKey<D, K>
  : S extends `${infer K}#stamped:true`
    ? WithKey<D, K> & { readonly $stamped: true }
    : Unstamped<WithKey<D, S extends `${infer K}#stamped:false` ? K : S>>;

type WithKey<D, K extends string> = unknown extends D
  ? AnyDatom & { readonly $key: K }
  : D extends { readonly $key: infer Own }
    ? [Own] extends [K]
      ? D
      : K extends Own
        ? D & { readonly $key: K }
        : never
    : D extends object
      ? Record<never, never> extends D
        ? D & AnyDatom & { readonly $key: K }
        : never
      : never;

// A type that admits a stamp is narrowed only in part, so that it stays in the `else` branch too.
type Unstamped<D> = D extends { readonly $stamped: true }
  ? never
  : '$stamped' extends keyof D
    ? D & { readonly $stamped?: false }
    : D;
