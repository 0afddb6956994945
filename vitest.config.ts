import { defineConfig } from 'vitest/config';

const SLOW = 'test/**/*.slow.test.ts';

const common = {
  // Node loads the build itself, as it does for users. Under vitest's module wrappers it runs far slower.
  server: { deps: { external: [/\/dist\//] } },
  testTimeout: 240_000,
  hookTimeout: 240_000,
};

export default defineConfig({
  test: {
    globalSetup: 'test/helpers/build.ts',
    // The default leaves one core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // The verbose reporter is the one that prints why a test was skipped.
    reporters: ['verbose'],
    projects: [
      { test: { ...common, name: 'quick', include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      { test: { ...common, name: 'slow', include: [SLOW] } },
    ],
  },
});
