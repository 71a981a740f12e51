import { readFileSync, readdirSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { ALIASES } from './tools/aliases.js';
import { checkedKernels } from './tools/fresh-kernels.js';

const files = readdirSync('test/unit', { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.test\.[jt]s$/.test(name))
  .map((name) => `test/unit/${name.replaceAll('\\', '/')}`);

/**
 * A file that stubs globals, stands in for Web Audio, runs the command or watches the heap gets a process of its own. The
 * others share theirs, and so compile the kernels once.
 */
const needsProcess = (path: string): boolean =>
  path.includes('/cli/') || /\bvi\.|processors\.js|node:v8/.test(readFileSync(path, 'utf8'));

export default defineConfig({
  plugins: [checkedKernels()],
  // The demo imports the library by name, which would otherwise lead to dist/.
  resolve: { alias: ALIASES },
  test: {
    projects: [true, false].map((isolate) => ({
      extends: true,
      test: {
        name: isolate ? 'apart' : 'shared',
        isolate,
        include: files.filter((path) => needsProcess(path) === isolate),
      },
    })),
    // The default leaves a core unused, which is half of a small machine.
    maxWorkers: '100%',
    // Generous, so that a busy machine fails nothing: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
