// Runs the specs of the demo's pages, which the main configuration leaves out.
import base from '../../playwright.config.ts';

export default {
  ...base,
  testDir: '.',
  testMatch: base.testIgnore.map((name) => `${name}.spec.js`),
  testIgnore: [],
  globalSetup: './serve.js',
};
