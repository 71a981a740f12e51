import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.{js,ts}'],
    // Generous, so that a busy machine fails nothing: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
