import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Forbids imports from the named folders, so that they point one way: demo → nodes, spectral → engine → kernels. */
const without = (files, folders) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: folders.map((name) => `**/${name}/**`) }] },
});

export default defineConfig(
  { ignores: ['**/dist/', 'src/generated/', 'test-results/', 'playwright-report/'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{src,worklet,demo,tools}/**/*.ts', '*.config.ts'],
    ignores: ['src/kernels/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  // The AssemblyScript compiler checks the kernels' types.
  { files: ['src/kernels/**/*.ts', 'test/**/*.ts'], extends: [tseslint.configs.recommended] },
  // The globals of test/browser/page/main.js.
  {
    files: ['test/browser/**'],
    languageOptions: { globals: { rephase: false, measures: false, signals: false, graph: false, load: false } },
  },
  without(['src/engine/**'], ['nodes', 'latency', 'tone', 'spectral', 'worklet', 'demo']),
  without(['src/spectral/**'], ['nodes', 'latency', 'tone', 'worklet', 'demo']),
  without(['demo/**'], ['src', 'worklet']),
);
