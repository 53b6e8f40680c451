import { codeAt } from '../../../core/code-at';
import type { Digits } from './radix';

/** Texts as digits: four characters to one where all are below 256, and otherwise two. */
export class TextDigits implements Digits {
  constructor(private readonly texts: readonly string[]) {}

  read(order: Uint32Array, digits: Uint32Array, from: number, to: number, depth: number): number {
    const { texts } = this;
    let longest = 0;
    for (let index = from; index < to; index++) {
      const text = texts[order[index]];
      const first = codeOrZero(text, depth);
      const second = codeOrZero(text, depth + 1);
      const third = codeOrZero(text, depth + 2);
      const fourth = codeOrZero(text, depth + 3);
      if ((first | second | third | fourth) > 255) return this.readWide(order, digits, from, to, depth);
      digits[index] = (first << 24) | (second << 16) | (third << 8) | fourth;
      if (text.length > longest) longest = text.length;
    }
    if (longest > depth) return depth + 4;
    // All have ended, and can differ only in how many zeros they end with.
    for (let index = from; index < to; index++) digits[index] = texts[order[index]].length;
    return -1;
  }

  compare(a: number, b: number, depth: number): number {
    const one = this.texts[a];
    const other = this.texts[b];
    const length = Math.min(one.length, other.length);
    for (let at = depth; at < length; at++) {
      const order = codeAt(one, at) - codeAt(other, at);
      if (order !== 0) return order;
    }
    return one.length - other.length;
  }

  private readWide(order: Uint32Array, digits: Uint32Array, from: number, to: number, depth: number): number {
    for (let index = from; index < to; index++) {
      const text = this.texts[order[index]];
      digits[index] = (codeOrZero(text, depth) << 16) | codeOrZero(text, depth + 1);
    }
    return depth + 2;
  }
}

/** Numbers as two digits each. */
export class NumberDigits implements Digits {
  constructor(private readonly numbers: readonly number[]) {}

  read(order: Uint32Array, digits: Uint32Array, from: number, to: number, depth: number): number {
    for (let index = from; index < to; index++) digits[index] = digitOf(this.numbers[order[index]], depth);
    return depth === 0 ? 1 : -1;
  }

  compare(a: number, b: number): number {
    const { numbers } = this;
    return numbers[a] < numbers[b] ? -1 : numbers[a] > numbers[b] ? 1 : 0;
  }
}

const BITS = new DataView(new ArrayBuffer(8));

/** The first or second half of 64 bits that are in the order of the numbers. Take it as unsigned. */
export function digitOf(number: number, half: number): number {
  // Adding zero makes 0 of -0.
  BITS.setFloat64(0, number + 0);
  const bits = BITS.getInt32(4 * half);
  return number < 0 ? ~bits : half === 0 ? bits ^ (1 << 31) : bits;
}

function codeOrZero(text: string, at: number): number {
  return at < text.length ? codeAt(text, at) : 0;
}
