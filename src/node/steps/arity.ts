// The number of a callback's parameters chooses its form. Overloads cannot say that, since a callback keeps
// the parameter types of an overload that failed, and a plain union gives none where both forms would fit.
// So these types use one rule: signatures that differ in their type parameters offer no parameter types.

/** A function in one of two forms, told apart by the number of its parameters. */
export type ByArity<Short extends unknown[], Long extends unknown[], Result> =
  ((...args: Short) => Result) | Longer<Short, Long, Result>;

/** Offers the types of `Long` only to a function with too many parameters for `Short`. */
export type Longer<Short extends unknown[], Long extends unknown[], Result> =
  { <Decoy extends never>(...args: Short): Decoy; (...args: Long): Result } | Silent<Long, Result>;

/** Accepts a function, but offers it no types. */
export interface Silent<Args extends unknown[], Result> {
  (...args: Args): Result;
  <Decoy>(...args: Filled<Args, Decoy>): Result;
}

type Filled<Args extends unknown[], T> = { [Index in keyof Args]: T };
