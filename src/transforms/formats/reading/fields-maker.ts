import { generate } from '../../../core/generate';
import { keepOrder, losesOrder } from '../tabular/column-order';

type Maker<Cell> = (cells: readonly Cell[]) => Record<string, Cell>;

const ROWS_BEFORE_GENERATING = 500;
const MOST_GENERATED_FIELDS = 128;

/** Gives what makes an object of a row that has a cell for each name. */
export function fieldsMaker<Cell = string>(given: readonly string[]): Maker<Cell> {
  // Names that were cut from a text with two bytes a character would keep that form as keys, and slow their users.
  const names: string[] = JSON.parse(JSON.stringify(given));
  const make = maturing<Cell>(names);
  if (!losesOrder(names)) return make;
  const mark = keepOrder(names);
  return (cells) => {
    const fields = make(cells);
    mark(fields);
    return fields;
  };
}

function maturing<Cell>(names: readonly string[]): Maker<Cell> {
  let make = looping<Cell>(names);
  let rows = 0;
  return (cells) => {
    if (++rows === ROWS_BEFORE_GENERATING && names.length > 0 && names.length <= MOST_GENERATED_FIELDS)
      make = generated<Cell>(names) ?? make;
    return make(cells);
  };
}

function looping<Cell>(names: readonly string[]): Maker<Cell> {
  // In a copy of this, `__proto__` is an own property already, and can be assigned like any other.
  const template = Object.fromEntries(names.map((name) => [name, '' as Cell]));
  return (cells) => {
    const fields = { ...template };
    for (let index = 0; index < names.length; index++) fields[names[index]] = cells[index];
    return fields;
  };
}

/**
 * The loop written out, which is several times as fast. Its source holds no text of the input. It copies a template:
 * once some objects of a literal have been kept for a while, V8 makes all later ones in its old generation.
 */
function generated<Cell>(names: readonly string[]): Maker<Cell> | undefined {
  const constants = names.map((_, n) => `name${n} = names[${n}]`);
  const blanks = names.map((_, n) => `[name${n}]: ''`);
  const assignments = names.map((_, n) => `fields[name${n}] = cells[${n}];`);
  // V8 remembers a computed key only if the string has served as a key, which one cut from the input has not.
  const keys = names.map((name) => Object.keys({ [name]: 0 })[0]);
  return generate<Maker<Cell>>(
    { names: keys },
    `const ${constants}, template = { ${blanks} };
    return (cells) => { const fields = { ...template }; ${assignments.join(' ')} return fields; };`,
  );
}
