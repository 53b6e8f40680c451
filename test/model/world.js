const path = require('node:path');
const D = require('steamduct');
const { newDice } = require('./dice');
const { readers, sources } = require('./ends');
const { events, harmless } = require('./events');
const jobs = require('./jobs');
const { any, passing } = require('./stages');

Object.assign(any, jobs);

/** One random graph with one injected event. It starts to run when it is made. */
class World {
  /** Every stream that must be closed in the end. */
  streams = [];
  /** Those that an event may destroy. */
  targets = [];
  keepers = [];
  /** What must have arrived where, if the injected failure comes. */
  dues = [];
  branches = [];
  spies = [];
  /** What the graph is made of, for the report of a failure. */
  plan = [];
  error = new Error('injected');
  controller = new AbortController();
  hasFired = false;
  isOver = false;
  openIterators = 0;
  #paths = 0;
  #isInjected = false;

  constructor(seed, folder) {
    const dice = (this.dice = newDice(seed));
    this.folder = folder;
    this.event = dice.pick(Object.keys(events));
    this.mayFail = !harmless.includes(this.event);
    const size = dice.below(dice.chance(0.08) ? 1500 : 40);
    this.moment = dice.below(size + 2);
    const items = Array.from({ length: size }, (_, n) => n);
    const source = dice.chance(0.1) ? 'file' : dice.pick(['list', 'list', 'generator', 'foreign']);
    this.plan.push(`${this.event} at ${this.moment}:`, `${source} of ${size}`);
    this.#grow(this.#target(sources[source](this, items)), items, 0);
  }

  note(stream) {
    this.streams.push(stream);
    return stream;
  }

  newPath() {
    return path.join(this.folder, `${this.#paths++}.txt`);
  }

  /** Gives the injected error, and notes that it is now bound to surface. */
  fire() {
    this.hasFired = true;
    return this.error;
  }

  /** Some random stages of these kinds. */
  stages(depth, kinds) {
    const { dice } = this;
    const count = depth > 2 ? 0 : dice.below(depth === 0 ? 5 : 3);
    this.plan.push('[');
    const stages = Array.from({ length: count }, () => {
      if (kinds === any && !this.#isInjected && dice.chance(0.25)) return this.#inject();
      const kind = dice.pick(Object.keys(kinds));
      this.plan.push(kind);
      const stage = kinds[kind](this, depth);
      this.#target(stage.stream);
      return stage;
    });
    this.plan.push(']');
    return stages;
  }

  #inject() {
    this.#isInjected = true;
    this.plan.push('EVENT');
    const stage = { ...events[this.event](this), hasEvent: true };
    this.#target(stage.stream);
    return stage;
  }

  #target(stream) {
    this.targets.push(this.note(stream));
    return stream;
  }

  #grow(start, input, forks, sent) {
    const { dice } = this;
    const isForking = forks < 2 && dice.chance(0.25);
    const stages = this.stages(0, any);
    if (!isForking && !this.#isInjected) stages.push(this.#inject());
    // A reader has a stream to itself, or an early end and a failure would be those of its siblings.
    if (!isForking) stages.push(passing(this.note(D.$pass())));
    let [stream, items, due] = [start, input, sent];
    for (const stage of stages) {
      due = due ? stage.partial(due) : stage.hasEvent && stage.cut?.(items);
      [stream, items] = [stream.pipe(stage.stream), stage.model(items)];
      if (dice.chance(0.1)) this.#spy(stream, items);
    }
    if (isForking) {
      for (const branch of ['fork (', ') and (']) {
        this.plan.push(branch);
        this.#grow(stream, items, forks + 1, due);
      }
      return void this.plan.push(')');
    }
    const reader = dice.pick(Object.keys(readers));
    this.plan.push(`read by ${reader}`);
    const got = [];
    if (due) this.dues.push({ due, got: () => got });
    this.branches.push({ expected: items, got, errors: readers[reader](this, stream, got) });
  }

  /** Adds a 'data' listener midway. On a stream that may have been stopped, that would be a late reader. */
  #spy(stream, expected) {
    if (this.event !== 'none' && !/^(throw|reject|sendError)$/.test(this.event)) return;
    const spy = { expected, got: [] };
    this.spies.push(spy);
    this.plan.push('spy');
    const pace = this.dice.pace();
    const later = (left) => {
      if (left > 0) pace(() => later(left - 1));
      else stream.on('data', (n) => spy.got.push(n));
    };
    process.nextTick(later, this.dice.below(30));
  }
}

module.exports = { World };
