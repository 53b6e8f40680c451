export type { CallContext } from './call';
export { $map_async } from './map-async';
