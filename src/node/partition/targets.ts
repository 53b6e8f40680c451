import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { identityOf, keptKey } from '../../transforms/gather/keys/identity';
import type { Tally } from '../bytes/tally';
import { adoptAll } from '../join/members';
import { isa_stream, type Station } from '../shell';
import { Names } from './names';
import { Target } from './target';

/** The user's function that gives the target of a key. */
export type Make = (key: unknown, name: string) => unknown;

/** The targets of one `$partition`, by key. */
export class Targets {
  /** All that may still be at work, and their streams. */
  all: Target[] = [];
  stations: Station[] = [];
  /** A key whose target has been ended is known by null. */
  private readonly byKey = new Map<unknown, Target | null>();
  private readonly byStream = new WeakMap<object, Target>();
  private readonly names = new Names();
  private lastKey: unknown;
  private sweepAt = 16;

  constructor(
    private readonly host: Station,
    private readonly make: Make,
    private readonly tally: Tally,
  ) {}

  /** The target of a key that has been seen. */
  find(key: unknown): Target | undefined {
    const target = this.byKey.get(identityOf('$partition', key));
    if (target !== null) return target;
    const fix = 'Put a $sort with the same key above it, or leave out { sorted: true }.';
    throw fault(
      'ERR_NOT_SORTED',
      '$partition',
      `the key ${show(key)} comes again after ${show(this.lastKey)}. ${fix}`,
    );
  }

  /** Makes the target of a new key. Keys for which `make` returns the same stream share it. */
  open(given: unknown): Target {
    const key = (this.lastKey = keptKey(given));
    const identity = identityOf('$partition', key);
    const { make } = this;
    const made = make(keptKey(key), this.names.add(key));
    const known = this.byStream.get(made as object);
    const target = known && !known.isEnded ? known : this.adopt(key, made);
    this.byKey.set(identity, target);
    return target;
  }

  /** The newest key will not come again. Lets go of the targets that are through. */
  retire(): void {
    this.byKey.set(identityOf('$partition', this.lastKey), null);
    if (this.all.length < this.sweepAt) return;
    this.all = this.all.filter((target) => !target.isThrough);
    this.stations = this.all.flatMap(({ row }) => row.stations);
    this.sweepAt = 16 + 2 * this.all.length;
  }

  private adopt(key: unknown, made: unknown): Target {
    const where = `$partition, the target for ${show(key)}`;
    const target = new Target(
      this.host,
      adoptAll(where, Array.isArray(made) ? made : [made], true),
      this.tally,
    );
    // A step is made anew for each key, and so may be returned for each.
    if (isa_stream(made)) this.byStream.set(made, target);
    this.all.push(target);
    this.stations.push(...target.row.stations);
    return target;
  }
}
