export * from './basic';
export * from './datoms';
export * from './formats';
export * from './gather';
export { $recycle } from './loop/recycle';
export * from './phases';
export * from './table';
export * from './text';
