import base from '../../playwright.config.ts';

// A run empties its output folder, and this one runs beside the others.
export default {
  ...base,
  outputDir: '../../test-results/package',
  testDir: '.',
  globalSetup: ['./install.js', '../browser/serve.js'],
};
