// The entry point `steamduct/core`. It stands here because src/core may not import the transforms.
export * from '../core';
export * from './index';
export * from './formats';
export * from './datoms';
export { $recycle } from './loop/recycle';
