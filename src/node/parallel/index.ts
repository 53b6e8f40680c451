export { $parallel, type ParallelSettings } from './parallel';
