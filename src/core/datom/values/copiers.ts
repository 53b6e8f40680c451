// A loop that copies any object pays for a look-up at each property, several times the cost of an object literal.
// So each list of keys that keeps coming gets a function of its own, which builds its copies with one literal.
import { generate } from '../../generate';
import type { Fields } from './containers';

/** How to copy: frozen, thawed, or thawed with each inner original and its copy noted in this list. */
export type Manner = boolean | object[];

/** Copies an object of one shape, or gives undefined if it is no plain object of this realm. */
type Copier = (source: Fields, manner: Manner, depth: number) => Fields | undefined;

/** Copies an object found in a property. */
type CopyInner = (value: object, manner: Manner, depth: number) => unknown;

const USES_BEFORE_COMPILING = 500;
const MOST_KEYS = 64;
const MOST_SHAPES = 4096;

/** A list of keys, as a node in the tree of all such lists. */
class Shape {
  copier: Copier | undefined = undefined;
  uses = 0;
  /** The two branches looked up last, which mostly spare the look-up: a datom and what it holds take turns. */
  latest: Shape | undefined = undefined;
  former: Shape | undefined = undefined;
  branches: Map<string, Shape> | undefined = undefined;

  constructor(
    readonly lastKey: string,
    readonly size: number,
  ) {}
}

const root = new Shape('', 0);
let shapeCount = 0;

/** The copier for the keys of `source`, once they have come often enough. */
export function copierFor(source: Fields, copyInner: CopyInner): Copier | undefined {
  let shape: Shape | undefined = root;
  for (const key in source) {
    if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
    const latest: Shape | undefined = shape.latest;
    shape = latest !== undefined && latest.lastKey === key ? latest : branch(shape, key);
    if (shape === undefined) return undefined;
  }
  if (shape.copier === undefined && ++shape.uses === USES_BEFORE_COMPILING) {
    shape.copier = compile(Object.keys(source), copyInner);
  }
  return shape.copier;
}

function branch(shape: Shape, key: string): Shape | undefined {
  if (shape.former !== undefined && shape.former.lastKey === key) return shape.former;
  if (shape.size === MOST_KEYS) return undefined;
  shape.branches ??= new Map();
  let next = shape.branches.get(key);
  if (next === undefined) {
    // Objects used as dictionaries bring new keys without end. Starting afresh bounds the tree.
    if (++shapeCount > MOST_SHAPES) {
      root.branches?.clear();
      root.latest = root.former = undefined;
      shapeCount = 0;
    }
    shape.branches.set(key, (next = new Shape(key, shape.size + 1)));
  }
  shape.former = shape.latest;
  return (shape.latest = next);
}

/** The keys go in as arguments, so the source holds no text of the user's. */
function compile(keys: string[], copyInner: CopyInner): Copier | undefined {
  const each = (write: (n: number) => string) => keys.map((_, n) => write(n)).join('\n');
  const source = `
    ${each((n) => `const k${n} = keys[${n}];`)}
    return (source, manner, depth) => {
      ${each((n) => `const v${n} = source[k${n}];`)}
      if (Object.getPrototypeOf(source) !== Object.prototype) return undefined;
      return {
        ${each((n) => `[k${n}]: typeof v${n} === 'object' && v${n} !== null ? copy(v${n}, manner, depth) : v${n},`)}
      };
    };`;
  return generate<Copier>({ keys, copy: copyInner }, source);
}
