import { Datom } from './api';

/** The instance with the default settings. */
export const DATOM = new Datom();

const bound = DATOM.export();

/**
 * Makes a datom. `others` are merged in; nothing overrides the key.
 * @example new_datom('^point', { x: 1, y: 2 })
 */
export const new_datom: Datom['new_datom'] = bound.new_datom;

/** Makes the datom `^name`. */
export const new_single_datom: Datom['new_single_datom'] = bound.new_single_datom;

/** Makes the datom `<name`, which opens a region. */
export const new_open_datom: Datom['new_open_datom'] = bound.new_open_datom;

/** Makes the datom `>name`, which closes a region. */
export const new_close_datom: Datom['new_close_datom'] = bound.new_close_datom;

/** Makes the datom `~name`. */
export const new_system_datom: Datom['new_system_datom'] = bound.new_system_datom;

/** Makes a datom with `$fresh: true`. */
export const new_fresh_datom: Datom['new_fresh_datom'] = bound.new_fresh_datom;

/** Another name for `new_fresh_datom`. */
export const fresh_datom: Datom['fresh_datom'] = bound.fresh_datom;

/** Makes a datom whose `$value` is the datom `d`. */
export const wrap_datom: Datom['wrap_datom'] = bound.wrap_datom;

/** Makes the datom `^text`. */
export const new_text_datom: Datom['new_text_datom'] = bound.new_text_datom;

/** Makes the datom `~end`. */
export const new_end_datom: Datom['new_end_datom'] = bound.new_end_datom;

/** Makes the datom `~warning`, with `d` as its `$value`. */
export const new_warning: Datom['new_warning'] = bound.new_warning;

/** Freezes plain objects and arrays in place, to any depth. */
export const freeze: Datom['freeze'] = bound.freeze;

/** A deep mutable copy. */
export const thaw: Datom['thaw'] = bound.thaw;

/**
 * A copy of `d` with the changes that the modifier makes to its draft.
 * @example lets(point, (draft) => { draft.x += 1; })
 */
export const lets: Datom['lets'] = bound.lets;

/** A copy of `d` with one property set, or with objects merged in. */
export const set: Datom['set'] = bound.set;

/** A copy of `d` without one property. */
export const unset: Datom['unset'] = bound.unset;

/** A copy of `d` marked as processed, with `others` merged in. */
export const stamp: Datom['stamp'] = bound.stamp;

/** A copy of `d` without its stamp. */
export const unstamp: Datom['unstamp'] = bound.unstamp;

/** Whether a value is a plain object whose `$key` is a sigil and a name. */
export const is_datom: Datom['is_datom'] = bound.is_datom;

/** Whether a value is a datom with the sigil `~`, `[` or `]`. */
export const is_system: Datom['is_system'] = bound.is_system;

/** Whether `$stamped` is set. */
export const is_stamped: Datom['is_stamped'] = bound.is_stamped;

/** Whether `$fresh` is set. */
export const is_fresh: Datom['is_fresh'] = bound.is_fresh;

/** Whether `$dirty` is set. */
export const is_dirty: Datom['is_dirty'] = bound.is_dirty;

/**
 * Whether `d` is a datom whose whole key one of the selectors matches.
 * @example select(d, '^number', '<*', '^text#stamped')
 */
export const select: Datom['select'] = bound.select;

/** Makes an emitter with listeners of its own. */
export const new_xemitter: Datom['new_xemitter'] = bound.new_xemitter;

/** `XE.new_scope()` is another name for `new_xemitter()`. */
export const XE = Object.freeze({ new_scope: new_xemitter });
