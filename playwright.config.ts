import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from './tools/browsers.js';

export default defineConfig({
  testDir: 'test/browser',
  // The demo's pages have a run of their own, test/browser/demo.config.js.
  testIgnore: ['demo-*', 'lab*', 'latency-page*'],
  outputDir: join(import.meta.dirname, 'test-results/browser'),
  globalSetup: './test/browser/serve.js',
  // One at a time: tests that run in real time need a core to themselves.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [{ name: 'chromium', use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } } }],
});
