export { $decode } from './decode';
export type { DecodingSettings } from './decoding/encodings';
export { $parse_json_lines, type ParseJsonLinesSettings } from './parse-json-lines';
export type { Chunk } from './reading/piecewise';
export type { RowError } from './reading/parser';
export { $split, type SplitSettings } from './split';
export * from './tables';
