export { $as_csv, type AsCsvSettings } from './as-csv';
export { $as_tsv, type AsTsvSettings } from './as-tsv';
export type { Columns, ColumnType, TypedRow } from './csv/columns/types';
export type { ParseCsvSettings, TableInfo } from './csv/settings';
export { $parse_csv } from './parse-csv';
export type { Fields } from './reading/fields';
export { $split_tsv, type SplitTsvSettings } from './split-tsv';
