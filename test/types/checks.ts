// What the compile-time tests of the shell check with.
import type { Stream } from 'steamduct';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Proof<A, B> = Same<A, B> extends true ? [] : [never];

/** `is<T>()(value)` compiles only if the type of `value` is exactly `T`. */
export declare function is<Expected>(): <Actual>(value: Actual, ...proof: Proof<Actual, Expected>) => void;

/** `gives<T>()(stream)` compiles only if the items of the stream have exactly the type `T`. */
export declare function gives<Expected>(): <Actual>(
  stream: Actual,
  ...proof: Proof<Actual extends Stream<never, infer Out> ? Out : 'no stream', Expected>
) => void;

export type Row = { id: number; name: string };
export declare const numbers: Stream<never, number>;
export declare const texts: Stream<never, string>;
export declare const bytes: Stream<never, Buffer>;
export declare const rows: Stream<never, Row>;

// @ts-expect-error a number is no string
is<string>()(Math.PI);
// @ts-expect-error `any` does not pass
is<string>()(JSON.parse(''));
// @ts-expect-error the items are numbers
gives<string>()(numbers);
// @ts-expect-error items of `any` do not pass
gives<string>()({} as Stream<never, ReturnType<typeof JSON.parse>>);
