export type { Alignment, TabulateSettings } from './settings';
export { $tabulate } from './tabulate';
