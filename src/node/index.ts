export type { GeneratorOptions } from '../core/duct/source';
export type { ErrorCode, SteamductError } from '../core/errors';
export type { Concurrency } from '../core/step/remit-async';
export { NULL } from '../core/symbols';

export {
  $,
  $ as remit,
  $on_first,
  $on_last,
  $on_start,
  $on_stop,
  type EndingTransform,
  type Transform,
} from './steps/remit';
export {
  $async,
  $async as remit_async,
  type AsyncTransform,
  type EndingAsyncTransform,
} from './steps/remit-async';
export type { AsyncSend, Send } from './steps/send';

export type { CommonSettings } from './kinds/arguments';
export type { FileSettings } from './kinds/file';
export type { GlobSettings } from './kinds/glob';
export { new_stream } from './kinds/new-stream';
export { define_kind, type KindFactory, type Kinds } from './kinds/registry';
export type { StreamSettings } from './kinds/stream';
export type { Hint } from './kinds/types';
export type { UrlSettings } from './kinds/url';
export type { UrlResponse } from './url/settings';

export { $through, type ThroughCallback, type ThroughContext } from './foreign/through';
export { $bridge } from './join/bridge';
export { tap, type TapCallback } from './join/collect';
export { $lockstep, type LockstepSettings } from './join/lockstep';
export { on_finish } from './join/on-finish';
export { DROP, PASS } from './join/routes';
export { run, type RunSettings } from './join/run';
export { $select } from './join/select';
export type { Dispatch, TrackKey } from './join/select-types';
export { $tap, type TapSettings } from './join/tap';
export type { Member, Stage } from './join/types';
export { $merge } from './merge/merge';

export { describe, end, send, type Description, type Item, type Stream } from './shell';
export { isa_duplex_stream, isa_readable_stream, isa_stream, isa_writable_stream } from './shell';
export { isa_readonly_stream, isa_writeonly_stream } from './shell';

export { $benchmark } from './transforms/benchmark';
export { $encode } from './transforms/encode';
export * from './transforms/lifted';
export { $read_file, type ReadFileSettings } from './transforms/read-file';
export { $show } from './transforms/show';
export { $show_table } from './transforms/show-table';
export { $split } from './transforms/split';
export { $stop_time } from './transforms/stop-time';
export { $throttle_bytes, $throttle_items } from './transforms/throttle';

export * from './calls';
export * from './commands';
export * from './gather';
export * from './parallel';
export * from './partition';
export * from './parsers';
