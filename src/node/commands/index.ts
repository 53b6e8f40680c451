export type { CommandError } from './errors';
export { $exec } from './exec';
export type { ExecSettings } from './settings';
