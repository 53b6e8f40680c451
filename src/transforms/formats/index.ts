export { $decode } from './decode';
export type { DecodingSettings } from './decoding/encodings';
export { $split, type SplitSettings } from './split';
