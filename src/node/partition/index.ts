export { $partition, type PartitionSettings } from './partition';
