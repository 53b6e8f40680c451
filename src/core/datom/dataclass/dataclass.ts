import { badArgument } from '../../check';
import { fault } from '../../errors';
import { isPlainObject } from '../../shapes';
import { show } from '../../show';
import { put, type Fields } from '../values/containers';
import { copy } from '../values/copy';
import { schemaOf, type Schema } from './declaration';
import type { Classes, Field, Maker } from './field-type';
import { isSame, unshare } from './values';

/** For each thawed copy, the instance that it was made from. */
const origins = new WeakMap<object, Dataclass>();

/** What validators gave for an instance. They may convert, so their own output is not put to them again. */
const outputs = new WeakMap<object, Map<Field, unknown>>();

const classes: Classes = {
  isDataclass: (type): type is Maker =>
    typeof type === 'function' && (type === Dataclass || type.prototype instanceof Dataclass),
  originOf: (values) => (origins.has(values) ? classOf(origins.get(values) as Dataclass) : undefined),
};

/**
 * The base of classes whose instances are validated and frozen.
 * @example
 * class Job extends Dataclass {
 *   static declaration = { fields: { name: 'nonempty.text', tries: 'integer' }, template: { tries: 1 } };
 * }
 */
export class Dataclass {
  constructor(given?: unknown) {
    const schema = schemaOf(new.target, classes);
    // A draft or a thawed copy has been through `create` already.
    const isCreated = schema.create && !(origins.get(given as object) instanceof new.target);
    const values = (isCreated ? schema.create?.(given) : given) ?? {};
    if (!isPlainObject(values) && !(values instanceof Dataclass)) {
      throw badArgument(
        schema.name,
        isCreated ? 'the result of create' : 'the fields',
        'a plain object',
        values,
      );
    }
    const fields = gather(schema, values);
    validate(schema, fields, this, outputs.get(origins.get(values) ?? values));
    const copies = copy(schema.name, fields, schema.freeze === 'deep');
    for (const name of Object.keys(copies)) assign(schema, this, name, copies[name]);
    if (schema.freeze) Object.freeze(this);
  }
}

/** An instance's fields as a mutable plain object, those that are declared as data classes too. */
export function thawInstance(where: string, instance: Dataclass): Fields {
  const thawed = copy(where, storedFields(instance), false);
  for (const [name, { kind }] of schemaOf(classOf(instance), classes).fields) {
    const value = thawed[name];
    if (kind === 'class' && value instanceof Dataclass) put(thawed, name, thawInstance(where, value));
  }
  origins.set(thawed, instance);
  return thawed;
}

/** A new instance of the same class, with the changes that the modifier makes to a draft. */
export function changeInstance(where: string, instance: Dataclass, modifier?: (draft: Fields) => unknown) {
  const type = classOf(instance);
  let draft: Fields = Object.setPrototypeOf(thawInstance(where, instance), type.prototype);
  // The prototype brings the class's accessors. Those that a constructor defines can only be had from it.
  if (Object.getOwnPropertyNames(instance).some((name) => isAccessor(instance, name))) {
    draft = Object.assign(new type(draft), draft);
    origins.set(draft, instance);
  }
  modifier?.(draft);
  return new type(draft);
}

/** The given values over the template's. The draft of `lets` is complete: what it lacks was removed on purpose. */
function gather({ name: where, templates }: Schema, values: object): Fields {
  const given = storedFields(values);
  if (values instanceof Dataclass && origins.has(values)) return given;
  const renew = (value: unknown) => (value instanceof Dataclass ? changeInstance(where, value) : value);
  const fields: Fields = {};
  for (const [name, template] of templates) {
    const value = ownValue(given, name);
    put(fields, name, value === undefined ? unshare(where, name, template[name], renew) : value);
  }
  for (const name of Object.keys(given)) if (!templates.has(name)) put(fields, name, given[name]);
  return fields;
}

function validate(schema: Schema, fields: Fields, instance: Dataclass, earlier?: Map<Field, unknown>): void {
  for (const [name, field] of schema.fields) {
    const value = ownValue(fields, name);
    const isSettled = earlier?.has(field) && isSame(earlier.get(field), value);
    const accepted = isSettled ? value : field.accept(value);
    if (accepted !== value) put(fields, name, accepted);
    if (field.kind !== 'validator') continue;
    const record = outputs.get(instance) ?? new Map<Field, unknown>();
    outputs.set(instance, record.set(field, copy(schema.name, accepted, false)));
  }
}

function assign(schema: Schema, instance: Dataclass, name: string, value: unknown): void {
  if (name === '__proto__') put(instance as Fields, name, value);
  else if (!Reflect.set(instance, name, value)) {
    const problem = `the field '${name}' is computed, and cannot be set to ${show(value)}.`;
    throw fault('ERR_BAD_FIELD', schema.name, `${problem} Leave it out.`);
  }
}

/** An object's own fields, without those that an instance computes. */
function storedFields(source: object): Fields {
  const names = Object.keys(source).filter(
    (name) => !(source instanceof Dataclass && isAccessor(source, name)),
  );
  return Object.fromEntries(names.map((name) => [name, (source as Fields)[name]]));
}

/** Goes by the prototype, since a field may be named `constructor`. */
function classOf(instance: Dataclass): Maker {
  return Object.getPrototypeOf(instance).constructor;
}

function isAccessor(object: object, name: string): boolean {
  return !('value' in (Object.getOwnPropertyDescriptor(object, name) as PropertyDescriptor));
}

function ownValue(fields: Fields, name: string): unknown {
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}
