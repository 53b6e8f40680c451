export { $decode } from './decode';
export type { DecodingSettings } from './decoding/encodings';
export { $parse_json_lines, type ParseJsonLinesSettings } from './parse-json-lines';
export type { Chunk } from './reading/piecewise';
export type { SteamductWarning } from './reading/outbox';
export type { RowError } from './reading/parser';
export type { StandardSchema } from './reading/schema';
export { $split, type SplitSettings } from './split';
export * from './tables';
