export { $as_csv, type AsCsvSettings } from './as-csv';
export { $as_tsv, type AsTsvSettings } from './as-tsv';
export { $parse_csv, type ParseCsvSettings } from './parse-csv';
export type { Fields } from './reading/fields';
export { $split_tsv, type SplitTsvSettings } from './split-tsv';
