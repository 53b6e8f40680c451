export type { Retry } from '../../transforms/calls/retry';
export { $hash } from './hash';
export { $map_async, type MapAsyncSettings } from './map-async';
