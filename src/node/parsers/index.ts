export type { Reject } from './rejects';
