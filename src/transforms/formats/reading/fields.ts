/** A row as an object of its cells. */
export type Fields = Record<string, string>;

/** Whether a cell has nothing but white space. */
export function isBlank(cell: string): boolean {
  if (cell === '') return true;
  const first = cell.charCodeAt(0);
  return (first <= 0x20 || first >= 0x7f) && cell.trim() === '';
}

/** A name for each column, all different: `field-N` where there is none, and a suffix for a repeated one. */
export function fieldNames(given: readonly (string | null | undefined)[]): string[] {
  const taken = new Set(given);
  const suffixes = new Map<string, number>();
  return given.map((own, index) => {
    const base = own ?? `field-${index}`;
    let suffix = suffixes.get(base) ?? 1;
    const isFirst = own === base ? suffix === 1 : !taken.has(base);
    let name = base;
    if (!isFirst) {
      for (suffix = Math.max(suffix, 2); taken.has(`${base}-${suffix}`);) suffix++;
      name = `${base}-${suffix}`;
    }
    if (own === base) suffixes.set(base, suffix + 1);
    taken.add(name);
    return name;
  });
}
