import base from '../../playwright.config.ts';

export default { ...base, outputDir: '../../test-results/guides', testDir: '.', globalSetup: './site.js' };
