import type { Outlet } from '../../core/engine/bucket';

const MOST_WEIGHT = 512 * 1024;
/** Weighing an object costs more than passing it on, so a light one stands for this many after it. */
const SAMPLE = 15;
const LIGHT = 1024;
const MOST_FIELDS = 32;

/** Collects items, up to a count and a rough size. */
export class Tray implements Outlet {
  size = 0;
  /** It keeps its length, since a list that grows anew for each batch costs more than a copy. */
  private readonly items: unknown[] = [];
  private weight = 0;
  private unweighed = 0;

  constructor(public most: number) {}

  put(item: unknown): void {
    this.items[this.size++] = item;
    if (typeof item === 'string') this.weight += item.length;
    else if (typeof item === 'object' && this.unweighed-- === 0) {
      const weight = weigh(item, 3);
      this.weight += weight;
      this.unweighed = weight > LIGHT ? 0 : SAMPLE;
    }
  }

  hasRoom(): boolean {
    return this.size < this.most && this.weight < MOST_WEIGHT;
  }

  takeAll(): unknown[] {
    const items = this.items.slice(0, this.size);
    this.items.fill(undefined, 0, this.size);
    this.weight = this.size = 0;
    return items;
  }
}

function weigh(value: unknown, depth: number): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null || depth === 0) return 8;
  if ('byteLength' in value) return Number(value.byteLength) || 8;
  const fields: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const seen = Math.min(fields.length, depth === 3 ? MOST_FIELDS : 4);
  let sum = 0;
  for (let index = 0; index < seen; index++) sum += 8 + weigh(fields[index], depth - 1);
  return seen === 0 ? 8 : (sum * fields.length) / seen;
}
