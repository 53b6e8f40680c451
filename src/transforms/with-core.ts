// The entry point `steamduct/core`. It stands here because src/core may not import the transforms.
export * from '../core';
export * from './index';
