import { badArgument, checkChoice, readSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/** The settings of `$sample`. */
export interface SampleSettings {
  /** Any number. With one seed a run repeats, and a smaller `p` keeps a subset of what a larger keeps. */
  seed?: number;
  /** Always keep the first item. Default false. */
  headers?: boolean;
}

/**
 * Keeps each item with probability `p`.
 * @example $sample(0.01, { seed: 7, headers: true })
 */
export function $sample<T>(p = 0.5, settings: SampleSettings = {}): Step<T> {
  p ??= 0.5;
  if (typeof p !== 'number' || !(p >= 0 && p <= 1)) {
    throw badArgument('$sample', 'p', 'a number from 0 to 1', p);
  }
  settings = readSettings('$sample', settings, ['seed', 'headers']);
  const { seed, headers = false } = settings;
  if (seed !== undefined && typeof seed !== 'number') throw badArgument('$sample', 'seed', 'a number', seed);
  checkChoice('$sample', 'headers', headers, [true, false]);
  return defineStep('$sample', () => {
    const random = seed === undefined ? Math.random : seeded(seed);
    let isHeader = headers;
    return {
      item(item, send) {
        // One draw for each item, whatever the settings, is what makes samples nest.
        if (random() < p || isHeader) send(item);
        isHeader = false;
      },
    };
  });
}

/** Numbers from 0 up to 1: a hash of a counter, keyed with all 64 bits of the seed, so fractions count too. */
function seeded(seed: number): () => number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed === 0 ? 0 : seed);
  const inner = mix(bits.getInt32(0));
  const outer = mix(bits.getInt32(4) + inner + 1);
  let counter = 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return (mix(mix(counter ^ inner) ^ outer) >>> 0) / 2 ** 32;
  };
}

/** Spreads each bit of a 32-bit number over all the others, with the constants of MurmurHash3. */
function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
