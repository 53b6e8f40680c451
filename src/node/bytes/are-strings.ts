/** Whether all items are strings. It takes a fraction of the time of `every`. */
export function areStrings(items: readonly unknown[]): boolean {
  for (let index = 0; index < items.length; index++) if (typeof items[index] !== 'string') return false;
  return true;
}
