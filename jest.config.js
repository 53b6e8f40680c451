// Tests load the source under the package's own names. Those that start a process use the build in lib/.
module.exports = {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['<rootDir>/test/**/*.test.js'],
  testTimeout: 30_000,
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  moduleNameMapper: {
    '^steamduct$': '<rootDir>/src/node/index.ts',
    '^steamduct/core$': '<rootDir>/src/transforms/with-core.ts',
    '^steamduct/datom$': '<rootDir>/src/core/datom/index.ts',
    '^#platform$': '<rootDir>/src/node/platform/node.ts',
  },
};
