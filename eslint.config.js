import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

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
  // The globals of test/browser/page/main.js, and the module that some specs load as one.
  {
    files: ['test/browser/**'],
    languageOptions: {
      globals: { rephase: false, measures: false, signals: false, graph: false, load: false, media: false },
    },
  },
);
