import { badArgument } from '../../../core/check';
import { hasMethod } from '../../../core/shapes';

/** A validator after the Standard Schema specification, such as those of zod, valibot and arktype. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: (value: unknown) => Verdict<unknown> | Promise<Verdict<unknown>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** What a schema makes of a good value. */
export type SchemaOutput<Schema> = Schema extends StandardSchema<infer Output> ? Output : never;

/** A schema's answer. */
export type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** One thing that a schema finds wrong. */
export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

const MOST_ISSUES_SHOWN = 3;

/** Whether a value is a Standard Schema. Those of arktype are functions too, so ask this first. */
export function isSchema(value: unknown): value is StandardSchema {
  return hasMethod((value as Partial<StandardSchema> | null | undefined)?.['~standard'], 'validate');
}

/** Refuses anything but a Standard Schema. */
export function checkSchema(where: string, what: string, value: unknown): void {
  if (isSchema(value)) return;
  throw badArgument(where, what, 'a Standard Schema, such as one of zod, valibot or arktype', value);
}

/** The keys that lead to the value at fault. */
export function keysOf({ path = [] }: Issue): string[] {
  // Not `map`: arktype's paths are of a subclass whose constructor takes the keys.
  return Array.from(path, (part) => String(typeof part === 'object' ? part.key : part));
}

/** The first issues in words, each after its place. */
export function wordIssues(issues: readonly Issue[]): string {
  const shown = [...issues].slice(0, MOST_ISSUES_SHOWN).map((issue) => {
    const place = keysOf(issue).join('.');
    return place === '' ? issue.message : `${place}: ${issue.message}`;
  });
  const left = issues.length - shown.length;
  return shown.join('; ') + (left > 0 ? `; and ${left} more` : '');
}
