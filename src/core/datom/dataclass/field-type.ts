import { fault } from '../../errors';
import { isPlainObject, isThenable } from '../../shapes';
import { show } from '../../show';
import { testFor, TYPE_NAMES } from './type-names';

/** As much of a Standard Schema validator (zod, valibot, arktype) as a data class uses. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Verdict | Promise<Verdict> };
}

interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly Issue[];
}

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** The constructor of a data class. */
export type Maker = new (values?: object) => object;

/** The type of a field: a name such as `'nonempty.text'`, a predicate, a data class or a validator. */
export type FieldType = string | ((value: never) => unknown) | Maker | StandardSchema;

/** A declared field. */
export interface Field {
  kind: 'test' | 'class' | 'validator';
  /** Gives what the field is to hold, or throws. */
  accept(value: unknown): unknown;
}

/** What a field needs to know of data classes. */
export interface Classes {
  isDataclass(type: unknown): type is Maker;
  /** The class of the instance that `values` were thawed from. */
  originOf(values: object): Maker | undefined;
}

type Refusal = (value: unknown, expected: string, cause?: unknown) => Error;

/** Reads the type that the class `where` declares for a field. */
export function readField(where: string, name: string, type: unknown, classes: Classes): Field {
  const refusal: Refusal = (value, expected, cause) => {
    const message = `the field '${name}' must ${expected}, but is ${show(value)}.`;
    return fault('ERR_BAD_FIELD', where, message, cause === undefined ? undefined : { cause });
  };
  const atOnce = <T>(result: T | PromiseLike<T>): T => {
    if (!isThenable(result)) return result;
    // The error below stands for whatever becomes of the promise.
    result.then(undefined, () => {});
    const problem = `the type of the field '${name}' answers with a promise, and a constructor cannot wait.`;
    throw fault('ERR_ASYNC_FUNCTION', where, `${problem} Use a synchronous check.`);
  };
  // Some validators are functions, so they are told apart first.
  if (isValidator(type)) return validatorField((value) => atOnce(type['~standard'].validate(value)), refusal);
  if (classes.isDataclass(type)) return classField(type, classes, refusal);
  if (typeof type === 'function') {
    const expected = `pass ${type.name && type.name !== name ? type.name : 'its test'}`;
    return testField((value) => atOnce(type(value)), expected, refusal);
  }
  const test = typeof type === 'string' ? testFor(type) : undefined;
  if (test) return testField(test, `be of type ${String(type)}`, refusal);
  const fix = `Give a predicate, a data class, a Standard Schema validator or one of these names: ${TYPE_NAMES}.`;
  throw fault('ERR_BAD_ARGUMENT', where, `the field '${name}' has the unknown type ${show(type)}. ${fix}`);
}

function testField(test: (value: unknown) => unknown, expected: string, refusal: Refusal): Field {
  return {
    kind: 'test',
    accept(value) {
      if (test(value)) return value;
      throw refusal(value, expected);
    },
  };
}

function classField(type: Maker, classes: Classes, refusal: Refusal): Field {
  return {
    kind: 'class',
    accept(value) {
      if (value instanceof type) return value;
      if (!isPlainObject(value)) throw refusal(value, `be an instance of ${type.name}, or its fields`);
      const origin = classes.originOf(value);
      try {
        return new (origin && origin.prototype instanceof type ? origin : type)(value);
      } catch (error) {
        if ((error as { code?: string } | undefined)?.code !== 'ERR_BAD_FIELD') throw error;
        throw refusal(value, `be a valid ${type.name} (${(error as Error).message.slice(0, -1)})`, error);
      }
    },
  };
}

function validatorField(validate: (value: unknown) => Verdict, refusal: Refusal): Field {
  return {
    kind: 'validator',
    accept(value) {
      const verdict = validate(value);
      if (!verdict.issues) return verdict.value;
      throw refusal(value, `pass its validator (${describe(verdict.issues[0])})`, verdict.issues);
    },
  };
}

function isValidator(type: unknown): type is StandardSchema {
  return typeof (type as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function';
}

function describe({ message, path = [] }: Issue = { message: 'invalid' }): string {
  const names = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return names.length > 0 ? `at ${names.join('.')}: ${message}` : message;
}
