import { badArgument, checkChoice, checkSyncFunction, readSettings } from '../../check';
import { isPlainObject } from '../../shapes';
import type { Fields } from '../values/containers';
import { readField, type Classes, type Field, type FieldType, type Maker } from './field-type';

/** What a data class states in `static declaration`. A subclass's adds to its parent's. */
export interface Declaration {
  /** The type of each field. */
  fields?: Record<string, FieldType>;
  /** The values of fields that are not given. */
  template?: Record<string, unknown>;
  /** `'deep'` (default), `'shallow'` or `true` (the same), or `false`. */
  freeze?: 'deep' | 'shallow' | boolean;
  /** Makes the fields of what the constructor is given. The template fills in the rest, and all are checked. */
  create?(given: never): object | null | undefined;
}

/** The declarations of a class and its ancestors, checked and joined. */
export interface Schema {
  name: string;
  fields: Map<string, Field>;
  /** For each field that has a default, the template that holds it. */
  templates: Map<string, Fields>;
  freeze: NonNullable<Declaration['freeze']>;
  create?: (given: unknown) => unknown;
}

const schemas = new WeakMap<Maker, Schema>();

/** The schema of a data class, which is read at its first instance. */
export function schemaOf(type: Maker, classes: Classes): Schema {
  let schema = schemas.get(type);
  if (schema === undefined) schemas.set(type, (schema = read(type, classes)));
  return schema;
}

function read(type: Maker, classes: Classes): Schema {
  const name = type.name || 'Dataclass';
  const schema: Schema = { name, fields: new Map(), templates: new Map(), freeze: 'deep' };
  for (const declaration of declarationsOf(type)) {
    const settings = readSettings(`${name}.declaration`, declaration, [
      'fields',
      'template',
      'freeze',
      'create',
    ]);
    const { fields = {}, template = {}, freeze = schema.freeze, create } = settings;
    for (const [what, value] of Object.entries({ fields, template })) {
      if (!isPlainObject(value)) throw badArgument(`${name}.declaration`, what, 'a plain object', value);
    }
    checkChoice(`${name}.declaration`, 'freeze', freeze, ['deep', 'shallow', true, false]);
    for (const key of Object.keys(fields)) schema.fields.set(key, readField(name, key, fields[key], classes));
    for (const key of Object.keys(template)) schema.templates.set(key, template);
    schema.freeze = freeze;
    if (create === undefined) continue;
    checkSyncFunction(`${name}.declaration`, 'create', create);
    schema.create = create.bind(declaration) as Schema['create'];
  }
  return schema;
}

/** From the oldest ancestor's to the class's own. */
function declarationsOf(type: object | null): Declaration[] {
  if (type === null) return [];
  const inherited = declarationsOf(Object.getPrototypeOf(type));
  if (!Object.hasOwn(type, 'declaration')) return inherited;
  return [...inherited, (type as { declaration: Declaration }).declaration];
}
