import { badArgument, checkChoice, readSettings } from '../check';
import { fault } from '../errors';
import { isPlainObject } from '../shapes';
import { show } from '../show';
import { refuseAsync } from './change';
import { create, DEFAULTS } from './create';
import { isDatom, keyFor } from './keys';
import type { AnyDatom, Sigil } from './types';
import { copy } from './values/copy';

/** How a `Cupofdatom` treats its parts. */
export interface CupSettings {
  /** Whether plain objects are attributes, and not content. Default true. */
  absorb?: boolean;
}

/** What a name given to `cram` stands for. */
export interface ReadName {
  name: string;
  attributes?: object;
}

/**
 * Builds nested datoms, and gives them as a flat list. `Other` is the type of what function parts return.
 * @example cup.cram('p', { lang: 'en' }, 'Hello, ', () => cup.cram('em', 'world'));
 */
export class Cupofdatom<Other = never> {
  readonly #absorbs: boolean;
  readonly #items: unknown[] = [];

  constructor(settings?: CupSettings | null) {
    const { absorb = true } = readSettings('Cupofdatom', settings, ['absorb']);
    checkChoice('Cupofdatom', 'absorb', absorb, [true, false]);
    this.#absorbs = absorb;
  }

  /** Adds `^name`, or with content `<name`, the content and `>name`. A null name adds the content alone. */
  cram(name: string | null, ...parts: unknown[]): void {
    const isAttributes = (part: unknown) => this.#absorbs && isPlainObject(part);
    const attributes = parts.filter(isAttributes);
    const content = parts.filter((part) => !isAttributes(part));
    const start = this.#items.length;
    try {
      if (name !== null) this.#addElement(name, attributes, content);
      else if (attributes.length > 0) throw homeless(attributes[0]);
      else for (const part of content) this.#addContent(part);
    } catch (error) {
      // A failed call must leave no region open.
      this.#items.length = start;
      throw error;
    }
  }

  /** All that was crammed so far, as a new flat list. */
  expand(): (AnyDatom | Other)[] {
    return [...this.#items] as (AnyDatom | Other)[];
  }

  /** Override it to let a name such as `div#id.class` set attributes. Those given to `cram` win. */
  read_name(name: string): ReadName {
    return { name };
  }

  #addElement(written: string, attributes: unknown[], content: unknown[]): void {
    if (typeof written !== 'string') keyFor('cram', '^', written);
    const read = this.read_name(written);
    if (!isPlainObject(read as unknown)) {
      throw badArgument('cram', 'the result of read_name', '{ name, attributes }', read);
    }
    const datom = (sigil: Sigil, others: unknown[]) =>
      create('cram', DEFAULTS, keyFor('cram', sigil, read.name), undefined, others);
    const opener = datom('<', [read.attributes, ...attributes]);
    const length = this.#items.push(opener);
    for (const part of content) this.#addContent(part);
    if (this.#items.length > length) this.#items.push(datom('>', []));
    else this.#items[length - 1] = datom('^', [opener]);
  }

  #addContent(part: unknown): void {
    if (typeof part !== 'function') return void this.#items.push(asDatom(part));
    refuseAsync('cram', 'a function part', part);
    const length = this.#items.length;
    const result: unknown = part();
    if (this.#items.length === length && result !== null && result !== undefined) this.#items.push(result);
  }
}

function asDatom(part: unknown): AnyDatom {
  if (isDatom(part)) return copy('cram', part, true);
  if (typeof part === 'string') return create('cram', DEFAULTS, '^text', { text: part });
  return create('cram', DEFAULTS, '^value', { $value: part });
}

function homeless(attributes: unknown): Error {
  const fix = 'Give a name, or return the object from a function part to make it content.';
  const problem = `with a null name there is no datom to take the attributes ${show(attributes)}.`;
  return fault('ERR_BAD_ARGUMENT', 'cram', `${problem} ${fix}`);
}
