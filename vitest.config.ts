import { defineConfig } from 'vitest/config';
import { checkedKernels } from './tools/fresh-kernels.js';

export default defineConfig({
  plugins: [checkedKernels()],
  test: {
    include: ['test/unit/**/*.test.{js,ts}'],
    // The default leaves a core unused, which is half of a small machine.
    maxWorkers: '100%',
    // Generous, so that a busy machine fails nothing: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
