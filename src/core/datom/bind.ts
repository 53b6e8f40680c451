import type { Fields } from './values/containers';

/** The methods of an instance, also those of a subclass, as functions that work on their own. */
export function boundMethods(instance: object): Fields {
  const bound: Fields = {};
  for (let at = Object.getPrototypeOf(instance); at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (typeof value !== 'function' || name === 'constructor' || Object.hasOwn(bound, name)) continue;
      bound[name] = value.bind(instance);
    }
  }
  return bound;
}

/** Gives an instance properties that, like methods, can be replaced and are not listed. */
export function addHidden(instance: object, properties: Fields): void {
  for (const [name, value] of Object.entries(properties)) {
    Object.defineProperty(instance, name, { value, writable: true, configurable: true });
  }
}
