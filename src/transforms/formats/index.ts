export { $as_csv, type AsCsvSettings } from './as-csv';
export { $as_tsv, type AsTsvSettings } from './as-tsv';
export { $decode } from './decode';
export type { DecodingSettings } from './decoding/encodings';
export { $parse_csv, type ParseCsvSettings } from './parse-csv';
export { $parse_json_lines, type ParseJsonLinesSettings } from './parse-json-lines';
export type { RowError } from './reading/parser';
export { $split, type SplitSettings } from './split';
export { $split_tsv, type SplitTsvSettings } from './split-tsv';
