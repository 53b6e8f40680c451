export * from './basic';
export * from './boundaries';
export * from './calls';
export * from './datoms';
export * from './formats';
export * from './gather';
export { $recycle } from './loop/recycle';
export * from './table';
export * from './text';
