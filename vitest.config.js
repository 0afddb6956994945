import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // The default leaves one core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // The verbose reporter is the one that prints why a test was skipped.
    reporters: ['verbose'],
  },
});
